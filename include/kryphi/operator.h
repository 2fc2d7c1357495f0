/* A linear operator A = scale * M, known only through a callback that applies M. */
#ifndef KRYPHI_OPERATOR_H
#define KRYPHI_OPERATOR_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A vector of length n is n doubles if real, and 2n if complex: re, im, re, im, as double complex lays them out. */
typedef enum {
    KRYPHI_REAL = 0,
    KRYPHI_COMPLEX = 1
} kryphi_field;

/* Writes all of y = M x and returns 0, or returns anything else to fail the call. x and y never overlap, and are valid
 * only until it returns. M must be linear and stay the same during one call into Kryphi. It may change between calls.
 */
typedef int (*kryphi_matvec_fn)(void *user, const double *x, double *y);

typedef struct kryphi_operator kryphi_operator;

/* Makes an operator on vectors of length n, which may be 0. user is handed to matvec and stays the caller's.
 * On failure *op is NULL: KRYPHI_INVALID_ARGUMENT or KRYPHI_OUT_OF_MEMORY. */
KRYPHI_API kryphi_status kryphi_operator_create(kryphi_operator **op, kryphi_field field, size_t n,
                                                kryphi_matvec_fn matvec, void *user);

/* Declares that M, the callback without the scale, is Hermitian (symmetric if real). Optional: symmetry is noticed
 * anyway. An action that finds the declaration false returns KRYPHI_NOT_HERMITIAN. */
KRYPHI_API kryphi_status kryphi_operator_set_hermitian(kryphi_operator *op, bool hermitian);

/* Sets the scale, 1 at first. A Schroedinger code passes its Hamiltonian as M, with the scale -i.
 * KRYPHI_NOT_FINITE for NaN or Inf; KRYPHI_INVALID_ARGUMENT if the field is real and im is not 0. */
KRYPHI_API kryphi_status kryphi_operator_set_scale(kryphi_operator *op, double re, double im);

/* A hint that one matvec costs far more than a pass over a vector, as with a dense or FFT-based operator. Solvers then
 * spend memory and inner products to save matvecs. */
KRYPHI_API kryphi_status kryphi_operator_set_costly(kryphi_operator *op, bool costly);

/* Frees the operator, which no solver may use afterwards. Accepts NULL. */
KRYPHI_API void kryphi_operator_destroy(kryphi_operator *op);

#ifdef __cplusplus
}
#endif

#endif
