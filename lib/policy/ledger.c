#include "policy/ledger.h"

#include "policy/thresholds.h"

/* The matvecs of diffusion at rtol 1e-8 over the root of |Z|, and the passes of the sweeps beside each. With a mass
 * matrix a matvec holds a product and an easy solve too. */
static const double STEPS_PER_ROOT = 4.4, STEP_SWEEPS = 5, MASS_PASSES = 36;

/* What shift-and-invert counts in an action and in a survey, and the passes of Arnoldi beside each solve. */
static const double ACTION_SOLVES = 15, SURVEY_SOLVES = 115, FACTORISATIONS = 5, SOLVE_SWEEPS = 30;

/* No clock tells what the user's solves cost. They are taken for those of a direct solver on a plane grid. */
kry_ledger kry_ledger_open(kry_ledger_kind kind)
{
    const double n = (double)kry_max(kind.dimension, 2), matvec = kry_callback_passes(1, kind.costly, 0);
    kry_ledger l = {.matvec = matvec + (kind.has_mass ? MASS_PASSES : 0),
                    .solve = matvec * KRY_SOLVE_PER_BIT * log2(n),
                    .factorisation = matvec * KRY_FACTORISATION_PER_ROOT * sqrt(n),
                    .least = INFINITY};
    l.rate = STEPS_PER_ROOT * (l.matvec + STEP_SWEEPS);
    l.by_solves = ACTION_SOLVES * (l.solve + SOLVE_SWEEPS);
    l.outlay = SURVEY_SOLVES * (l.solve + SOLVE_SWEEPS) + FACTORISATIONS * l.factorisation;
    l.outlay /= kind.constant ? KRY_EXPECTED_ACTIONS : 1;
    return l;
}

double kry_ledger_limit(const kry_ledger *ledger)
{
    return fmax(pow((ledger->by_solves + ledger->outlay) / ledger->rate, 2), KRY_LEAST_STIFFNESS);
}

static double passes(const kry_ledger *l, kry_work work)
{
    return (double)work.matvecs * l->matvec + (double)work.solves * l->solve +
           (double)work.factorisations * l->factorisation + (double)work.streams;
}

/* A mild action is mostly fixed work, and says nothing of the rate. */
void kry_ledger_enter_matvecs(kry_ledger *ledger, kry_work work, double norm)
{
    if (norm < KRY_LEAST_STIFFNESS)
        return;
    ledger->rate = passes(ledger, work) / sqrt(norm);
    ledger->outlay = fmax(0, ledger->outlay - fmax(0, passes(ledger, work) - ledger->by_solves));
}

/* The first actions of a time step each factorise, and later ones do only if the step changes. The least of several
 * tells which it is. */
void kry_ledger_enter_solves(kry_ledger *ledger, kry_work work)
{
    ledger->outlay = 0;
    ledger->least = fmin(ledger->least, passes(ledger, work));
    if (++ledger->actions < KRY_EXPECTED_ACTIONS)
        return;
    ledger->by_solves = ledger->least;
    ledger->least = INFINITY;
    ledger->actions = 0;
}

/* Solves get another try at four times the norm. */
void kry_ledger_enter_refusal(kry_ledger *ledger, double norm)
{
    ledger->by_solves = fmax(ledger->by_solves, 2 * ledger->rate * sqrt(norm));
}
