#include "support/fixture.h"

#include <stdlib.h>

#include "support/random.h"

static double *random_vector(const matrix *a, uint64_t seed)
{
    generator g = {seed};
    double *v = vector_new(a);
    for (size_t i = 0; i < a->n; i++)
        vector_set(a, v, i, CMPLX(uniform(&g, -1, 2), uniform(&g, -1, 1)));
    return v;
}

fixture *fixture_new(matrix a, kryphi_matvec_fn matvec)
{
    fixture *f = malloc(sizeof *f);
    ck_assert_ptr_nonnull(f);
    *f = (fixture){.a = a, .scale = 1, .rtol = 1e-8, .v = random_vector(&a, 1), .w = vector_new(&a)};
    const kryphi_field field = a.is_complex ? KRYPHI_COMPLEX : KRYPHI_REAL;
    ck_assert_int_eq(kryphi_operator_create(&f->op, field, a.n, matvec ? matvec : matrix_apply, &f->a), KRYPHI_OK);
    ck_assert_int_eq(kryphi_solver_create(&f->solver, f->op), KRYPHI_OK);
    f->stats = kryphi_solver_stats(f->solver);
    return f;
}

void fixture_free(fixture *f)
{
    kryphi_solver_destroy(f->solver);
    kryphi_operator_destroy(f->op);
    matrix_free(&f->a);
    free(f->v);
    free(f->w);
    free(f);
}

void fixture_set_scale(fixture *f, double complex scale)
{
    f->scale = scale;
    ASSERT_OK(f, kryphi_operator_set_scale(f->op, creal(scale), cimag(scale)));
}

void fixture_set_rtol(fixture *f, double rtol)
{
    f->rtol = rtol;
    ASSERT_OK(f, kryphi_solver_set_tolerance(f->solver, rtol, 0));
}

size_t fixture_vector_bytes(const fixture *f)
{
    return f->a.n * sizeof(double) * (f->a.is_complex ? 2 : 1);
}

static double require_contract(const fixture *f, double t, int p, const double *const v[], const long double weights[],
                               const double *w)
{
    const comparison c = matrix_compare(&f->a, (wide)f->scale * t, p, v, weights, w);
    ck_assert_msg(contract_ratio(c, f->rtol, 0) <= 1, "error %.1Le of %.1Le at t = %g", c.error, c.exact, t);
    return (double)(c.error / c.exact);
}

double fixture_phiv(fixture *f, int k, double h)
{
    const double *v[KRYPHI_MAX_ORDER + 1] = {0};
    long double weights[KRYPHI_MAX_ORDER + 1] = {0};
    v[k] = f->v;
    weights[k] = 1;
    ASSERT_OK(f, kryphi_phiv(f->solver, k, h, f->v, f->w));
    return require_contract(f, h, k, v, weights, f->w);
}

void fixture_sum(fixture *f, int p, unsigned absent, size_t count, const double t[])
{
    double *v[KRYPHI_MAX_ORDER + 1] = {0}, **w = calloc(count, sizeof *w), furthest = 0;
    ck_assert_ptr_nonnull(w);
    for (size_t i = 0; i < count; i++) {
        w[i] = vector_new(&f->a);
        furthest = fmax(furthest, fabs(t[i]));
    }
    for (int k = 0; k <= p; k++) {
        v[k] = absent >> k & 1 ? NULL : random_vector(&f->a, (uint64_t)k + 1);
        for (size_t i = 0; v[k] && furthest > 0 && i < f->a.n; i++) /* so that all terms matter */
            vector_set(&f->a, v[k], i, vector_get(&f->a, v[k], i) / pow(furthest, k));
    }
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, p, (const double *const *)v, count, t, w));
    for (size_t i = 0; i < count; i++) {
        long double weights[KRYPHI_MAX_ORDER + 1];
        for (int k = 0; k <= p; k++)
            weights[k] = powl(t[i], k);
        require_contract(f, t[i], p, (const double *const *)v, weights, w[i]);
        free(w[i]);
    }
    for (int k = 0; k <= p; k++)
        free(v[k]);
    free(w);
}

matrix diffusion(size_t n, double peclet)
{
    return matrix_tridiagonal(n, false, 1 + peclet / 2, -2, 1 - peclet / 2);
}

matrix spectrum(size_t n, double first, double second, double last)
{
    matrix a = matrix_new(n, false);
    for (size_t i = 0; i < n; i++)
        matrix_add(&a, i, i, i == 0 ? first : second + (last - second) * (double)(i - 1) / fmax(1, (double)n - 2));
    return a;
}
