#include "integrator/model.h"

#include <stdlib.h>

static int misbehave(fault planned, size_t call, double *out)
{
    if (call != planned.call)
        return 0;
    out[POINTS / 2] = planned.value;
    return planned.code;
}

static int apply(void *user, const double *x, double *y)
{
    model *m = user;
    matrix_apply(&m->a, x, y);
    return misbehave(m->matvec_fault, ++m->matvecs, y);
}

static double complex nonlinearity(double complex u)
{
    return u * (1 - 4 * kry_abs2(u));
}

static double complex derivative(double complex u, double complex x)
{
    return x * (1 - 4 * kry_abs2(u)) - 8 * u * creal(conj(u) * x);
}

/* out += weight * a x. */
static void add_product(model *m, matrix *a, double complex weight, const double *x, double *out)
{
    matrix_apply(a, x, m->product);
    for (size_t i = 0; i < POINTS; i++)
        vector_set(a, out, i, vector_get(a, out, i) + weight * vector_get(a, m->product, i));
}

static int right_hand_side(void *user, double t, const double *u, double *f)
{
    model *m = user;
    model_solution(m, t, m->w);
    for (size_t i = 0; i < POINTS; i++)
        vector_set(&m->a, f, i, nonlinearity(vector_get(&m->a, u, i)) - nonlinearity(vector_get(&m->a, m->w, i)));
    add_product(m, &m->mass, m->rate, m->w, f);
    add_product(m, &m->a, -m->scale, m->w, f);
    if (m->form & WHOLE)
        add_product(m, &m->a, m->scale, u, f);
    return misbehave(m->rhs_fault, ++m->evaluations, f);
}

static int jacobian(void *user, double t, const double *u, const double *x, double *y)
{
    (void)t;
    model *m = user;
    for (size_t i = 0; i < POINTS; i++)
        vector_set(&m->a, y, i, derivative(vector_get(&m->a, u, i), vector_get(&m->a, x, i)));
    if (m->form & WHOLE)
        add_product(m, &m->a, m->scale, x, y);
    return misbehave(m->product_fault, ++m->products, y);
}

static int time_derivative(void *user, double t, const double *u, double *f)
{
    (void)u;
    model *m = user;
    model_solution(m, t, m->w);
    for (size_t i = 0; i < POINTS; i++)
        vector_set(&m->a, f, i, -derivative(vector_get(&m->a, m->w, i), m->rate * vector_get(&m->a, m->w, i)));
    add_product(m, &m->mass, m->rate * m->rate, m->w, f);
    add_product(m, &m->a, -m->scale * m->rate, m->w, f);
    return misbehave(m->trend_fault, ++m->trends, f);
}

static void make_operator(model *m)
{
    const kryphi_field field = m->a.is_complex ? KRYPHI_COMPLEX : KRYPHI_REAL;
    ck_assert_int_eq(m->form & WHOLE ? kryphi_operator_create_zero(&m->op, field, POINTS)
                                     : kryphi_operator_create(&m->op, field, POINTS, apply, m),
                     KRYPHI_OK);
    ck_assert_int_eq(kryphi_operator_set_scale(m->op, creal(m->scale), cimag(m->scale)), KRYPHI_OK);
    m->solves = (band_solves){.a = &m->a, .mass = m->form & MASS ? &m->mass : NULL};
    band_attach(&m->solves, m->op);
    ck_assert_int_eq(m->form & SOLVES ? kryphi_operator_set_constant(m->op, true)
                                      : kryphi_operator_set_solve(m->op, KRYPHI_REAL, NULL, NULL, NULL, NULL),
                     KRYPHI_OK);
}

model *model_in_form(model_kind kind, int form, const char *method, double tolerance)
{
    const bool is_complex = kind == GINZBURG_LANDAU;
    const double drift = kind == ADVECTION ? 0.0625 : 0, stiff = (POINTS + 1) * (POINTS + 1);
    const double overlap = form & MASS ? 1. / 6 : 0;
    model *m = calloc(1, sizeof *m);
    m->form = form;
    m->a = matrix_tridiagonal(POINTS, is_complex, 1 + drift, -2, 1 - drift);
    m->mass = matrix_tridiagonal(POINTS, is_complex, overlap, 1 - 2 * overlap, overlap);
    m->scale = kind == MILD ? 0.5 : is_complex ? CMPLX(stiff, stiff / 2) : stiff;
    m->rate = is_complex ? CMPLX(0.5, 2) : 1;
    m->w = vector_new(&m->a);
    m->product = vector_new(&m->a);
    make_operator(m);
    ck_assert_int_eq(kryphi_integrator_create(&m->it, m->op, right_hand_side, m), KRYPHI_OK);
    m->stats = kryphi_integrator_stats(m->it);
    model_solution(m, 0, m->w);
    ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 0, m->w));
    ASSERT_DONE(m->it, kryphi_integrator_set_method(m->it, method));
    ASSERT_DONE(m->it, kryphi_integrator_set_tolerance(m->it, tolerance, tolerance));
    if (form & DERIVATIVES)
        ASSERT_DONE(m->it, kryphi_integrator_set_derivatives(m->it, jacobian, time_derivative));
    return m;
}

model *model_new(model_kind kind, const char *method, double h)
{
    model *m = model_in_form(kind, 0, method, 0);
    ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, h));
    return m;
}

void model_free(model *m)
{
    kryphi_integrator_destroy(m->it);
    kryphi_operator_destroy(m->op);
    band_detach(&m->solves);
    matrix_free(&m->a);
    matrix_free(&m->mass);
    free(m->w);
    free(m->product);
    free(m);
}

size_t model_bytes(const model *m)
{
    return sizeof(double) * POINTS * (m->a.is_complex ? 2 : 1);
}

void model_solution(const model *m, double t, double *w)
{
    for (size_t i = 0; i < POINTS; i++) {
        const double x = (double)(i + 1) / (POINTS + 1);
        vector_set(&m->a, w, i, x * (1 - x) * cexp(m->rate * t));
    }
}

double model_distance(const model *m, double t, const double *u)
{
    double w[2 * POINTS], error = 0;
    model_solution(m, t, w);
    for (size_t i = 0; i < POINTS; i++)
        error = fmax(error, cabs(vector_get(&m->a, u, i) - vector_get(&m->a, w, i)));
    return error;
}

double model_error(const model *m)
{
    return model_distance(m, kryphi_integrator_time(m->it), kryphi_integrator_state(m->it));
}

void model_start_exactly(model *m, int steps, double h)
{
    double values[3][2 * POINTS];
    for (int j = 1; j < steps; j++)
        model_solution(m, kryphi_integrator_time(m->it) + j * h, values[j - 1]);
    const double *const u[] = {values[0], values[1], values[2]};
    ASSERT_DONE(m->it, kryphi_integrator_set_starting_values(m->it, (size_t)steps - 1, u));
}

double model_advance(model *m, double t)
{
    ASSERT_DONE(m->it, kryphi_integrator_advance(m->it, t));
    ck_assert_double_eq(kryphi_integrator_time(m->it), t);
    return model_error(m);
}

static int multiply(void *user, const double *x, double *y)
{
    const scalar_model *s = user;
    *y = s->lambda * *x;
    return 0;
}

void scalar_begin(scalar_model *s, kryphi_rhs_fn f, const char *method, double h, double start)
{
    ck_assert_int_eq(kryphi_operator_create(&s->op, KRYPHI_REAL, 1, multiply, s), KRYPHI_OK);
    ck_assert_int_eq(kryphi_integrator_create(&s->it, s->op, f, NULL), KRYPHI_OK);
    ASSERT_DONE(s->it, kryphi_integrator_set_method(s->it, method));
    ASSERT_DONE(s->it, kryphi_integrator_set_step(s->it, h));
    ASSERT_DONE(s->it, kryphi_integrator_set_state(s->it, 0, &start));
}

void scalar_end(scalar_model *s)
{
    kryphi_integrator_destroy(s->it);
    kryphi_operator_destroy(s->op);
}
