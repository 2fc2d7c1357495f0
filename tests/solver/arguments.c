/* NULL, overlap and absurd counts in the calls on operators, solvers and Laplace rules. */
#include <stdint.h>

#include "support/allocations.h"
#include "support/fixture.h"
#include "support/solves.h"

#define ASSERT_INVALID(call) ck_assert_int_eq(call, KRYPHI_INVALID_ARGUMENT)

enum {
    ORDER = 20
};

static const size_t ABSURD[] = {SIZE_MAX, SIZE_MAX / 2 + 1, SIZE_MAX / 8 + 2, SIZE_MAX / 16 + 2};

static void count_release(void *object)
{
    ++*(int *)object;
}

START_TEST(a_null_operator_is_refused)
{
    kryphi_operator *op = NULL;
    ASSERT_INVALID(kryphi_operator_create(NULL, KRYPHI_REAL, 1, matrix_apply, NULL));
    ASSERT_INVALID(kryphi_operator_create(&op, KRYPHI_REAL, 1, NULL, NULL));
    ASSERT_INVALID(kryphi_operator_create_zero(NULL, KRYPHI_REAL, 1));
    ASSERT_INVALID(kryphi_operator_set_hermitian(NULL, true));
    ASSERT_INVALID(kryphi_operator_set_scale(NULL, 1, 0));
    ASSERT_INVALID(kryphi_operator_set_scale(NULL, 0, 1));
    ASSERT_INVALID(kryphi_operator_set_costly(NULL, true));
    ASSERT_INVALID(kryphi_operator_set_solve(NULL, KRYPHI_REAL, band_prepare, band_solve, NULL, NULL));
    ASSERT_INVALID(kryphi_operator_set_mass(NULL, matrix_apply, matrix_apply, NULL));
    ASSERT_INVALID(kryphi_operator_set_constant(NULL, true));
    ASSERT_INVALID(kryphi_operator_set_sector(NULL, 0, 0));
    ASSERT_INVALID(kryphi_operator_adopt(NULL, count_release, NULL));
    ASSERT_INVALID(kryphi_operator_set_global_sum(NULL, 0, 1, NULL, NULL));
    ASSERT_INVALID(kryphi_operator_set_arpack(NULL, NULL, NULL));
    ck_assert_uint_eq(kryphi_operator_doubles(NULL), 0);
}

START_TEST(a_null_solver_is_refused)
{
    const kryphi_spectrum *found = &(kryphi_spectrum){0};
    double x = 1;
    ASSERT_INVALID(kryphi_solver_set_tolerance(NULL, 0.1, 0));
    ASSERT_INVALID(kryphi_solver_set_threads(NULL, 1));
    ASSERT_INVALID(kryphi_solver_set_memory_limit(NULL, 0));
    ASSERT_INVALID(kryphi_solver_set_budget(NULL, 1));
    ASSERT_INVALID(kryphi_solver_set_backend(NULL, KRYPHI_BACKEND_AUTO));
    ASSERT_INVALID(kryphi_solver_set_projection(NULL, KRYPHI_PROJECTION_AUTO));
    ASSERT_INVALID(kryphi_solver_set_quadrature(NULL, 0, 0));
    ASSERT_INVALID(kryphi_solver_set_monitor(NULL, NULL, NULL));
    ASSERT_INVALID(kryphi_phiv_sum(NULL, 0, &(const double *){&x}, 1, &x, &(double *){&x}));
    ASSERT_INVALID(kryphi_mappingv(NULL, 0, &x, 1, 1, &x, &x));
    ASSERT_INVALID(kryphi_solver_find_spectrum(NULL, &found));
    ck_assert(!found && !kryphi_solver_operator(NULL));
    ck_assert_str_eq(kryphi_solver_message(NULL), "the solver is NULL");
}

START_TEST(other_null_arguments_are_refused)
{
    fixture *f = fixture_new(diffusion(ORDER, 0), NULL);
    kryphi_solver *s = f->solver;
    const double *const v[] = {f->v}, one = 1;
    const kryphi_status invalid = KRYPHI_INVALID_ARGUMENT;
    ASSERT_INVALID(kryphi_solver_create(NULL, f->op));
    ASSERT_INVALID(kryphi_operator_adopt(f->op, NULL, NULL));
    ASSERT_INVALID(kryphi_operator_set_solve(f->op, KRYPHI_REAL, NULL, band_solve, NULL, NULL));
    ASSERT_INVALID(kryphi_operator_set_mass(f->op, NULL, matrix_apply, NULL));
    ASSERT_INVALID(kryphi_mapping_g(1, 1, NULL, f->w));
    ASSERT_INVALID(kryphi_mapping_g(1, 1, f->v, NULL));
    ASSERT_FAILS(f, kryphi_phiv_sum(s, 0, NULL, 1, &one, &f->w), invalid, "v is NULL");
    ASSERT_FAILS(f, kryphi_phiv_sum(s, 0, v, 1, NULL, &f->w), invalid, "t is NULL");
    ASSERT_FAILS(f, kryphi_phiv_sum(s, 0, v, 1, &one, NULL), invalid, "w is NULL");
    ASSERT_FAILS(f, kryphi_mappingv(s, 0, NULL, 1, 1, f->v, f->w), invalid, "coefficients is NULL");
    ASSERT_FAILS(f, kryphi_mappingv(s, 0, &one, 1, 1, NULL, f->w), invalid, "v is NULL");
    ASSERT_FAILS(f, kryphi_mappingv(s, 0, &one, 1, 1, f->v, NULL), invalid, "w is NULL");
    ASSERT_FAILS(f, kryphi_solver_find_spectrum(s, NULL), invalid, "spectrum is NULL");
    fixture_phiv(f, 1, 1);
    fixture_free(f);
}

START_TEST(an_output_may_cover_any_part_of_an_input_but_none_of_another_output)
{
    fixture *f = fixture_new(diffusion(ORDER, 0.1), NULL);
    band_solves solves = {.a = &f->a};
    band_attach(&solves, f->op);
    kryphi_solver_set_backend(f->solver, (kryphi_backend)_i);
    fixture_phiv(f, 1, 5);
    double room[3 * ORDER], *middle = room + ORDER;
    for (int shift = -ORDER; shift <= ORDER; shift++) {
        memcpy(middle, f->v, fixture_vector_bytes(f));
        ASSERT_OK(f, kryphi_phiv(f->solver, 1, 5, middle, middle + shift));
        for (int i = 0; i < ORDER; i++)
            ck_assert_double_eq_tol(middle[shift + i], f->w[i], 1e-12);
        const kryphi_status status = kryphi_phiv_sum(f->solver, 0, &(const double *){f->v}, 2, (double[]){1, 2},
                                                     (double *[]){middle, middle + shift});
        ck_assert_int_eq(status, shift == ORDER || shift == -ORDER ? KRYPHI_OK : KRYPHI_INVALID_ARGUMENT);
    }
    fixture_free(f);
}

/* 1 / z, but for the value at one call. A value of 0 stands for a failing return. */
typedef struct {
    int calls, spoiled;
    double value;
} pole;

static int reciprocal(void *user, const double z[2], double value[2])
{
    pole *p = user;
    const double complex inverse = 1 / CMPLX(z[0], z[1]);
    const bool spoiled = ++p->calls == p->spoiled;
    value[0] = creal(inverse);
    value[1] = spoiled ? p->value : cimag(inverse);
    return spoiled && p->value == 0;
}

START_TEST(a_count_that_no_array_can_have_is_refused)
{
    fixture *f = fixture_new(diffusion(ORDER, 0), NULL);
    kryphi_operator *op = NULL;
    kryphi_laplace *rule = NULL;
    double t = 1;
    ASSERT_INVALID(kryphi_operator_create(&op, KRYPHI_COMPLEX, ABSURD[_i], matrix_apply, NULL));
    ASSERT_INVALID(kryphi_operator_create_zero(&op, KRYPHI_REAL, ABSURD[_i]));
    ASSERT_INVALID(kryphi_phi_table(1, ABSURD[_i], f->v, f->w));
    ASSERT_FAILS(f, kryphi_phiv_sum(f->solver, 0, &(const double *){f->v}, ABSURD[_i], &t, &f->w),
                 KRYPHI_INVALID_ARGUMENT, "count");
    ck_assert_int_eq(kryphi_laplace_create(&rule, 9, 0, 0, 1, 1), KRYPHI_OK);
    ASSERT_INVALID(kryphi_laplace_invert(rule, KRYPHI_REAL, reciprocal, &(pole){0}, ABSURD[_i], &t, &t));
    kryphi_laplace_destroy(rule);
    fixture_free(f);
}

START_TEST(a_refused_adoption_leaves_the_object)
{
    kryphi_operator *op = NULL;
    int releases = 0;
    allocation_fail_after(0);
    ck_assert_int_eq(kryphi_operator_create_zero(&op, KRYPHI_REAL, 1), KRYPHI_OUT_OF_MEMORY);
    ck_assert_int_eq(kryphi_operator_create_zero(&op, KRYPHI_REAL, 1), KRYPHI_OK);
    allocation_fail_after(0);
    ck_assert_int_eq(kryphi_operator_adopt(op, count_release, &releases), KRYPHI_OUT_OF_MEMORY);
    ck_assert_int_eq(kryphi_operator_adopt(op, count_release, &releases), KRYPHI_OK);
    kryphi_operator_destroy(op);
    ck_assert_int_eq(releases, 1);
}

START_TEST(a_laplace_rule_survives_any_allocation_and_any_call_failing)
{
    const int K = 20;
    const double values[] = {0, NAN, INFINITY};
    const kryphi_field field = (kryphi_field)_i;
    kryphi_laplace *rule = NULL;
    double f[2] = {1, 7};
    allocation_fail_after(0);
    ck_assert_int_eq(kryphi_laplace_create(&rule, K, 0, 0, 1, 1), KRYPHI_OUT_OF_MEMORY);
    ck_assert_int_eq(kryphi_laplace_create(&rule, K, 0, 0, 1, 1), KRYPHI_OK);
    allocation_fail_after(0);
    ck_assert_int_eq(kryphi_laplace_invert(rule, field, reciprocal, &(pole){0}, 1, f, f), KRYPHI_OUT_OF_MEMORY);
    for (int call = 1; call <= (field == KRYPHI_REAL ? K : 2 * K) + 1; call++)
        for (int k = 0; k < COUNT(values); k++) {
            ck_assert_int_eq(kryphi_laplace_invert(rule, field, reciprocal, &(pole){0, call, values[k]}, 1, f, f),
                             k == 0 ? KRYPHI_CALLBACK_FAILED : KRYPHI_NOT_FINITE);
            ck_assert(f[0] == 1 && f[1] == 7);
        }
    ASSERT_INVALID(kryphi_laplace_g(rule, 1, 1, (double[]){-1, 0}, NULL));
    ck_assert_int_eq(kryphi_laplace_invert(rule, field, reciprocal, &(pole){0}, 1, &(double){1}, f), KRYPHI_OK);
    ck_assert_double_eq_tol(f[0], 1, 1e-6);
    kryphi_laplace_destroy(rule);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_null_operator_is_refused);
    tcase_add_test(tests, a_null_solver_is_refused);
    tcase_add_test(tests, other_null_arguments_are_refused);
    tcase_add_loop_test(tests, an_output_may_cover_any_part_of_an_input_but_none_of_another_output, 1, 4);
    tcase_add_loop_test(tests, a_count_that_no_array_can_have_is_refused, 0, COUNT(ABSURD));
    tcase_add_test(tests, a_refused_adoption_leaves_the_object);
    tcase_add_loop_test(tests, a_laplace_rule_survives_any_allocation_and_any_call_failing, 0, 2);
}
