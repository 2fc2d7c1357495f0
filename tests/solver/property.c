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

static void try_seed(unsigned long seed, bool confined, tally *counts)
{
    generator g = {seed};
    random_case c = case_draw(&g);
    if (confined)
        case_confine(&g, &c);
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
        try_seed(seed, false, &counts);
    printf("%lu cases: %lu wrong, %lu refused, %lu of them needlessly; worst error %.2g of the contract\n", count,
           counts.wrong, counts.refused, counts.needlessly, counts.worst);
    printf("%lu insisted on solves, and %lu of those were refused\n", counts.insisted, counts.unsuited);
    (void)fflush(stdout);
    ck_assert_uint_eq(counts.wrong, 0);
    ck_assert_uint_le(counts.unsuited, 1 + counts.insisted / 2);
    ck_assert_uint_le(counts.refused, count / 25); /* some are too ill-conditioned for any method */
}

static const unsigned long HARD_SEEDS[] = {
    30,      /* growth that outruns the recurrence's table */
    22462,   /* a costly operator whose space is exhausted at once */
    23707,   /* truncation at the level of rounding, which the operator magnifies alike in every run */
    115545,  /* shift-and-invert far from normal */
    116089,  /* likewise */
    307318,  /* a vector within rounding of an invariant subspace */
    36971,   /* growth behind the long border of a high order */
    44486,   /* likewise */
    1002516, /* a recurrence whose first steps understate the field of values */
    1017225, /* one whose vector never leads to where rounding grows */
    2027681, /* an early time on a contour, far from normal and decaying fast */
    66489,   /* shift-and-invert that seems to have converged before a Jordan block has acted */
    1060671, /* solves whose observed error understates the true one */
    1426951, /* a contour on which rounding grows faster than any eigenvalue */
    3087601, /* a projected matrix whose eigenvectors are dependent to rounding */
};

START_TEST(hard_cases_are_right_or_refused)
{
    tally counts = {0};
    try_seed(HARD_SEEDS[_i], false, &counts);
    ck_assert_uint_eq(counts.wrong, 0);
}

/* The space looks invariant at once, or over several steps, or hands over to a recurrence that cannot see the growth.
 */
START_TEST(rounding_that_grows_beyond_an_invariant_subspace_is_noticed)
{
    const unsigned long seeds[] = {4219, 10133, 31299, 34587, 37406, 201286, 257660, 283722, 1252906};
    tally counts = {0};
    try_seed(seeds[_i], true, &counts);
    ck_assert_uint_eq(counts.wrong, 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, hard_cases_are_right_or_refused, 0, COUNT(HARD_SEEDS));
    tcase_add_loop_test(tests, rounding_that_grows_beyond_an_invariant_subspace_is_noticed, 0, 9);
    tcase_add_test(tests, success_means_the_contract_holds);
}
