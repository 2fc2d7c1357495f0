/* The complex forms of the routines in slu_ddefs.h. */
#ifndef TESTS_SLU_ZDEFS_H
#define TESTS_SLU_ZDEFS_H

#include "slu_ddefs.h"

superlu_driver zgssv;
superlu_solve zgstrs;

#endif
