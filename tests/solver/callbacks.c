/* Every callback fails at every call of a new solver, on every route: by its code, with NaN and with Inf. */
#include "support/fixture.h"
#include "support/saboteur.h"
#include "support/solves.h"

enum {
    ORDER = 10
};

typedef struct {
    double h; /* 0 asks for the spectrum */
    double peclet;
    kryphi_backend backend;
    bool solves, mass, constant, is_complex, unequal_units;
} route;

static const route ROUTES[] = {
    {5, 0, KRYPHI_BACKEND_KRYLOV, .mass = true},
    {5, 0.5, KRYPHI_BACKEND_KRYLOV, .mass = true, .is_complex = true},
    {5, 0, KRYPHI_BACKEND_KRYLOV, .constant = true},
    {50, 0, KRYPHI_BACKEND_SHIFT_INVERT, .solves = true, .mass = true},
    {50, 0.2, KRYPHI_BACKEND_SHIFT_INVERT, .solves = true, .constant = true, .is_complex = true},
    {50, 0, KRYPHI_BACKEND_CONTOUR, .solves = true, .mass = true},
    {50, 0.2, KRYPHI_BACKEND_CONTOUR, .solves = true, .constant = true},
    {1e5, 0, KRYPHI_BACKEND_AUTO, .solves = true, .constant = true},
    {1, 0.5, KRYPHI_BACKEND_KRYLOV, .unequal_units = true},
    {50, 0.5, KRYPHI_BACKEND_KRYLOV, .unequal_units = true, .is_complex = true},
    {0, 3, KRYPHI_BACKEND_AUTO, .is_complex = true},
    {0, 0, KRYPHI_BACKEND_AUTO, .solves = true, .mass = true},
};

static const double RTOL = 1e-6;

static void renew_solver(fixture *f, const route *r, saboteur *s)
{
    kryphi_solver_destroy(f->solver);
    kryphi_solver_create(&f->solver, f->op);
    kryphi_solver_set_backend(f->solver, r->backend);
    kryphi_solver_set_tolerance(f->solver, RTOL, 0);
    kryphi_solver_set_memory_limit(f->solver, 1 << 18);
    kryphi_solver_set_monitor(f->solver, saboteur_monitor, s);
}

/* In place on w. The spectrum's ends go there too. */
static kryphi_status attempt(fixture *f, const route *r)
{
    memcpy(f->w, f->v, fixture_vector_bytes(f));
    if (r->h != 0)
        return kryphi_phiv(f->solver, 1, r->h, f->w, f->w);
    const kryphi_spectrum *found = NULL;
    const kryphi_status status = kryphi_solver_find_spectrum(f->solver, &found);
    if (found)
        memcpy(f->w, (double[]){found->leftmost, found->rightmost}, 2 * sizeof *f->w);
    return status;
}

static bool is_near(const fixture *f, const double *expected)
{
    double distance = 0;
    for (size_t i = 0; i < ORDER; i++)
        distance = hypot(distance, cabs(vector_get(&f->a, f->w, i) - vector_get(&f->a, expected, i)));
    return distance <= 2 * RTOL * vector_norm(&f->a, expected);
}

static void survive(fixture *f, const route *r, plot plan, const double *expected)
{
    const kryphi_status status = attempt(f, r);
    const char *message = kryphi_solver_message(f->solver);
    ck_assert_msg(status == plot_status(plan) && *message, "callback %d, call %zu, value %g: status %d, %s",
                  plan.victim, plan.call, plan.value, status, message);
    ck_assert(memcmp(f->w, f->v, fixture_vector_bytes(f)) == 0);
    ck_assert_msg(attempt(f, r) == KRYPHI_OK && is_near(f, expected), "after callback %d, call %zu, value %g: %s",
                  plan.victim, plan.call, plan.value, kryphi_solver_message(f->solver));
}

START_TEST(any_callback_may_fail_at_any_call)
{
    const route *r = &ROUTES[_i];
    fixture *f = fixture_new(matrix_tridiagonal(ORDER, r->is_complex, 1 + r->peclet / 2, -2, 1 - r->peclet / 2), NULL);
    for (size_t i = 0; r->unequal_units && i < ORDER; i += 2)
        matrix_scale_unknown(&f->a, i, 1e9);
    matrix mass = matrix_tridiagonal(ORDER, r->is_complex, 1. / 6, 4. / 6, 1. / 6);
    band_solves solves = {.a = &f->a, .mass = r->mass ? &mass : NULL};
    band_attach(&solves, f->op);
    if (!r->solves)
        kryphi_operator_set_solve(f->op, KRYPHI_REAL, NULL, NULL, NULL, NULL);
    kryphi_operator_set_constant(f->op, r->constant);
    kryphi_operator_set_hermitian(f->op, r->peclet == 0);
    saboteur s;
    saboteur_attach(&s, f->op);
    renew_solver(f, r, &s);
    ASSERT_OK(f, attempt(f, r));
    const saboteur clean = s;
    ck_assert(clean.calls[MATVEC] > 0 && (clean.calls[SHIFTED_SOLVE] > 0) == r->solves);
    double expected[2 * ORDER];
    memcpy(expected, f->w, fixture_vector_bytes(f));
    for (plot plan = {0}; plot_next(&plan, clean.calls);) {
        renew_solver(f, r, &s);
        saboteur_plan(&s, plan);
        survive(f, r, plan, expected);
    }
    fixture_free(f);
    ck_assert_uint_eq(solves.alive, 0);
    band_detach(&solves);
    matrix_free(&mass);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_callback_may_fail_at_any_call, 0, COUNT(ROUTES));
}
