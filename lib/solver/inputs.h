/* The input vectors of a request: their norms, and the copies that keep them safe. */
#ifndef KRY_INPUTS_H
#define KRY_INPUTS_H

#include "solver/solver.h"

typedef struct {
    double norm[KRYPHI_MAX_ORDER + 1];
    bool copied[KRYPHI_MAX_ORDER + 1];                                   /* on some rank it is an output too */
    size_t bytes;                                                        /* of those copies */
    double *original[KRYPHI_MAX_ORDER + 1], *copy[KRYPHI_MAX_ORDER + 1]; /* where this rank has one */
} kry_inputs;

/* Checks them, with one global sum. inputs is all zeros before. */
kryphi_status kry_inputs_measure(kry_call *call, kry_request *request, kry_inputs *inputs);

/* Has the request read copies of those that are outputs too, which put them back after a failure. */
void kry_inputs_protect(kry_call *call, kry_request *request, kry_inputs *inputs);
void kry_inputs_restore(const kry_call *call, const kry_inputs *inputs);

/* Has it read rescaled copies of tiny and vast ones, and leaves this many bytes of the arena. */
kryphi_status kry_inputs_rescale(kry_call *call, kry_request *request, kry_inputs *inputs, size_t spare);

#endif
