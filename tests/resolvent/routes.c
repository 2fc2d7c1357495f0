/* The contour and shift-and-invert: their results, their cost, and the choice among the backends. */
#include <stdlib.h>

#include "support/fixture.h"
#include "support/solves.h"

static band_solves solves;

static kryphi_backend backend_of(int i)
{
    return i % 2 ? KRYPHI_BACKEND_CONTOUR : KRYPHI_BACKEND_SHIFT_INVERT;
}

static fixture *with_solves(matrix a, kryphi_backend backend)
{
    fixture *f = fixture_new(a, NULL);
    solves = (band_solves){.a = &f->a};
    band_attach(&solves, f->op);
    ASSERT_OK(f, kryphi_solver_set_backend(f->solver, backend));
    return f;
}

static void finish(fixture *f)
{
    fixture_free(f);
    ck_assert_uint_eq(solves.alive, 0);
}

/* Eigenvalues from -1 to -10^decades, at this angle to the negative axis. */
static matrix ray(size_t n, double decades, double angle)
{
    matrix a = matrix_new(n, angle != 0);
    for (size_t i = 0; i < n; i++)
        matrix_add(&a, i, i, -pow(10, decades * (double)i / (double)(n - 1)) * cexp(I * (i % 2 ? angle : -angle)));
    return a;
}

START_TEST(every_order_and_sum_meets_the_tolerance)
{
    const double angles[] = {0, 0.3, 1};
    fixture *f = with_solves(ray(200, 9, angles[_i / 2]), backend_of(_i));
    for (int digits = 4; digits <= 10; digits += 3) {
        fixture_set_rtol(f, pow(10, -digits));
        for (int k = 0; k <= 4; k++)
            ck_assert_double_le(fixture_phiv(f, k, 0.7), f->rtol);
        fixture_sum(f, 4, (unsigned)digits % 4, 4, (const double[]){2, 0.01, 1.5, 0.6});
    }
    ck_assert_int_eq(f->stats->backend, backend_of(_i));
    finish(f);
}

START_TEST(growth_decay_advection_and_scales_are_served)
{
    const double shifts[] = {-300, 0, 40};
    fixture *f = with_solves(matrix_tridiagonal(300, true, 55, shifts[_i / 2] - 100, 45), backend_of(_i));
    ck_assert_double_le(fixture_phiv(f, 0, 1), 1e-8);
    fixture_phiv(f, 2, 1);
    fixture_set_scale(f, -cexp(0.4 * I));
    fixture_phiv(f, 1, -0.5);
    finish(f);
}

/* phi_1 of the Laplacian, against its sine series. */
START_TEST(the_solves_do_not_grow_with_stiffness)
{
    const size_t n = _i % 2 ? 8191 : 511;
    const double h = _i / 2 % 2 ? 0.1 : 1e-3, scale = (double)((n + 1) * (n + 1)), pi = KRY_PI;
    fixture *f = with_solves(diffusion(n, 0), backend_of(_i / 4));
    double *exact = vector_new(&f->a);
    memset(f->v, 0, fixture_vector_bytes(f));
    for (size_t mode = 1; mode <= n; mode += 1 + mode / 8) {
        const double angle = pi * (double)mode / (double)(n + 1), z = -4 * h * scale * pow(sin(angle / 2), 2);
        for (size_t i = 0; i < n; i++) {
            f->v[i] += sin(angle * (double)(i + 1));
            exact[i] += sin(angle * (double)(i + 1)) * expm1(z) / z;
        }
    }
    fixture_set_scale(f, scale);
    kryphi_operator_set_constant(f->op, backend_of(_i / 4) == KRYPHI_BACKEND_CONTOUR);
    kryphi_operator_set_sector(f->op, 0, 0);
    ASSERT_OK(f, kryphi_phiv(f->solver, 1, h, f->v, f->w)); /* with a survey */
    ck_assert_uint_eq(f->stats->solves, solves.solved);
    ASSERT_OK(f, kryphi_phiv(f->solver, 1, h, f->v, f->w));
    ck_assert_uint_le(f->stats->solves, 25);
    for (size_t i = 0; i < n; i++)
        f->w[i] -= exact[i];
    ck_assert_ldouble_le(vector_norm(&f->a, f->w), 1e-8 * vector_norm(&f->a, exact));
    free(exact);
    finish(f);
}

START_TEST(a_whole_sum_at_nearby_times_costs_one_solve_a_node)
{
    fixture *f = with_solves(ray(100, 6, 0), KRYPHI_BACKEND_CONTOUR);
    kryphi_operator_set_constant(f->op, true);
    fixture_phiv(f, 0, 1);
    fixture_sum(f, 3, 0, 3, (const double[]){1, 0.8, 0.5});
    ck_assert_uint_le(f->stats->solves, 33);
    ASSERT_OK(f, kryphi_solver_set_quadrature(f->solver, 35, 0));
    fixture_sum(f, 3, 0, 1, (const double[]){1});
    ck_assert_uint_eq(f->stats->solves, 36);
    finish(f);
}

START_TEST(a_fixed_rule_has_the_papers_error_and_reports_it)
{
    fixture *f = with_solves(ray(100, 6, 0), backend_of(_i));
    const double *const v[] = {NULL, f->v};
    double errors[2];
    matrix_add(&f->a, 0, 0, 1); /* the rule is worst at 0 */
    fixture_set_rtol(f, 1e-13);
    for (int known = 0; known < 2; known++) {
        ASSERT_OK(f, kryphi_solver_set_quadrature(f->solver, 15, known * DBL_EPSILON));
        ASSERT_OK(f, kryphi_phiv(f->solver, 1, 1, f->v, f->w));
        errors[known] = (double)matrix_compare(&f->a, 1, 1, v, (const long double[]){0, 1}, f->w).error;
        ck_assert_double_le(errors[known], f->stats->error_estimate);
        ck_assert_double_le(f->stats->error_estimate, 1000 * errors[known]);
    }
    ck_assert_double_le(errors[1], errors[0] / 100);
    finish(f);
}

START_TEST(only_a_constant_operator_keeps_its_factorisations)
{
    fixture *f = with_solves(ray(100, 6, 0), backend_of(_i));
    fixture_phiv(f, 1, 1);
    ck_assert_uint_eq(solves.alive, 0);
    kryphi_operator_set_constant(f->op, true);
    fixture_phiv(f, 1, 1);
    ck_assert_uint_gt(f->stats->factorisations, 0);
    fixture_phiv(f, 1, 1);
    ck_assert_uint_eq(f->stats->factorisations + f->stats->matvecs, 0);
    matrix_add(&f->a, 0, 0, 3);
    kryphi_operator_set_constant(f->op, true);
    fixture_phiv(f, 1, 1);
    finish(f);
}

START_TEST(the_default_takes_solves_only_for_stiffness_in_a_sector)
{
    fixture *f = with_solves(ray(60, 8, 0), KRYPHI_BACKEND_AUTO);
    fixture_phiv(f, 1, 1e-6);
    ck_assert(f->stats->backend == KRYPHI_BACKEND_KRYLOV && solves.prepared == 0);
    fixture_phiv(f, 1, 1);
    ck_assert_int_eq(f->stats->backend, KRYPHI_BACKEND_SHIFT_INVERT);
    ck_assert_uint_le(f->stats->matvecs, 100);
    finish(f);

    f = with_solves(ray(60, 8, 1e-9), KRYPHI_BACKEND_AUTO);
    matrix_add(&f->a, 0, 0, 300 * I);
    fixture_phiv(f, 1, 1);
    ck_assert_int_eq(f->stats->backend, KRYPHI_BACKEND_KRYLOV);
    finish(f);
}

/* One mode oscillates or grows, far below the scale that matvecs show. */
START_TEST(a_mode_outside_the_sector_is_never_dropped)
{
    const double complex modes[] = {200 * I, 1e5 * I, 60, CMPLX(20, 300)};
    fixture *f = with_solves(ray(300, 10, 1e-9), backend_of(_i));
    matrix_add(&f->a, 0, 0, modes[_i / 2 % 4]);
    if (_i >= 8)
        kryphi_operator_set_sector(f->op, 0, 0.1);
    if (cimag(modes[_i / 2 % 4]) == 0)
        ck_assert_double_le(fixture_phiv(f, 0, 1), 1e-8);
    else
        ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_OUTSIDE_SECTOR, "Krylov backend");
    finish(f);
}

/* Its neighbours decay at once, and no Krylov space of moderate size tells it from them. */
START_TEST(an_undamped_mode_among_damped_ones_is_never_dropped)
{
    fixture *f = with_solves(ray(300, 7, 1e-9), backend_of(_i));
    for (size_t i = 0; i <= 50; i++)
        matrix_add(&f->a, i, i, 1e4 * pow(100, (double)i / 50) * CMPLX(i == 20 ? 0 : -0.1, 1));
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_OUTSIDE_SECTOR, "Krylov backend");
    finish(f);
}

START_TEST(loose_statements_and_distant_spectra_are_served_again_and_again)
{
    fixture *f = with_solves(ray(100, 13, 0.7), backend_of(_i));
    kryphi_operator_set_sector(f->op, 1000, 0.8);
    kryphi_operator_set_constant(f->op, _i >= 2);
    for (int call = 0; call < 2; call++) {
        ck_assert_double_le(fixture_phiv(f, 1, 1), 1e-8);
        fixture_phiv(f, 0, 50);
    }
    finish(f);
}

static int nothing(void *user, double t, const double *u, double *f)
{
    (void)t;
    (void)u;
    memset(f, 0, fixture_vector_bytes(user));
    return 0;
}

START_TEST(a_step_from_a_rough_state_keeps_its_digits)
{
    fixture *f = with_solves(ray(100, 13, 0), KRYPHI_BACKEND_AUTO);
    kryphi_integrator *it;
    ck_assert_int_eq(kryphi_integrator_create(&it, f->op, nothing, f), KRYPHI_OK);
    kryphi_integrator_set_method(it, _i ? "ms3" : "rk4");
    kryphi_integrator_set_step(it, 0.1);
    kryphi_integrator_set_state(it, 0, f->v);
    ck_assert_msg(kryphi_integrator_advance(it, 0.4) == KRYPHI_OK, "%s", kryphi_integrator_message(it));
    for (size_t i = 0; i < f->a.n; i++)
        ck_assert_double_eq_tol(kryphi_integrator_state(it)[i], exp(0.4 * creal(f->a.entries[i].value)) * f->v[i],
                                1e-10);
    kryphi_integrator_destroy(it);
    finish(f);
}

START_TEST(a_complex_run_keeps_all_its_contours)
{
    fixture *f = with_solves(ray(30, 3, 0.9), KRYPHI_BACKEND_AUTO);
    kryphi_integrator *it;
    kryphi_operator_set_constant(f->op, true);
    ck_assert_int_eq(kryphi_integrator_create(&it, f->op, nothing, f), KRYPHI_OK);
    kryphi_solver_set_backend(kryphi_integrator_solver(it), KRYPHI_BACKEND_CONTOUR);
    kryphi_integrator_set_action_tolerance(it, 1e-11, 0);
    kryphi_integrator_set_step(it, 0.01);
    kryphi_integrator_set_state(it, 0, f->v);
    ck_assert_msg(kryphi_integrator_advance(it, 0.2) == KRYPHI_OK, "%s", kryphi_integrator_message(it));
    ck_assert_uint_gt(solves.alive, 320);
    ck_assert_uint_le(solves.prepared, solves.solved / 5);
    kryphi_integrator_destroy(it);
    finish(f);
}

START_TEST(an_operator_that_leaves_its_stated_sector_is_noticed)
{
    fixture *f = with_solves(ray(100, 7, 0), backend_of(_i));
    kryphi_operator_set_sector(f->op, 0, 0);
    fixture_phiv(f, 0, 1);
    matrix_add(&f->a, 0, 0, 7);
    ck_assert_double_le(fixture_phiv(f, 0, 1), 1e-8);
    finish(f);
}

START_TEST(tiny_and_zero_operators_are_served)
{
    const size_t sizes[] = {1, 2, 3, 50};
    fixture *f = with_solves(_i / 2 == 3 ? matrix_new(50, false) : diffusion(sizes[_i / 2], 0.5), backend_of(_i));
    fixture_phiv(f, 0, 100);
    fixture_sum(f, 2, 0, 1, (const double[]){3});
    finish(f);
}

/* No single action of this norm would be worth a survey. */
START_TEST(repeated_actions_of_a_constant_operator_turn_to_solves)
{
    fixture *f = fixture_new(diffusion(1000, 0), NULL);
    solves = (band_solves){.a = &f->a};
    band_attach(&solves, f->op);
    kryphi_operator_set_constant(f->op, _i);
    fixture_phiv(f, 1, 1400);
    ck_assert_int_eq(f->stats->backend, KRYPHI_BACKEND_KRYLOV);
    for (int action = 0; action < 40; action++)
        ASSERT_OK(f, kryphi_phiv(f->solver, 1, 1400, f->v, f->w));
    fixture_phiv(f, 1, 1400);
    ck_assert_int_eq(f->stats->backend, _i ? KRYPHI_BACKEND_SHIFT_INVERT : KRYPHI_BACKEND_KRYLOV);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_order_and_sum_meets_the_tolerance, 0, 6);
    tcase_add_loop_test(tests, growth_decay_advection_and_scales_are_served, 0, 6);
    tcase_add_loop_test(tests, the_solves_do_not_grow_with_stiffness, 0, 8);
    tcase_add_test(tests, a_whole_sum_at_nearby_times_costs_one_solve_a_node);
    tcase_add_loop_test(tests, a_fixed_rule_has_the_papers_error_and_reports_it, 0, 2);
    tcase_add_loop_test(tests, only_a_constant_operator_keeps_its_factorisations, 0, 2);
    tcase_add_test(tests, the_default_takes_solves_only_for_stiffness_in_a_sector);
    tcase_add_loop_test(tests, a_mode_outside_the_sector_is_never_dropped, 0, 16);
    tcase_add_loop_test(tests, an_undamped_mode_among_damped_ones_is_never_dropped, 0, 2);
    tcase_add_loop_test(tests, loose_statements_and_distant_spectra_are_served_again_and_again, 0, 4);
    tcase_add_loop_test(tests, a_step_from_a_rough_state_keeps_its_digits, 0, 2);
    tcase_add_test(tests, a_complex_run_keeps_all_its_contours);
    tcase_add_loop_test(tests, an_operator_that_leaves_its_stated_sector_is_noticed, 0, 2);
    tcase_add_loop_test(tests, tiny_and_zero_operators_are_served, 0, 8);
    tcase_add_loop_test(tests, repeated_actions_of_a_constant_operator_turn_to_solves, 0, 2);
}
