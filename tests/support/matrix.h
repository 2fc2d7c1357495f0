/* A sparse matrix behind a callback, and its phi-functions in long double by methods that the library does not use. */
#ifndef TESTS_MATRIX_H
#define TESTS_MATRIX_H

#include <kryphi/kryphi.h>

#include "core/numbers.h"

typedef long double complex wide;

typedef struct {
    size_t row, column;
    double complex value;
} matrix_entry;

/* M = D Q S Q D^-1, where S is the sum of the entries, Q reflects in the unit vector mirror, if there is one, and the
 * diagonal D holds the units, if there are any. */
typedef struct {
    size_t n;
    bool is_complex;
    size_t count, room;
    matrix_entry *entries;
    double *mirror, *units;
    double complex *work;
    size_t calls;
} matrix;

matrix matrix_new(size_t n, bool is_complex);
void matrix_free(matrix *a);
void matrix_add(matrix *a, size_t row, size_t column, double complex value);
matrix matrix_tridiagonal(size_t n, bool is_complex, double complex below, double complex on, double complex above);

/* Hides the structure, so that rounding in one mode reaches the others. */
void matrix_reflect(matrix *a);

/* Multiplies the numbers that stand for unknown i. */
void matrix_scale_unknown(matrix *a, size_t i, double factor);

/* At least the 2-norm, without the units. */
double matrix_norm(const matrix *a);

/* The same in the best units that a few iterations find. */
double matrix_least_norm(const matrix *a);

int matrix_apply(void *user, const double *x, double *y);

double *vector_new(const matrix *a);
double complex vector_get(const matrix *a, const double *x, size_t i);
void vector_set(const matrix *a, double *x, size_t i, double complex value);
long double vector_norm(const matrix *a, const double *x);

/* x = Q x. */
void vector_reflect(const matrix *a, double *x);

/* x = D^power x, for a power of 1 or -1. */
void vector_convert(const matrix *a, int power, double *x);

/* The sum over k <= p of weights[k] phi_k(z M) v[k], newly allocated. */
wide *matrix_exact(const matrix *a, wide z, int p, const double *const v[], const long double weights[]);

typedef struct {
    long double error, exact; /* 2-norms */
    long double data;         /* of the weighted inputs */
    double stiffness;
} comparison;

/* w against that sum. */
comparison matrix_compare(const matrix *a, wide z, int p, const double *const v[], const long double weights[],
                          const double *w);

/* The error over what the tolerance contract allows. */
double contract_ratio(comparison c, double rtol, double atol);

#endif
