#include "policy/ledger.h"

#include "support/suite.h"

static double first_limit(size_t dimension, bool has_mass, bool constant)
{
    const kry_ledger ledger = kry_ledger_open((kry_ledger_kind){dimension, false, has_mass, constant});
    return kry_ledger_limit(&ledger);
}

START_TEST(solves_start_sooner_if_they_are_kept_or_matvecs_hold_one)
{
    const double plain = first_limit(20000, false, false);
    ck_assert(plain > 3e5 && plain < 3e6);
    ck_assert_double_lt(first_limit(20000, false, true), plain / 30);
    ck_assert_double_lt(first_limit(20000, true, false), plain / 10);
    ck_assert_double_gt(first_limit(2000000, false, false), 10 * plain);
}

/* Runs this many actions of this norm, and returns how many took solves. */
static int run(kry_ledger *ledger, int actions, double norm, size_t matvecs, size_t factorisations)
{
    int by_solves = 0;
    for (int i = 0; i < actions; i++)
        if (norm > kry_ledger_limit(ledger)) {
            kry_ledger_enter_solves(ledger, (kry_work){0, 14, by_solves < 4 ? 1 : factorisations, 400});
            by_solves++;
        } else {
            kry_ledger_enter_matvecs(ledger, (kry_work){matvecs, 0, 0, 6 * matvecs}, norm);
        }
    return by_solves;
}

START_TEST(many_actions_end_on_the_cheaper_route)
{
    const kry_ledger fresh = kry_ledger_open((kry_ledger_kind){200, false, false, true});
    kry_ledger ledger = fresh;
    ck_assert_double_gt(kry_ledger_limit(&ledger), 1000);
    ck_assert_int_gt(run(&ledger, 200, 1000, 220, 0), 190);
    ledger = fresh;
    ck_assert_int_eq(run(&ledger, 200, 1000, 100, 0), 0);
    ledger = fresh;
    const int tried = run(&ledger, 200, 1000, 220, 3); /* every action factorises */
    ck_assert(tried > 0 && tried <= 32);
}

START_TEST(a_refusal_is_remembered)
{
    kry_ledger ledger = kry_ledger_open((kry_ledger_kind){200, false, false, true});
    kry_ledger_enter_refusal(&ledger, 1e5);
    ck_assert(kry_ledger_limit(&ledger) > 3e5 && kry_ledger_limit(&ledger) < 1e6);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, solves_start_sooner_if_they_are_kept_or_matvecs_hold_one);
    tcase_add_test(tests, many_actions_end_on_the_cheaper_route);
    tcase_add_test(tests, a_refusal_is_remembered);
}
