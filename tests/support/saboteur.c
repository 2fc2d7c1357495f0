#include "support/saboteur.h"

#include <string.h>

static int spoil(saboteur *s, callback which, double *y)
{
    if (++s->calls[which] != s->plan.call || which != s->plan.victim)
        return 0;
    if (y)
        y[s->honest.n / 2] = s->plan.value;
    return s->plan.value == 0;
}

static int matvec(void *user, const double *x, double *y)
{
    saboteur *s = user;
    return s->honest.matvec(s->honest.user, x, y) || spoil(s, MATVEC, y);
}

static int multiply_mass(void *user, const double *x, double *y)
{
    saboteur *s = user;
    return s->honest.mass.multiply(s->honest.mass.user, x, y) || spoil(s, MASS_MULTIPLY, y);
}

static int solve_mass(void *user, const double *x, double *y)
{
    saboteur *s = user;
    return s->honest.mass.solve(s->honest.mass.user, x, y) || spoil(s, MASS_SOLVE, y);
}

static int prepare(void *user, const double shift[2], void **factor)
{
    saboteur *s = user;
    return spoil(s, PREPARE, NULL) || s->honest.solves.prepare(s->honest.solves.user, shift, factor);
}

static int solve(void *user, void *factor, const double *b, double *x)
{
    saboteur *s = user;
    return s->honest.solves.solve(s->honest.solves.user, factor, b, x) || spoil(s, SHIFTED_SOLVE, x);
}

static void release(void *user, void *factor)
{
    const saboteur *s = user;
    s->honest.solves.release(s->honest.solves.user, factor);
}

int saboteur_monitor(void *user, const kryphi_stats *stats)
{
    (void)stats;
    return spoil(user, MONITOR, NULL);
}

void saboteur_attach(saboteur *s, kryphi_operator *op)
{
    *s = (saboteur){.honest = *op};
    op->matvec = matvec;
    op->user = s;
    if (op->solves.solve)
        kryphi_operator_set_solve(op, op->solves.shifts, prepare, solve, release, s);
    if (op->mass.solve)
        kryphi_operator_set_mass(op, multiply_mass, solve_mass, s);
}

void saboteur_plan(saboteur *s, plot plan)
{
    s->plan = plan;
    memset(s->calls, 0, sizeof s->calls);
}

bool plot_next(plot *plan, const size_t calls[CALLBACK_COUNT])
{
    if (plan->call > 0 && plan->victim < PREPARE && !isinf(plan->value)) {
        plan->value = plan->value == 0 ? NAN : INFINITY;
        return true;
    }
    *plan = (plot){plan->victim, plan->call + 1, 0};
    while (plan->victim < CALLBACK_COUNT && plan->call > calls[plan->victim])
        *plan = (plot){(callback)(plan->victim + 1), 1, 0};
    return plan->victim < CALLBACK_COUNT;
}

kryphi_status plot_status(plot plan)
{
    return plan.victim == MONITOR ? KRYPHI_CANCELLED : plan.value == 0 ? KRYPHI_CALLBACK_FAILED : KRYPHI_NOT_FINITE;
}
