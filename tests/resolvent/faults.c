/* Solves that fail, are singular, or solve the wrong system. */
#include "support/fixture.h"
#include "support/solves.h"

typedef enum {
    PREPARE_FAILS,
    SOLVE_FAILS,
    SINGULAR,
    WRONG_SIGN
} fault;

static band_solves solves;
static fault kind;
static size_t spoiled_call;

static int prepare(void *user, const double shift[2], void **factor)
{
    if (kind == PREPARE_FAILS && solves.prepared + 1 == spoiled_call)
        return ++solves.prepared > 0;
    return band_prepare(user, shift, factor);
}

static int solve(void *user, void *factor, const double *b, double *x)
{
    band_solve(user, factor, b, x);
    for (size_t i = 0; kind == WRONG_SIGN && i < solves.a->n; i++)
        x[i] = -x[i];
    if (kind == SINGULAR && solves.solved == spoiled_call)
        x[0] = INFINITY;
    return kind == SOLVE_FAILS && solves.solved == spoiled_call;
}

static fixture *faulty(kryphi_backend backend, fault chosen)
{
    fixture *f = fixture_new(diffusion(100, 0), NULL);
    solves = (band_solves){.a = &f->a};
    kind = chosen;
    spoiled_call = 0;
    kryphi_operator_set_solve(f->op, KRYPHI_COMPLEX, prepare, solve, band_release, &solves);
    kryphi_solver_set_backend(f->solver, backend);
    return f;
}

START_TEST(any_call_may_fail)
{
    static const char *const words[] = {"prepare callback returned 1", "solve callback returned 1", "singular"};
    fixture *f = faulty(_i % 2 ? KRYPHI_BACKEND_CONTOUR : KRYPHI_BACKEND_SHIFT_INVERT, (fault)(_i / 2));
    const size_t *counter = kind == PREPARE_FAILS ? &solves.prepared : &solves.solved;
    fixture_phiv(f, 1, 50);
    for (size_t call = *counter; call > 0; call--) {
        spoiled_call = *counter + call;
        memcpy(f->w, f->v, fixture_vector_bytes(f));
        ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 50, f->w, f->w),
                     kind == SINGULAR ? KRYPHI_NOT_FINITE : KRYPHI_CALLBACK_FAILED, words[kind]);
        ck_assert_mem_eq(f->w, f->v, fixture_vector_bytes(f));
        ck_assert_uint_eq(solves.alive, 0);
    }
    fixture_phiv(f, 1, 50);
    fixture_free(f);
}

START_TEST(a_solve_of_the_wrong_system_is_caught)
{
    fixture *f = faulty(_i % 2 ? KRYPHI_BACKEND_CONTOUR : KRYPHI_BACKEND_SHIFT_INVERT, WRONG_SIGN);
    const double h = _i >= 2 ? 1 : 50; /* the first needs no survey by solves */
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, h, f->v, f->w), KRYPHI_INACCURATE, "(shift E - M) x = b");
    fixture_free(f);
}

START_TEST(a_backend_names_the_solves_that_it_lacks)
{
    fixture *f = faulty(KRYPHI_BACKEND_CONTOUR, SOLVE_FAILS);
    kryphi_operator_set_solve(f->op, KRYPHI_REAL, band_prepare, band_solve, band_release, &solves);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 50, f->v, f->w), KRYPHI_INVALID_ARGUMENT, "complex shifts");
    kryphi_solver_set_backend(f->solver, KRYPHI_BACKEND_SHIFT_INVERT);
    fixture_phiv(f, 1, 50);
    kryphi_operator_set_solve(f->op, KRYPHI_REAL, NULL, NULL, NULL, NULL);
    ASSERT_FAILS(f, kryphi_phiv(f->solver, 1, 50, f->v, f->w), KRYPHI_INVALID_ARGUMENT, "kryphi_operator_set_solve");

    ck_assert_int_eq(kryphi_operator_set_solve(f->op, KRYPHI_REAL, band_prepare, NULL, NULL, NULL),
                     KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_mass(f->op, matrix_apply, NULL, NULL), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_sector(f->op, NAN, 0), KRYPHI_INVALID_ARGUMENT);
    ck_assert_int_eq(kryphi_operator_set_sector(f->op, 0, 2), KRYPHI_INVALID_ARGUMENT);
    ASSERT_FAILS(f, kryphi_solver_set_backend(f->solver, (kryphi_backend)4), KRYPHI_INVALID_ARGUMENT, "backend");
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_call_may_fail, 0, 6);
    tcase_add_loop_test(tests, a_solve_of_the_wrong_system_is_caught, 0, 4);
    tcase_add_test(tests, a_backend_names_the_solves_that_it_lacks);
}
