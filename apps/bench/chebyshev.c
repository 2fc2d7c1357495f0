#include "chebyshev.h"

#include <string.h>

#include "wide.h"

/* Doubles that stay in the nearest cache while further terms are added to them. */
enum {
    PIECE = 2048
};

/* One step of the recurrence, which overwrites the vector from two steps before. */
typedef struct {
    size_t k;
    const double *const *v;
    const double *product, *last;
    double *older;
} step;

WIDE static void sweep_piece(const series *s, const step *at, size_t begin)
{
    const size_t end = begin + PIECE < s->n ? begin + PIECE : s->n;
    const double *c = s->coefficients + at->k * s->terms, *product = at->product, *last = at->last, *v = at->v[0];
    const double rate = (at->k > 0 ? 2 : 1) / s->radius, shift = rate * s->centre, sign = s->sign, first = c[0];
    double *restrict out = at->older;
    for (size_t i = begin; i < end; i++)
        out[i] = rate * product[i] - shift * last[i] + sign * out[i] + first * v[i];
    for (size_t j = 1; j < s->terms; j++) {
        const double weight = c[j], *term = at->v[j];
        for (size_t i = begin; i < end; i++)
            out[i] += weight * term[i];
    }
}

static void sweep(const series *s, const step *at)
{
    if (s->threads == 1) {
        for (size_t begin = 0; begin < s->n; begin += PIECE)
            sweep_piece(s, at, begin);
        return;
    }
#ifdef _OPENMP
#pragma omp parallel for schedule(static) num_threads((int)s->threads)
#endif
    for (size_t begin = 0; begin < s->n; begin += PIECE)
        sweep_piece(s, at, begin);
}

void chebyshev_sum(const series *s, const double *const v[], double *w)
{
    double *const by_parity[2] = {w, s->work}, *product = s->work + s->n;
    memset(w, 0, s->n * sizeof *w);
    memset(s->work, 0, s->n * sizeof *w);
    for (size_t k = s->degree + 1; k-- > 0;) {
        const double *last = by_parity[(k + 1) % 2];
        if (k < s->degree)
            s->matvec(s->user, last, product);
        sweep(s, &(step){k, v, k < s->degree ? product : last, last, by_parity[k % 2]});
    }
}
