/* The random problems of tests/solver/property.c, on the ranks. The same variables choose them. */
#include <stdio.h>

#include "mpi/spread.h"
#include "support/cases.h"

/* Each reference is computed by one rank. */
static kryphi_status try_seed(unsigned long seed, bool *wrong)
{
    generator g = {seed};
    random_case c = case_draw(&g);
    if (seed % 3 == 0)
        case_rescale(&g, &c);
    kryphi_operator *whole = case_operator(&c);
    spread *s = spread_new(whole, (layout)pick(&g, LAYOUT_COUNT));
    kryphi_solver *solver = case_solver(&c, s->op);
    const kryphi_status status = case_run(&c, solver, s->first);
    *wrong = !same_on_all_ranks(&status, sizeof status);
    for (size_t i = 0; i < c.count; i++)
        spread_gather(s, c.w[i] + s->first, c.w[i]);
    if ((int)(seed % (unsigned long)rank_count()) == own_rank()) {
        const double ratio = status == KRYPHI_OK ? case_judge(&c, solver).ratio : 0;
        *wrong |= !(ratio <= 1);
        if (*wrong || setting("KRYPHI_VERBOSE", 0))
            case_describe(&c, seed, solver, ratio);
    }
    kryphi_solver_destroy(solver);
    spread_free(s);
    kryphi_operator_destroy(whole);
    case_free(&c);
    return c.backend > KRYPHI_BACKEND_KRYLOV || status == KRYPHI_OVERFLOW ? KRYPHI_OK : status;
}

START_TEST(success_means_the_contract_holds)
{
    const unsigned long first = setting("KRYPHI_SEED", 1000UL * (unsigned long)rank_count());
    const unsigned long count = setting("KRYPHI_CASES", 100);
    unsigned long refused = 0;
    bool any_wrong = false;
    for (unsigned long seed = first; seed < first + count; seed++) {
        bool wrong = false;
        refused += try_seed(seed, &wrong) != KRYPHI_OK;
        any_wrong |= wrong;
    }
    if (own_rank() == 0)
        printf("%lu cases on %d ranks: %lu refused\n", count, rank_count(), refused);
    ASSERT_ALL(!any_wrong && refused <= count / 25, "wrong results, or %lu refusals", refused);
}

void add_property_tests(TCase *tests)
{
    tcase_add_test(tests, success_means_the_contract_holds);
}
