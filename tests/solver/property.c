/* The tolerance contract on seeded random problems, against references in long double. Each odd seed is the problem of
 * the one before in other units. KRYPHI_CASES and KRYPHI_SEED choose the cases, and KRYPHI_VERBOSE lists each.
 * KRYPHI_STORE names a file for the last case, in the form that hard/ holds. */
#include <stdio.h>
#include <stdlib.h>

#include "support/stored.h"
#include "support/suite.h"

/* The most by which an error may exceed its estimate. */
static const double COVERED = 10;

typedef struct {
    unsigned long wrong, uncovered;
    unsigned long refused, needlessly; /* the last if the result that was refused met the contract */
    unsigned long insisted, unsuited;  /* on a backend that needs a sector, and refused by it */
    judgement worst;
} tally;

static void count(const random_case *c, kryphi_status status, judgement j, tally *counts)
{
    const bool refused = status != KRYPHI_OK && j.representable;
    const bool insisted = c->backend == KRYPHI_BACKEND_SHIFT_INVERT || c->backend == KRYPHI_BACKEND_CONTOUR;
    counts->refused += refused && !insisted;
    counts->needlessly += refused && !insisted && j.ratio <= 1;
    counts->insisted += insisted;
    counts->unsuited += refused && insisted;
    if (status != KRYPHI_OK)
        return;
    counts->wrong += !(j.ratio <= 1);
    counts->uncovered += !(j.uncovered <= COVERED);
    counts->worst.ratio = fmax(counts->worst.ratio, j.ratio);
    counts->worst.uncovered = fmax(counts->worst.uncovered, j.uncovered);
}

static void try_seed(unsigned long seed, tally *counts)
{
    generator g = {seed / 2};
    random_case c = case_draw(&g);
    if (seed % 2)
        case_rescale(&g, &c);
    kryphi_operator *op = case_operator(&c);
    kryphi_solver *solver = case_solver(&c, op);
    case_notes notes = {"What is hard about it", "", "doubtful"};
    const char *path = getenv("KRYPHI_STORE");
    kryphi_solver_set_monitor(solver, path ? note_route : NULL, &notes);
    const kryphi_status status = case_run(&c, solver, 0);
    const judgement j = case_judge(&c, solver);
    const tally before = *counts;
    count(&c, status, j, counts);
    const bool failed = counts->wrong > before.wrong || counts->uncovered > before.uncovered;
    if (failed)
        printf("FAILED by %.2g times the estimate, ", j.uncovered);
    if (failed || counts->refused > before.refused || setting("KRYPHI_VERBOSE", 0))
        case_describe(&c, seed, solver, j.ratio);
    if (path)
        case_store(path, &c, &notes);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    counts->wrong += c.solves.alive > 0;
    case_free(&c);
}

START_TEST(success_means_the_contract_holds)
{
    const unsigned long first = setting("KRYPHI_SEED", 0), cases = setting("KRYPHI_CASES", 600);
    tally counts = {0};
    for (unsigned long seed = first; seed < first + cases; seed++)
        try_seed(seed, &counts);
    printf("%lu cases: %lu wrong, %lu refused, %lu of them needlessly; worst error %.2g of the contract\n", cases,
           counts.wrong, counts.refused, counts.needlessly, counts.worst.ratio);
    printf("%lu errors were not covered by their estimate; the worst was %.2g times it\n", counts.uncovered,
           counts.worst.uncovered);
    printf("%lu insisted on solves, and %lu of those were refused\n", counts.insisted, counts.unsuited);
    (void)fflush(stdout);
    ck_assert_uint_eq(counts.wrong, 0);
    ck_assert_uint_eq(counts.uncovered, 0);
    ck_assert_uint_le(counts.unsuited, 1 + counts.insisted / 2);
    ck_assert_uint_le(counts.refused, 1 + cases / 100); /* some are too ill-conditioned for any method */
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, success_means_the_contract_holds);
}
