/* phi_k(T A) v for a stored matrix: the bridge to the library. */
#ifndef APPS_ACTION_H
#define APPS_ACTION_H

#include <kryphi/kryphi.h>

#include "common/failure.h"
#include "csr.h"
#include "vector.h"

typedef struct {
    int order;
    double time[2];
    double rtol, atol;
    int threads;
    size_t budget, memory; /* 0 for the library's default */
    int projection;        /* a kryphi_projection */
    bool quiet;
} action_settings;

typedef struct {
    kryphi_stats stats;
    double seconds;
} action_report;

/* Replaces v with the result, which is complex if the matrix, the time or v is. */
bool action_run(const action_settings *settings, const csr *matrix, vector *v, action_report *report, failure *why);

#endif
