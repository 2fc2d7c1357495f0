/* A sum of phi-functions as a single one of an augmented matrix, after Sidje (1998) and Al-Mohy and Higham (2011). With
 * q = first and eta = the largest |b_k| after b_q,
 *
 *     u(s) = the top of s^q phi_q(s Z') (b_q, eta e_1),     Z' = [ Z   (b_q+1 ... b_last) / eta ]
 *                                                                [ 0   the subdiagonal of ones  ].
 *
 * So every vector has a top of length n, and a few augmented components, "aug" in names, which stay outside lib/vector.
 * A single phi-function has none. From a later origin the same holds with q = 0, the state there for b_0, and the
 * augmented components moved on. */
#ifndef KRY_AUGMENTED_H
#define KRY_AUGMENTED_H

#include "problem/problem.h"

typedef struct {
    double factor;
    double complex phase;
    double least_component, precision; /* these three are the problem's */
    bool lenient;
    int order;
    size_t augmented;                        /* how many components are added */
    const double *column[KRYPHI_MAX_ORDER];  /* the added columns of B' = Z' / phase, */
    double complex weight[KRYPHI_MAX_ORDER]; /* each times its weight */

    /* The start is unit * (lead_weight * lead, aug), with the bracket of norm about 1. */
    kry_wide unit;
    const double *lead;
    double lead_weight;
    double complex aug[KRYPHI_MAX_ORDER];
} kry_system;

void kry_system_begin(kry_system *system, const kry_problem *problem);

/* Starts again from u(origin) = weight * state, for a state of this norm. */
void kry_system_resume(kry_system *system, const kry_problem *problem, double origin, const double *state,
                       kry_wide weight, double norm);

/* For a vector with these augmented components: the weights of the columns in the top of B' times it, and the augmented
 * components of that product. */
void kry_system_couple(const kry_system *system, const double complex aug[], double complex weights[],
                       double complex next_aug[]);

#endif
