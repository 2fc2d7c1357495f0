#include <stdlib.h>

#include "suite.h"

/* Only a guard against hangs: long enough for a sanitized build on a busy machine. */
enum {
    TIMEOUT_SECONDS = 300
};

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "kryphi");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
