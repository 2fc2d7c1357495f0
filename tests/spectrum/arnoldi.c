/* One space of Ritz values, against spectra that are known. */
#include "solver/solver.h"
#include "support/fixture.h"
#include "support/solves.h"

static kryphi_status find_ritz(fixture *f, kry_ritz *ritz)
{
    kry_call *call = &f->solver->call;
    ASSERT_OK(f, kry_solver_begin(f->solver, NULL));
    ASSERT_OK(f, kry_solver_reserve(f->solver, kry_arnoldi_least_bytes(&call->space)));
    const kry_map map = {kry_affine_apply, &(kry_affine){call, 1, 0}, false};
    return kry_solver_end(f->solver, kry_arnoldi_ritz(call, &map, ritz));
}

/* Of a tridiagonal matrix with constant diagonals, or of two such that are symmetric. */
static double complex eigenvalue(size_t n, size_t j, double complex coupling, bool has_mass)
{
    const double c = 2 * cos((double)(j + 1) * (double)KRY_PI / (double)(n + 1));
    return (-2 + coupling * c) / (has_mass ? 4 + c : 1);
}

/* For a normal operator an eigenvalue lies within each residual. In the whole space the residuals vanish. */
START_TEST(each_ritz_value_is_within_its_residual_of_an_eigenvalue)
{
    const size_t sizes[] = {1, 2, 3, KRY_MOST_RITZ, 45}, n = sizes[_i / 6];
    const bool is_complex = _i % 2, skew = _i / 2 % 3 == 1, has_mass = _i / 2 % 3 == 2;
    fixture *f = fixture_new(matrix_tridiagonal(n, is_complex, skew ? -1 : 1, -2, 1), NULL);
    matrix mass = matrix_tridiagonal(n, is_complex, 1, 4, 1);
    band_solves solves = {.a = &f->a, .mass = has_mass ? &mass : NULL};
    band_attach(&solves, f->op);
    kry_ritz ritz;
    ASSERT_OK(f, find_ritz(f, &ritz));
    ck_assert_uint_eq(ritz.count, kry_min(n, KRY_MOST_RITZ));
    ck_assert_uint_eq(f->stats->matvecs, ritz.count);
    for (size_t i = 0; i < ritz.count; i++) {
        double distance = INFINITY;
        for (size_t j = 0; j < n; j++)
            distance = fmin(distance, cabs(ritz.value[i] - eigenvalue(n, j, skew ? I : 1, has_mass)));
        ck_assert_double_le(distance, ritz.bound[i] + 1e-13);
        ck_assert_double_le(ritz.bound[i], n > KRY_MOST_RITZ ? 0.5 : 1e-13);
    }
    band_detach(&solves);
    matrix_free(&mass);
    fixture_free(f);
}

START_TEST(an_invariant_space_gives_the_eigenvalues)
{
    fixture *f = fixture_new(spectrum(500, _i ? 3 : 0, _i ? -1 : 0, _i ? -1 : 0), NULL);
    kry_ritz ritz;
    ASSERT_OK(f, find_ritz(f, &ritz));
    double largest = -INFINITY;
    for (size_t i = 0; i < ritz.count; i++) {
        ck_assert_double_lt(fmin(cabs(ritz.value[i] - 3 * _i), cabs(ritz.value[i] + _i)), 1e-13);
        largest = fmax(largest, creal(ritz.value[i]));
    }
    ck_assert_double_eq_tol(largest, 3 * _i, 1e-13);
    fixture_free(f);
}

START_TEST(a_memory_limit_shrinks_the_space)
{
    fixture *f = fixture_new(spectrum(40000, 1, -1, -2), NULL);
    kryphi_solver_set_memory_limit(f->solver, 15 * fixture_vector_bytes(f));
    kry_ritz ritz;
    ASSERT_OK(f, find_ritz(f, &ritz));
    ck_assert(ritz.count >= KRY_LEAST_RITZ && ritz.count < 15);
    ck_assert_uint_le(f->stats->memory, 15 * fixture_vector_bytes(f) + BESIDE_LIMIT);
    fixture_free(f);
}

static int negate(void *user, const double *x, double *y)
{
    for (size_t i = 0; i < ((matrix *)user)->n; i++)
        y[i] = -x[i];
    return 0;
}

START_TEST(nan_and_an_indefinite_mass_matrix_are_statuses)
{
    fixture *f = fixture_new(spectrum(50, _i ? NAN : 1, 0, -1), NULL);
    if (_i == 0)
        kryphi_operator_set_mass(f->op, negate, negate, &f->a);
    kry_ritz ritz;
    ASSERT_FAILS(f, find_ritz(f, &ritz), _i ? KRYPHI_NOT_FINITE : KRYPHI_INVALID_ARGUMENT, _i ? "NaN" : "definite");
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_ritz_value_is_within_its_residual_of_an_eigenvalue, 0, 30);
    tcase_add_loop_test(tests, an_invariant_space_gives_the_eigenvalues, 0, 2);
    tcase_add_test(tests, a_memory_limit_shrinks_the_space);
    tcase_add_loop_test(tests, nan_and_an_indefinite_mass_matrix_are_statuses, 0, 2);
}
