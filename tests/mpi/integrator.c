#include "mpi/spread.h"
void add_integrator_tests(TCase *tests)
{
    (void)tests;
}
