/* The callbacks of the operator and the solver fail at every call of a fixed step. */
#include "integrator/model.h"
#include "support/saboteur.h"

static const struct {
    const char *method;
    int form;
    kryphi_backend backend;
} ROUTES[] = {{"rk2", MASS, KRYPHI_BACKEND_KRYLOV},
              {"exprb32", MASS | DERIVATIVES, KRYPHI_BACKEND_KRYLOV},
              {"exprb32", MASS, KRYPHI_BACKEND_KRYLOV},
              {"rk2", MASS | SOLVES, KRYPHI_BACKEND_SHIFT_INVERT},
              {"rk2", SOLVES, KRYPHI_BACKEND_CONTOUR}};

static const double STEP = 0.01, ACCURACY = 1e-5;

static void rewind_model(model *m, saboteur *s, plot plan)
{
    model_solution(m, 0, m->w);
    ASSERT_DONE(m->it, kryphi_integrator_set_state(m->it, 0, m->w));
    saboteur_plan(s, plan);
}

static void survive(model *m, plot plan)
{
    const kryphi_status status = kryphi_integrator_step(m->it);
    const char *message = kryphi_integrator_message(m->it);
    ck_assert_msg(status == plot_status(plan) && *message, "callback %d, call %zu, value %g: status %d, %s",
                  plan.victim, plan.call, plan.value, status, message);
    ck_assert(kryphi_integrator_time(m->it) == 0 && model_error(m) == 0);
    ck_assert_double_lt(model_advance(m, STEP), ACCURACY);
}

START_TEST(a_failed_step_keeps_the_state_and_can_be_taken_again)
{
    model *m = model_in_form(MILD, ROUTES[_i].form, ROUTES[_i].method, 0);
    saboteur s;
    saboteur_attach(&s, m->op);
    kryphi_solver_set_backend(kryphi_integrator_solver(m->it), ROUTES[_i].backend);
    kryphi_solver_set_monitor(kryphi_integrator_solver(m->it), saboteur_monitor, &s);
    ASSERT_DONE(m->it, kryphi_integrator_set_action_tolerance(m->it, 1e-6, 0));
    ASSERT_DONE(m->it, kryphi_integrator_set_step(m->it, STEP));
    for (int run = 0; run < 3; run++) { /* until the solver has learnt all that it keeps */
        rewind_model(m, &s, (plot){0});
        model_advance(m, STEP);
    }
    const saboteur clean = s;
    ck_assert_uint_gt(clean.calls[MONITOR], 0);
    for (plot plan = {0}; plot_next(&plan, clean.calls);) {
        rewind_model(m, &s, plan);
        survive(m, plan);
    }
    model_free(m);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_failed_step_keeps_the_state_and_can_be_taken_again, 0, COUNT(ROUTES));
}
