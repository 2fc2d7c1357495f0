#include "integrator/model.h"

static double error_with(model_kind kind, int form, const char *method, int steps)
{
    model *m = model_in_form(kind, form, method, 0);
    ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, 1.0 / steps));
    const double error = model_advance(m, 1);
    model_free(m);
    return error;
}

/* The leading term in the error of exprb32 is so small here that the next one shows until the steps are short. */
static double order_with(model_kind kind, int form, const char *method)
{
    const int steps = strcmp(method, "exprb32") != 0 ? 24 : kind == MILD ? 384 : 96;
    return log2(error_with(kind, form, method, steps) / error_with(kind, form, method, 2 * steps));
}

/* The steps are long enough for |hA| >= 20 in the stiff problems, and for errors far above rounding. There the
 * multistep methods near their order from above, as in the paper. */
START_TEST(every_method_has_its_order_on_every_problem)
{
    const kryphi_integrator_method *method = kryphi_integrator_method_at((size_t)_i / MODEL_COUNT);
    const model_kind kind = (model_kind)(_i % MODEL_COUNT);
    const double order = order_with(kind, 0, method->name);
    const double least = kind == MILD ? method->order - 0.1 : method->stiff_order - 0.25;
    const double most = method->order + (kind == MILD ? 0.1 : 0.7);
    ck_assert_msg(order > least && order < most, "%s shows order %.2f", method->name, order);
}

START_TEST(rosenbrock_methods_have_their_order_however_they_get_their_derivatives)
{
    const char *const names[] = {"exprb2", "exprb32", "exprb43", "epirk4s3a"};
    const int forms[] = {DERIVATIVES, DERIVATIVES | WHOLE, WHOLE};
    const kryphi_integrator_method *method = kryphi_integrator_method_named(names[_i / COUNT(forms)]);
    const int form = forms[_i % COUNT(forms)];
    const double order = order_with(HEAT, form, method->name);
    ck_assert_msg(fabs(order - method->order) < 0.3, "%s shows order %.2f", method->name, order);
}

/* With differences, a product with the Jacobian is one evaluation, or two at a tight tolerance. */
START_TEST(a_rosenbrock_step_costs_the_stated_actions_and_evaluations)
{
    const char *const names[] = {"exprb2", "exprb32", "exprb43", "epirk4s3a"};
    const size_t actions[] = {1, 2, 4, 3}, stages = (size_t)kryphi_integrator_method_named(names[_i])->stages;
    for (int form = 0; form <= DERIVATIVES; form++) {
        model *m = model_in_form(HEAT, form, names[_i], 0);
        ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, 0.125));
        model_advance(m, 0.5);
        ck_assert_uint_eq(m->stats->actions, 4 * actions[_i]);
        ck_assert_uint_eq(m->stats->evaluations, m->evaluations);
        ck_assert_uint_eq(m->trends, form ? 4 : 0);
        ck_assert_uint_eq(m->products, form ? m->stats->matvecs - 4 : 0);
        ck_assert(form ? m->evaluations == 4 * stages : m->evaluations <= 2 * m->stats->matvecs + 4 * (stages + 2));
        model_free(m);
    }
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

static double phi_at(int k, double z)
{
    double value = exp(z);
    for (int j = 0; j < k; j++)
        value = (value - 1 / tgamma(j + 1)) / z;
    return value;
}

static double phi(int k, double c)
{
    return phi_at(k, c * H * LAMBDA);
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

static double whole(double t, double u)
{
    return LAMBDA * u + sin(3 * t + u) + u * u;
}

/* The formulas of Hochbruck, Ostermann and Schweitzer, and of Rainwater and Tokman, with E the step of exprb2. */
START_TEST(a_rosenbrock_step_is_that_of_the_published_formulas)
{
    const double F = whole(0, START), J = LAMBDA + cos(START) + 2 * START, g = 3 * cos(START);
    const double c[] = {1. / 2, 2. / 3, 1}, p3 = H * phi_at(3, H * J), p4 = H * phi_at(4, H * J);
    double E[3], D[3];
    for (int j = 0; j < 3; j++) {
        const double t = c[j] * H;
        E[j] = START + t * phi_at(1, t * J) * F + t * t * phi_at(2, t * J) * g;
        D[j] = whole(t, E[j]) - F - J * (E[j] - START) - t * g;
    }
    const double U3 = E[2] + H * phi_at(1, H * J) * D[0], D3 = whole(H, U3) - F - J * (U3 - START) - H * g;
    const char *const names[] = {"exprb2", "exprb32", "exprb43", "epirk4s3a"};
    const double corrections[] = {0, 2 * p3 * D[2], p3 * (16 * D[0] - 2 * D3) + p4 * (12 * D3 - 48 * D[0]),
                                  p3 * (32 * D[0] - 13.5 * D[1]) + p4 * (81 * D[1] - 144 * D[0])};
    scalar_model s = {.lambda = LAMBDA};
    scalar_begin(&s, wavy, names[_i], H, START);
    ASSERT_DONE(s.it, kryphi_integrator_step(s.it));
    ck_assert_double_eq_tol(*kryphi_integrator_state(s.it), E[2] + corrections[_i], 1e-10);
    scalar_end(&s);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, rosenbrock_methods_have_their_order_however_they_get_their_derivatives, 0, 12);
    tcase_add_loop_test(tests, a_rosenbrock_step_costs_the_stated_actions_and_evaluations, 0, 4);
    tcase_add_loop_test(tests, a_rosenbrock_step_is_that_of_the_published_formulas, 0, 4);
    tcase_add_loop_test(tests, every_method_has_its_order_on_every_problem, 0, METHOD_COUNT * MODEL_COUNT);
    tcase_add_test(tests, the_list_has_each_method_once);
    tcase_add_loop_test(tests, a_step_costs_the_stated_actions_and_evaluations, 0, COUNT(costs));
    tcase_add_test(tests, a_step_is_that_of_the_published_tableau);
}
