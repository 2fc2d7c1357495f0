/* phi_k as the inverse Laplace transform of 1 / (z^k (z - lambda)) at t = 1: one rule for a scalar anywhere in the
 * plane, and one for a matrix with its field of values in a sector. Orders run from 0 to KRYPHI_MAX_ORDER. */
#ifndef KRY_PHI_H
#define KRY_PHI_H

#include "core/wide.h"

enum {
    KRY_PHI_NODES = 48,      /* the fewest, in steps of 8, that leave only rounding on the disc at every order */
    KRY_SECTOR_CAPACITY = 65 /* K up to 64 */
};

/* The upper half of a rule for the disc |z| < order. The weights include e^node node^-order, and count each conjugate
 * pair twice. The parts are kept apart for SIMD. */
typedef struct {
    int order;
    double node_re[KRY_PHI_NODES], node_im[KRY_PHI_NODES];
    double weight_re[KRY_PHI_NODES], weight_im[KRY_PHI_NODES];
} kry_phi_rule;

void kry_phi_rule_init(kry_phi_rule *rule, int k);

/* phi_k(z) for any finite z. */
kry_wide_complex kry_phi_by_rule(const kry_phi_rule *rule, double complex z);

/* The same at a single z, with a rule made only if z needs one. */
kry_wide_complex kry_phi_once(int k, double complex z);

/* e^-shift phi_k(z) in doubles, which is several times quicker, for the eigenvalues of a matrix. |z| is below 1e150,
 * and neither e^(z - shift) nor, unless k is 0, e^-shift overflows. */
double complex kry_phi_scaled(const kry_phi_rule *rule, double complex z, double shift);

/* An upper bound on log |phi_order(z)| for Re z <= x, close to it on the real axis. */
double kry_log_phi_bound(int order, double x);

/* The upper half, l = 0..K, of a rule for shifted solves. node[0] is real, and point -l is the conjugate of point l:
 *
 *     phi_k(gamma + lambda) ~ e^gamma sum over l = -K..K of weight_l (gamma + node_l)^-k / (node_l - lambda). */
typedef struct {
    size_t count; /* K + 1 */
    double complex node[KRY_SECTOR_CAPACITY];
    double complex weight[KRY_SECTOR_CAPACITY];
} kry_sector_rule;

/* A rule for all lambda with |arg(-lambda)| <= 30 degrees, with an error of about 1e-15 phi_k(gamma). It serves this k
 * and this gamma, which must be at least 0 unless k is 0. */
void kry_sector_rule_init(kry_sector_rule *rule, int k, double gamma);

/* The rule of Lopez-Fernandez (2008) with alpha = 0.7, d = 0.6 and t0 = Lambda = 1, for 1 <= K < KRY_SECTOR_CAPACITY. A
 * precision of 0 gives the parameters of its Theorem 1. */
void kry_sector_rule_init_fixed(kry_sector_rule *rule, int K, double precision);

#endif
