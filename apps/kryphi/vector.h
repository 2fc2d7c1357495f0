/* A dense vector, laid out as the library takes it. */
#ifndef APPS_VECTOR_H
#define APPS_VECTOR_H

#include "entries.h"

typedef struct {
    size_t n;
    bool is_complex;
    double *value;
} vector;

/* These three return false if memory runs out. */
bool vector_of_ones(vector *v, size_t n);
bool vector_make_complex(vector *v);

/* From the entries of one row or one column. It is real unless an entry has an imaginary part. */
bool vector_assemble(vector *v, size_t n, const entries *list);

void vector_release(vector *v);

static inline size_t vector_doubles(const vector *v)
{
    return v->is_complex ? 2 * v->n : v->n;
}

/* The 2-norm, free of overflow and underflow on the way. */
double vector_two_norm(const vector *v);

#endif
