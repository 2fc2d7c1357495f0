#include "integrator/model.h"

static double error_with(model_kind kind, const char *method, int steps)
{
    model *m = model_new(kind, method, 1.0 / steps);
    const double error = model_advance(m, 1);
    model_free(m);
    return error;
}

/* The steps are long enough for |hA| >= 64 in the stiff problems, and for errors far above rounding. There the
 * multistep methods near their order from above, as in the paper. */
START_TEST(every_method_has_its_order_on_every_problem)
{
    const kryphi_integrator_method *method = kryphi_integrator_method_at((size_t)_i / MODEL_COUNT);
    const model_kind kind = (model_kind)(_i % MODEL_COUNT);
    const double order = log2(error_with(kind, method->name, 24) / error_with(kind, method->name, 48));
    const double least = kind == MILD ? method->order - 0.1 : method->stiff_order - 0.25;
    const double most = method->order + (kind == MILD && !method->rosenbrock ? 0.1 : 0.7);
    ck_assert_msg(order > least && order < most, "%s shows order %.2f", method->name, order);
}

START_TEST(the_list_has_each_method_once)
{
    for (size_t i = 0; i < METHOD_COUNT; i++)
        ck_assert_ptr_eq(kryphi_integrator_method_named(kryphi_integrator_method_at(i)->name),
                         kryphi_integrator_method_at(i));
    ck_assert_ptr_null(kryphi_integrator_method_at(METHOD_COUNT));
    ck_assert_ptr_null(kryphi_integrator_method_named("rk5"));
    ck_assert_ptr_null(kryphi_integrator_method_named(NULL));
}

static const struct {
    const char *name;
    int order;
    size_t actions;
} costs[] = {{"ms1", 1, 1},    {"ms2", 2, 1},      {"ms3", 3, 1},      {"ms4", 4, 1},
                         {"rk1", 1, 1},    {"rk2", 2, 2},      {"rk3", 3, 3},      {"rk4", 4, 5},
                         {"etdrk4", 4, 4}, {"krogstad", 4, 4}, {"exprk4s6", 4, 4}, {"exprk5s10", 5, 5}};

START_TEST(a_step_costs_the_stated_actions_and_evaluations)
{
    const kryphi_integrator_method *method = kryphi_integrator_method_named(costs[_i].name);
    model *m = model_new(HEAT, method->name, 0.125);
    ck_assert_int_eq(method->order, costs[_i].order);
    model_advance(m, 0.5);
    const kryphi_step_stats before = *m->stats;
    ASSERT_DONE(m->it, kryphi_integrator_step(m->it));
    ck_assert_uint_eq(m->stats->actions - before.actions, costs[_i].actions);
    ck_assert_uint_eq(m->stats->evaluations - before.evaluations, (size_t)method->stages);
    ck_assert_uint_gt(m->stats->reductions, before.reductions);
    ck_assert_uint_eq(m->stats->steps, 5);
    ck_assert_uint_eq(m->stats->evaluations, m->evaluations);
    ck_assert_uint_eq(m->stats->matvecs, m->matvecs);
    model_free(m);
}

/* The tables rearrange the published tableaus, so one scalar step is compared with those as printed. */
static const double LAMBDA = -7, H = 0.5, START = 0.8;

typedef struct {
    const char *name;
    int stages;
    double c[6], a[6][5]; /* the row after the last stage is b */
} tableau;

static double phi(int k, double c)
{
    const double z = c * H * LAMBDA;
    double value = exp(z);
    for (int j = 0; j < k; j++)
        value = (value - 1 / tgamma(j + 1)) / z;
    return value;
}

static int wavy(void *user, double t, const double *u, double *f)
{
    (void)user;
    *f = sin(3 * t + *u) + *u * *u;
    return 0;
}

static double step_by_tableau(const tableau *method)
{
    double slopes[5] = {0}, u = START;
    for (int i = 1; i <= method->stages; i++) {
        wavy(NULL, method->c[i - 1] * H, &u, &slopes[i - 1]);
        u = phi(0, method->c[i]) * START;
        for (int j = 0; j < i; j++)
            u += H * method->a[i][j] * slopes[j];
    }
    return u;
}

START_TEST(a_step_is_that_of_the_published_tableau)
{
    const double p1 = phi(1, 1), p2 = phi(2, 1), p3 = phi(3, 1), q1 = phi(1, 0.5), q2 = phi(2, 0.5);
    const double a32 = 4 * phi(2, 2. / 3) / 3, a52 = q2 / 2 - p3 + p2 / 4 - phi(3, 0.5) / 2, a54 = q2 / 4 - a52;
    const double b1 = p1 - 3 * p2 + 4 * p3, b2 = 2 * p2 - 4 * p3, b4 = 4 * p3 - p2;
    /* clang-format off */
    const tableau published[] = {
        {"rk1", 1, {0, 1}, {{0}, {p1}}},
        {"rk2", 2, {0, 0.5, 1}, {{0}, {q1 / 2}, {0, p1}}},
        {"rk3", 3, {0, 1. / 3, 2. / 3, 1},
         {{0}, {phi(1, 1. / 3) / 3}, {2 * phi(1, 2. / 3) / 3 - a32, a32}, {p1 - 1.5 * p2, 0, 1.5 * p2}}},
        {"rk4", 5, {0, 0.5, 0.5, 1, 0.5, 1},
         {{0}, {q1 / 2}, {q1 / 2 - q2, q2}, {p1 - 2 * p2, p2, p2}, {q1 / 2 - 2 * a52 - a54, a52, a52, a54},
          {b1, 0, 0, b4, 2 * b2}}},
        {"etdrk4", 4, {0, 0.5, 0.5, 1, 1},
         {{0}, {q1 / 2}, {0, q1 / 2}, {q1 * (phi(0, 0.5) - 1) / 2, 0, q1}, {b1, b2, b2, b4}}},
        {"krogstad", 4, {0, 0.5, 0.5, 1, 1},
         {{0}, {q1 / 2}, {q1 / 2 - q2, q2}, {p1 - 2 * p2, 0, 2 * p2}, {b1, b2, b2, b4}}},
    };
    /* clang-format on */
    for (int i = 0; i < COUNT(published); i++) {
        scalar_model s = {.lambda = LAMBDA};
        scalar_begin(&s, wavy, published[i].name, H, START);
        ASSERT_DONE(s.it, kryphi_integrator_step(s.it));
        ck_assert_double_eq_tol(*kryphi_integrator_state(s.it), step_by_tableau(&published[i]), 1e-12);
        scalar_end(&s);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_method_has_its_order_on_every_problem, 0, METHOD_COUNT * MODEL_COUNT);
    tcase_add_test(tests, the_list_has_each_method_once);
    tcase_add_loop_test(tests, a_step_costs_the_stated_actions_and_evaluations, 0, COUNT(costs));
    tcase_add_test(tests, a_step_is_that_of_the_published_tableau);
}
