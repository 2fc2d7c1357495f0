/* Data, times and results at the ends of the range of a double, on diagonal operators. A true value is a product of
 * factors that are each in range, so nothing here needs a wider type. */
#include "support/fixture.h"
#include "support/solves.h"

enum {
    N = 60
};

static const kryphi_backend BACKENDS[] = {KRYPHI_BACKEND_KRYLOV, KRYPHI_BACKEND_SHIFT_INVERT, KRYPHI_BACKEND_CONTOUR};

static band_solves solves;

/* Eigenvalues from right down to right - width, and a vector of this size. */
static fixture *diagonal(int backend, double right, double width, double size)
{
    fixture *f = fixture_new(spectrum(N, right, right - width / N, right - width), NULL);
    solves = (band_solves){.a = &f->a};
    band_attach(&solves, f->op);
    ASSERT_OK(f, kryphi_solver_set_backend(f->solver, BACKENDS[backend]));
    for (int i = 0; i < N; i++)
        f->v[i] = size * (1 - 0.5 * i / N);
    return f;
}

static double eigenvalue(const fixture *f, int i)
{
    return creal(f->a.entries[i].value);
}

/* Relative to the largest entry, which is the first. */
static void assert_result(const fixture *f, const double exact[N])
{
    ck_assert(isnormal(exact[0]));
    for (int i = 0; i < N; i++)
        ck_assert_double_le(fabs(f->w[i] / exact[0] - exact[i] / exact[0]), N * f->rtol);
}

static const struct {
    double size, right;
} EXPONENTIALS[] = {{1e300, -800},  {1e308, -1300}, {DBL_MAX, -1e-3}, {1e-300, 800},
                    {1e-300, 1385}, {1e-320, 60},   {1e-305, -1e-3},  {1, 700}};

START_TEST(an_exponential_may_be_out_of_range)
{
    const double width = _i / 3 % 2 ? 400 : 3;
    fixture *f = diagonal(_i % 3, EXPONENTIALS[_i / 6].right, width, EXPONENTIALS[_i / 6].size);
    double exact[N];
    for (int i = 0; i < N; i++)
        exact[i] = f->v[i] * exp(eigenvalue(f, i) / 2) * exp(eigenvalue(f, i) / 2);
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w));
    assert_result(f, exact);
    fixture_free(f);
}

START_TEST(a_phi_function_may_be_out_of_range)
{
    fixture *f = diagonal(_i, 900, 30, 1e-200);
    double exact[N];
    for (int i = 0; i < N; i++)
        exact[i] = f->v[i] * exp(eigenvalue(f, i) / 2) * exp(eigenvalue(f, i) / 2) / pow(eigenvalue(f, i), 2);
    ASSERT_OK(f, kryphi_phiv(f->solver, 2, 1, f->v, f->w));
    assert_result(f, exact);
    fixture_free(f);
}

/* v + t^2 phi_2(tA) u, where t^2 is out of range and u makes up for it. The last has no operator at all. */
START_TEST(a_power_of_the_time_may_be_out_of_range)
{
    const double t = _i % 2 ? 1e180 : 1e-180, result = _i % 2 ? 1e70 : 1e-70;
    const bool constant = _i / 2 == COUNT(BACKENDS);
    fixture *f = diagonal(_i / 2 % COUNT(BACKENDS), -1 / t, 20 / t, result);
    double u[N], exact[N];
    for (int i = 0; i < N; i++) {
        const double z = t * eigenvalue(f, i);
        u[i] = f->v[i] / t / t;
        exact[i] = f->v[i] * (constant ? 1.5 : exp(z) + (expm1(z) - z) / (z * z));
    }
    fixture_set_scale(f, !constant);
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, 2, (const double *[]){f->v, NULL, u}, 1, &t, &f->w));
    assert_result(f, exact);
    fixture_free(f);
}

/* t phi_1(tA) v tends to -A^-1 v, although t v overflows. */
START_TEST(the_data_may_be_out_of_range)
{
    fixture *f = diagonal(_i, -100, 50, 1e307);
    double exact[N];
    for (int i = 0; i < N; i++)
        exact[i] = -f->v[i] / eigenvalue(f, i);
    ASSERT_OK(f, kryphi_phiv_sum(f->solver, 1, (const double *[]){NULL, f->v}, 1, &(double){100}, &f->w));
    assert_result(f, exact);
    ck_assert(f->stats->error_estimate > 1e-17 * exact[0] && f->stats->error_estimate < N * f->rtol * exact[0]);
    ASSERT_OK(f, kryphi_mappingv(f->solver, 1, (const double[]){1, 1e-30}, 100, 1, f->v, f->w));
    assert_result(f, exact);
    fixture_free(f);
}

START_TEST(a_result_out_of_range_overflows_or_is_zero)
{
    const double sizes[] = {1e-300, 1, 1e308}, rights[] = {1410, 712, 2};
    fixture *f = diagonal(_i % 3, rights[_i / 3], 1, sizes[_i / 3]);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 0, 1, f->v, f->w), KRYPHI_OVERFLOW, "too large for a double");
    ASSERT_OK(f, kryphi_phiv(f->solver, 0, -1600, f->v, f->w));
    ck_assert(vector_norm(&f->a, f->w) == 0);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_exponential_may_be_out_of_range, 0, 6 * COUNT(EXPONENTIALS));
    tcase_add_loop_test(tests, a_phi_function_may_be_out_of_range, 0, COUNT(BACKENDS));
    tcase_add_loop_test(tests, a_power_of_the_time_may_be_out_of_range, 0, 2 * COUNT(BACKENDS) + 2);
    tcase_add_loop_test(tests, the_data_may_be_out_of_range, 0, COUNT(BACKENDS));
    tcase_add_loop_test(tests, a_result_out_of_range_overflows_or_is_zero, 0, 9);
}
