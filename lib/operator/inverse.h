/* The user's shifted solves, and the factorisations that they keep. */
#ifndef KRY_INVERSE_H
#define KRY_INVERSE_H

#include "operator/operator.h"

/* (shift - E^-1 M)^-1, for one shift. A complex shift of a real operator acts on two parts, re and im. */
typedef struct {
    kry_call *call;
    kry_factor *factor;
    size_t parts;
    double *scratch;
    double radius, accuracy;
} kry_inverse;

/* What the scratch of a inverse takes from the arena, at most. */
size_t kry_inverse_bytes(const kry_space *space, bool complex_shift);

/* Finds or prepares the factorisation. Its first solve must leave a relative residual of at most accuracy, plus what
 * rounding does to an operator of this radius. The scratch stays taken. */
kryphi_status kry_inverse_open(kry_inverse *r, kry_call *call, double complex shift, double radius, double accuracy);

kryphi_status kry_inverse_apply(kry_inverse *r, const double *const b[], double *const x[]);

/* Releases a factorisation that will not be needed again. Others stay until the next is opened, or they are tidied. */
void kry_inverse_drop(const kry_inverse *r);

/* Releases the factorisations that a later call cannot or will not use, or all of them. No inverse may be open. */
void kry_factors_tidy(kry_call *call);
void kry_factors_release(kry_factors *factors);

#endif
