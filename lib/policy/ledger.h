/* The choice between matvecs and shifted solves, by the work of each in passes over a vector.
 *
 * Matvecs cost a rate times the root of |Z|. Solves cost the same at any |Z|, after a survey and factorisations that a
 * constant operator pays for once. That outlay is made once matvecs have wasted one action's share of it. */
#ifndef KRY_LEDGER_H
#define KRY_LEDGER_H

#include "policy/cost.h"

typedef struct {
    size_t dimension;
    bool costly, has_mass, constant;
} kry_ledger_kind;

typedef struct {
    size_t matvecs, solves, factorisations, streams;
} kry_work;

typedef struct {
    double matvec, solve, factorisation; /* the work of each */
    double rate;
    double by_solves, outlay; /* for each action, and what is still to be paid before the first */
    double least;             /* among the latest actions by solves, */
    size_t actions;           /* which are this many */
    size_t epoch;             /* for the owner, to tell what it holds for */
} kry_ledger;

/* What is expected before any action. */
kry_ledger kry_ledger_open(kry_ledger_kind kind);

/* The |Z| from which solves are the less work. */
double kry_ledger_limit(const kry_ledger *ledger);

/* Takes in an action: by matvecs at this |Z|, by solves, or by matvecs after solves have refused. */
void kry_ledger_enter_matvecs(kry_ledger *ledger, kry_work work, double norm);
void kry_ledger_enter_solves(kry_ledger *ledger, kry_work work);
void kry_ledger_enter_refusal(kry_ledger *ledger, double norm);

#endif
