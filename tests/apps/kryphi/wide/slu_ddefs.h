/* What superlu.c uses of SuperLU 6 and 7, with the types that it has when it is built for 64-bit indices. */
#ifndef TESTS_SLU_DDEFS_H
#define TESTS_SLU_DDEFS_H

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int64_t int_t;

/* clang-format off */
typedef enum { SLU_NC, SLU_DN } Stype_t;
typedef enum { SLU_D, SLU_Z } Dtype_t;
typedef enum { SLU_GE } Mtype_t;
typedef enum { NO, YES } yes_no_t;
typedef enum { MMD_AT_PLUS_A, COLAMD } colperm_t;
typedef enum { NOTRANS } trans_t;

typedef struct { Stype_t Stype; Dtype_t Dtype; Mtype_t Mtype; int_t nrow, ncol; void *Store; } SuperMatrix;
typedef struct { int_t nnz; void *nzval; int_t *rowind, *colptr; } NCformat;
typedef struct { void *nzval; int_t *nzval_colptr, *col_to_sup, *sup_to_col; } SCformat;
typedef struct { int_t lda; void *nzval; } DNformat;
typedef struct { colperm_t ColPerm; yes_no_t SymmetricMode; double DiagPivotThresh; } superlu_options_t;
typedef struct { int expansions; } SuperLUStat_t;
/* clang-format on */

/* Only the driver's info is an int_t. */
typedef void superlu_driver(superlu_options_t *, SuperMatrix *, int *, int *, SuperMatrix *, SuperMatrix *,
                            SuperMatrix *, SuperLUStat_t *, int_t *);
typedef void superlu_solve(trans_t, SuperMatrix *, SuperMatrix *, const int *, const int *, SuperMatrix *,
                           SuperLUStat_t *, int *);
superlu_driver dgssv;
superlu_solve dgstrs;

void set_default_options(superlu_options_t *);
void StatInit(SuperLUStat_t *);
void StatFree(SuperLUStat_t *);
void Destroy_SuperNode_Matrix(SuperMatrix *);
void Destroy_CompCol_Matrix(SuperMatrix *);

#endif
