/* The tolerance contract on seeded random problems, against references in long double.
 * KRYPHI_CASES and KRYPHI_SEED choose the cases, and KRYPHI_VERBOSE lists each. */
#include <stdio.h>

#include "support/cases.h"
#include "support/suite.h"

typedef struct {
    unsigned long wrong, refused, needlessly; /* the last if the result that was refused met the contract */
    unsigned long insisted, unsuited;         /* on a backend that needs a sector, and refused by it */
    double worst;
} tally;

static void try_seed(unsigned long seed, tally *counts)
{
    generator g = {seed};
    random_case c = case_draw(&g);
    kryphi_operator *op = case_operator(&c);
    kryphi_solver *solver = case_solver(&c, op);
    bool representable = true;
    const kryphi_status status = case_run(&c, solver, 0);
    const double ratio = case_judge(&c, &representable);
    const bool wrong = status == KRYPHI_OK && !(ratio <= 1), refused = status != KRYPHI_OK && representable;
    const bool insisted = c.backend == KRYPHI_BACKEND_SHIFT_INVERT || c.backend == KRYPHI_BACKEND_CONTOUR;
    counts->wrong += wrong;
    counts->refused += refused && !insisted;
    counts->needlessly += refused && !insisted && ratio <= 1;
    counts->insisted += insisted;
    counts->unsuited += refused && insisted;
    counts->worst = status == KRYPHI_OK ? fmax(counts->worst, ratio) : counts->worst;
    if (wrong || (refused && !insisted) || setting("KRYPHI_VERBOSE", 0))
        case_describe(&c, seed, solver, ratio);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    counts->wrong += c.solves.alive > 0;
    case_free(&c);
}

START_TEST(success_means_the_contract_holds)
{
    const unsigned long first = setting("KRYPHI_SEED", 1), count = setting("KRYPHI_CASES", 400);
    tally counts = {0};
    for (unsigned long seed = first; seed < first + count; seed++)
        try_seed(seed, &counts);
    printf("%lu cases: %lu wrong, %lu refused, %lu of them needlessly; worst error %.2g of the contract\n", count,
           counts.wrong, counts.refused, counts.needlessly, counts.worst);
    printf("%lu insisted on solves, and %lu of those were refused\n", counts.insisted, counts.unsuited);
    (void)fflush(stdout);
    ck_assert_uint_eq(counts.wrong, 0);
    ck_assert_uint_le(counts.unsuited, 1 + counts.insisted / 2);
    ck_assert_uint_le(counts.refused, count / 25); /* some are too ill-conditioned for any method */
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, success_means_the_contract_holds);
}
