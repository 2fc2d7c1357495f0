/* A mass matrix on every route. With E = D^2 and M = D L D for a diagonal D, E^-1 M is D^-1 L D, which the tests' own
 * reference can take. Linear elements, whose two matrices share the sines, give a closed form for a full E. */
#include <stdlib.h>

#include "support/fixture.h"
#include "support/solves.h"

static double grading(size_t i)
{
    return 1 + 0.9 * sin(0.3 * (double)i);
}

/* Entry (i, j) of a times grading(i)^left grading(j)^right. */
static matrix graded(matrix a, double left, double right)
{
    for (size_t e = 0; e < a.count; e++)
        a.entries[e].value *= pow(grading(a.entries[e].row), left) * pow(grading(a.entries[e].column), right);
    return a;
}

START_TEST(every_backend_divides_by_the_mass)
{
    const kryphi_backend backend = (kryphi_backend)(1 + _i % 3);
    const bool symmetric = _i / 3 % 2 == 0, is_complex = _i >= 6;
    const double below = symmetric ? 1 : 1.1;
    fixture *f = fixture_new(graded(matrix_tridiagonal(150, is_complex, below, -2.1, 1), 1, 1), NULL);
    matrix mass = graded(matrix_tridiagonal(150, is_complex, 0, 1, 0), 1, 1);
    matrix quotient = graded(matrix_tridiagonal(150, is_complex, below, -2.1, 1), -1, 1);
    band_solves solves = {.a = &f->a, .mass = &mass};
    band_attach(&solves, f->op);
    kryphi_operator_set_hermitian(f->op, symmetric);
    kryphi_operator_set_costly(f->op, true);
    kryphi_solver_set_backend(f->solver, backend);
    const double *const v[] = {f->v, NULL, f->v}, h = 40;

    ASSERT_OK(f, kryphi_phiv(f->solver, 0, h, f->v, f->w));
    ck_assert_double_le(contract_ratio(matrix_compare(&quotient, h, 0, v, (const long double[]){1}, f->w), 1e-8, 0), 1);
    if (backend != KRYPHI_BACKEND_CONTOUR)
        ck_assert_int_eq(f->stats->basis, symmetric ? KRYPHI_BASIS_LANCZOS : KRYPHI_BASIS_ARNOLDI);

    kryphi_operator_set_costly(f->op, false);
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, 2, v, 1, &h, &f->w));
    const long double weights[] = {1, h, h * h};
    ck_assert_double_le(contract_ratio(matrix_compare(&quotient, h, 2, v, weights, f->w), 1e-8, 0), 1);
    fixture_free(f);
    band_detach(&solves);
    matrix_free(&mass);
    matrix_free(&quotient);
}

enum {
    NODES = 99
};

static double sine(size_t i)
{
    return sin(3 * KRY_PI * (double)(i + 1) / (NODES + 1));
}

static int load(void *user, double t, const double *u, double *f)
{
    (void)user;
    (void)t;
    (void)u;
    for (size_t i = 0; i < NODES; i++)
        f[i] = sine(i);
    return 0;
}

/* From rest, e u' = k u + 1 for the one sine, with the eigenvalues e and k of the two matrices. */
START_TEST(an_integrator_takes_f_as_the_load_and_keeps_its_factorisations)
{
    const double dx = 1.0 / (NODES + 1), c = cos(3 * KRY_PI * dx), e = dx * (2 + c) / 3, k = 2 * (c - 1) / dx;
    fixture *f = fixture_new(matrix_tridiagonal(NODES, false, 1 / dx, -2 / dx, 1 / dx), NULL);
    matrix mass = matrix_tridiagonal(NODES, false, dx / 6, 2 * dx / 3, dx / 6);
    band_solves solves = {.a = &f->a, .mass = &mass};
    band_attach(&solves, f->op);
    kryphi_operator_set_constant(f->op, true);
    kryphi_integrator *it;
    ck_assert_int_eq(kryphi_integrator_create(&it, f->op, load, NULL), KRYPHI_OK);
    kryphi_solver_set_backend(kryphi_integrator_solver(it), (kryphi_backend)(1 + _i));
    kryphi_integrator_set_step(it, 0.002);
    kryphi_integrator_set_action_tolerance(it, 1e-10, 0);
    kryphi_integrator_set_state(it, 0, f->w);
    ck_assert_msg(kryphi_integrator_advance(it, 0.004) == KRYPHI_OK, "%s", kryphi_integrator_message(it));
    const size_t early = kryphi_integrator_stats(it)->factorisations;
    ck_assert_msg(kryphi_integrator_advance(it, 0.02) == KRYPHI_OK, "%s", kryphi_integrator_message(it));
    ck_assert_uint_eq(kryphi_integrator_stats(it)->factorisations, early);
    ck_assert_uint_eq(kryphi_integrator_stats(it)->solves, solves.solved);
    for (size_t i = 0; i < NODES; i++)
        ck_assert_double_eq_tol(kryphi_integrator_state(it)[i], expm1(0.02 * k / e) / k * sine(i), 1e-9);
    kryphi_integrator_destroy(it);
    fixture_free(f);
    band_detach(&solves);
    matrix_free(&mass);
}

START_TEST(a_mode_on_a_node_of_tiny_mass_is_surveyed)
{
    matrix a = matrix_new(300, true), mass = matrix_new(300, true);
    for (size_t i = 0; i < a.n; i++) {
        matrix_add(&mass, i, i, i == 0 ? 1e-16 : 1);
        matrix_add(&a, i, i, i == 0 ? 1e-16 * CMPLX(-1, 100) : -pow(1.06, (double)i));
    }
    fixture *f = fixture_new(a, NULL);
    band_solves solves = {.a = &f->a, .mass = &mass};
    band_attach(&solves, f->op);
    kryphi_solver_set_backend(f->solver, KRYPHI_BACKEND_CONTOUR);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_OUTSIDE_SECTOR, "sector");
    fixture_free(f);
    band_detach(&solves);
    matrix_free(&mass);
}

/* By symmetry the second Lanczos vector is orthogonal to the first in both inner products, but has the norm of one. */
START_TEST(advection_of_a_sine_turns_lanczos_into_arnoldi)
{
    fixture *f = fixture_new(diffusion(NODES, 0.5), NULL);
    matrix mass = matrix_tridiagonal(NODES, false, 1.0 / 6, 2.0 / 3, 1.0 / 6);
    band_solves solves = {.a = &f->a, .mass = &mass};
    band_attach(&solves, f->op);
    double *other = vector_new(&f->a);
    for (size_t i = 0; i < NODES; i++)
        f->v[i] = sine(i);
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, 5, f->v, f->w));
    kryphi_solver_set_backend(f->solver, KRYPHI_BACKEND_CONTOUR);
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, 5, f->v, other));
    for (size_t i = 0; i < NODES; i++)
        ck_assert_double_eq_tol(f->w[i], other[i], 1e-7);
    free(other);
    fixture_free(f);
    band_detach(&solves);
    matrix_free(&mass);
}

START_TEST(an_indefinite_mass_matrix_is_refused)
{
    fixture *f = fixture_new(diffusion(50, 0), NULL);
    matrix mass = matrix_tridiagonal(50, false, 0, -1, 0);
    band_solves solves = {.a = &f->a, .mass = &mass};
    band_attach(&solves, f->op);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_INVALID_ARGUMENT, "positive definite");
    fixture_free(f);
    band_detach(&solves);
    matrix_free(&mass);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_backend_divides_by_the_mass, 0, 12);
    tcase_add_loop_test(tests, an_integrator_takes_f_as_the_load_and_keeps_its_factorisations, 0, 3);
    tcase_add_test(tests, a_mode_on_a_node_of_tiny_mass_is_surveyed);
    tcase_add_test(tests, advection_of_a_sine_turns_lanczos_into_arnoldi);
    tcase_add_test(tests, an_indefinite_mass_matrix_is_refused);
}
