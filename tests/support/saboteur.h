/* Stands between an operator and its callbacks, counts their calls, and spoils one. */
#ifndef TESTS_SABOTEUR_H
#define TESTS_SABOTEUR_H

#include "operator/operator.h"

typedef enum {
    MATVEC,
    SHIFTED_SOLVE,
    MASS_MULTIPLY,
    MASS_SOLVE,
    PREPARE, /* from here on they write no vector */
    MONITOR,
    CALLBACK_COUNT
} callback;

/* The call counts from 1, so 0 spoils none. A value of 0 stands for a failing return. */
typedef struct {
    callback victim;
    size_t call;
    double value;
} plot;

typedef struct {
    kryphi_operator honest;
    plot plan;
    size_t calls[CALLBACK_COUNT];
} saboteur;

/* After the operator has all its callbacks. */
void saboteur_attach(saboteur *s, kryphi_operator *op);

/* Counts from 0 again. */
void saboteur_plan(saboteur *s, plot plan);

int saboteur_monitor(void *user, const kryphi_stats *stats);

/* Steps through every plot against so many calls, from a plot of zeros. Returns false after the last. */
bool plot_next(plot *plan, const size_t calls[CALLBACK_COUNT]);

kryphi_status plot_status(plot plan);

#endif
