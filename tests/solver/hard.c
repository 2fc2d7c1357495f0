/* Problems that once came out wrong, from the files in hard/. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "support/stored.h"
#include "support/suite.h"

static glob_t files;

START_TEST(a_hard_case_takes_its_route_and_is_right_or_refused)
{
    case_notes wanted, found = {.route = ""};
    const char *path = files.gl_pathv[_i];
    random_case c = case_load(path, &wanted);
    kryphi_operator *op = case_operator(&c);
    kryphi_solver *solver = case_solver(&c, op);
    kryphi_solver_set_monitor(solver, note_route, &found);
    const kryphi_status status = case_run(&c, solver, 0);
    ck_assert_msg(strncmp(found.route, wanted.route, strlen(wanted.route)) == 0, "%s went by %s", path, found.route);
    ck_assert_msg(status == KRYPHI_OK || strcmp(wanted.outcome, "doubtful") == 0, "%s: %s", path,
                  kryphi_solver_message(solver));
    ck_assert_msg(status != KRYPHI_OK || case_judge(&c, solver).ratio <= 1, "%s is wrong", path);
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    case_free(&c);
}

void add_tests(TCase *tests)
{
    if (glob(HARD_CASES "/*.txt", 0, NULL, &files) != 0)
        abort();
    tcase_add_loop_test(tests, a_hard_case_takes_its_route_and_is_right_or_refused, 0, (int)files.gl_pathc);
}
