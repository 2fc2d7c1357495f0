#include <stdlib.h>

#include "line.h"

int main(int argc, char **argv)
{
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    /* Any error that the adapter lets through to PETSc's handler ends the run. */
    PetscCall(PetscPushErrorHandler(PetscAbortErrorHandler, NULL));
    Suite *suite = suite_create("petsc");
    TCase *tests = tcase_create("all");
    add_operator_tests(tests);
    add_ksp_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_set_fork_status(runner, CK_NOFORK);
    srunner_run_all(runner, own_rank() == 0 ? CK_ENV : CK_SILENT);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    PetscCall(PetscFinalize());
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
