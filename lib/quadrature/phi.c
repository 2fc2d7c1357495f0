/* phi_k on the whole plane, by the quadrature of Lopez-Fernandez (2008). In the disc |z| < k its closed form cancels,
 * and the quadrature takes over, on a hyperbola that passes to the right of the disc. Beyond the disc the terms of the
 * closed form decrease, so it is stable. */
#include "quadrature/phi.h"

#include <stdbool.h>

#include "quadrature/hyperbola.h"

/* The hyperbola crosses the real axis at VERTEX_SLOPE k + VERTEX_OFFSET. Nearer to the disc it needs more nodes;
 * further from the saddle point of e^z z^-k its terms cancel. A search over k <= 32 gave these values, for which the
 * rule's own error is 1e-16 and the moduli of its terms add up to at most 8 times their sum. */
static const double ALPHA = 0.7;
static const double VERTEX_SLOPE = 1.3;
static const double VERTEX_OFFSET = 3;

/* The rule ends this far to the left of the vertex, where e^z has fallen to eps / 50. */
static const double DEPTH = 40;

/* Below this modulus, z to the power of any order is in range. */
static const double LARGEST_BASE = 1e9;

/* Independent partial sums, which a compiler may keep in SIMD registers without reordering any addition. */
enum {
    LANES = 4
};
_Static_assert(KRY_PHI_NODES % LANES == 0, "the lanes must share the nodes equally");

void kry_phi_rule_init(kry_phi_rule *rule, int k)
{
    const double mu = (VERTEX_SLOPE * k + VERTEX_OFFSET) / (1 - sin(ALPHA));
    const kry_hyperbola_frame frame =
        kry_hyperbola_prepare((kry_hyperbola){ALPHA, mu, acosh(1 + DEPTH / (mu * sin(ALPHA))) / (KRY_PHI_NODES - 1)});
    rule->order = k;
    for (int l = 0; l < KRY_PHI_NODES; l++) {
        const kry_hyperbola_point point = kry_hyperbola_at_unit_time(&frame, l);
        const double complex weight = (l > 0 ? 2 : 1) * point.weight * kry_inverse_power(point.node, k);
        rule->node_re[l] = point.node.re.high;
        rule->node_im[l] = point.node.im.high;
        rule->weight_re[l] = creal(weight);
        rule->weight_im[l] = cimag(weight);
    }
}

static double total(const double lanes[LANES])
{
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

/* With u = Re node - z and b = Im node, a conjugate pair adds (u Re weight + b Im weight) / (u^2 + b^2). */
static double real_sum(const kry_phi_rule *rule, double z)
{
    double sum[LANES] = {0};
    for (int first = 0; first < KRY_PHI_NODES; first += LANES)
        for (int lane = 0; lane < LANES; lane++) {
            const int l = first + lane;
            const double u = rule->node_re[l] - z, b = rule->node_im[l];
            sum[lane] += (u * rule->weight_re[l] + b * rule->weight_im[l]) / (u * u + b * b);
        }
    return total(sum);
}

/* The same with u = x + iy. The factored b^2 - y^2 does not cancel when z is level with a node. */
static double complex complex_sum(const kry_phi_rule *rule, double complex z)
{
    const double y = -cimag(z);
    double re[LANES] = {0}, im[LANES] = {0};
    for (int first = 0; first < KRY_PHI_NODES; first += LANES)
        for (int lane = 0; lane < LANES; lane++) {
            const int l = first + lane;
            const double x = rule->node_re[l] - creal(z), b = rule->node_im[l];
            const double top_re = x * rule->weight_re[l] + b * rule->weight_im[l], top_im = y * rule->weight_re[l];
            const double bottom_re = x * x + (b - y) * (b + y), bottom_im = 2 * x * y;
            const double scale = 1 / (bottom_re * bottom_re + bottom_im * bottom_im);
            re[lane] += (top_re * bottom_re + top_im * bottom_im) * scale;
            im[lane] += (top_im * bottom_re - top_re * bottom_im) * scale;
        }
    return CMPLX(total(re), total(im));
}

static double complex by_quadrature(const kry_phi_rule *rule, double complex z)
{
    return cimag(z) == 0 ? real_sum(rule, creal(z)) : complex_sum(rule, z);
}

/* z times the sum over j < k of z^(j - k) / j!, for k >= 1, by Horner's rule in w = 1/z. */
static double complex polynomial_part(int k, double complex w)
{
    double complex sum = 1;
    double factorial = 1;
    for (int j = 1; j < k; j++) {
        sum = 1 + (double)j * w * sum;
        factorial *= j;
    }
    return sum / factorial;
}

/* z^-k, for a z of any size. */
static kry_wide_complex inverse_power(double complex z, int k)
{
    const int exponent = kry_modulus(z) < LARGEST_BASE ? 0 : ilogb(fmax(fabs(creal(z)), fabs(cimag(z))));
    const double complex base = kry_narrow_complex((kry_wide_complex){z, -exponent});
    return kry_wide_times_complex(kry_wide_from(1, -k * exponent), kry_inverse_power(kry_twofold_of_complex(base), k));
}

/* e^z / z^k less the polynomial part. */
static kry_wide_complex by_closed_form(int k, double complex z)
{
    if (k == 0)
        return kry_wide_cexp(z);
    const kry_wide_complex reciprocal = inverse_power(z, 1);
    const kry_wide_complex polynomial =
        kry_wide_complex_product(kry_widen_complex(-polynomial_part(k, kry_narrow_complex(reciprocal))), reciprocal);
    return kry_wide_add_product(polynomial, kry_wide_cexp(z), inverse_power(z, k));
}

static bool in_disc(int k, double complex z)
{
    return kry_abs2(z) < k * k;
}

kry_wide_complex kry_phi_by_rule(const kry_phi_rule *rule, double complex z)
{
    return in_disc(rule->order, z) ? kry_widen_complex(by_quadrature(rule, z)) : by_closed_form(rule->order, z);
}

kry_wide_complex kry_phi_once(int k, double complex z)
{
    if (!in_disc(k, z))
        return by_closed_form(k, z);
    kry_phi_rule rule;
    kry_phi_rule_init(&rule, k);
    return kry_phi_by_rule(&rule, z);
}

/* e^(z - shift), with what the difference loses to rounding put back. */
static double complex shifted_exponential(double complex z, double shift)
{
    const double x = creal(z) - shift;
    if (x < log(DBL_MIN))
        return 0;
    const double modulus = exp(x) * (1 + kry_lost_in_sum(creal(z), -shift));
    return cimag(z) == 0 ? modulus : modulus * CMPLX(cos(cimag(z)), sin(cimag(z)));
}

/* Beyond the disc, the recurrence that defines phi_k is stable. */
double complex kry_phi_scaled(const kry_phi_rule *rule, double complex z, double shift)
{
    if (rule->order == 0)
        return shifted_exponential(z, shift);
    const double scale = shift == 0 ? 1 : exp(-shift);
    if (in_disc(rule->order, z))
        return scale * by_quadrature(rule, z);
    const double complex reciprocal = conj(z) * (1 / kry_abs2(z));
    double complex value = shifted_exponential(z, shift);
    double factorial = 1;
    for (int k = 1; k <= rule->order; k++) {
        value = (value - scale / factorial) * reciprocal;
        factorial *= k;
    }
    return value;
}

double kry_log_phi_bound(int order, double x)
{
    if (order == 0)
        return x;
    double factorial = 1;
    for (int k = 2; k <= order; k++)
        factorial *= k;
    if (x <= 0)
        return -log(factorial * fmax(1, -x / order));
    return x - fmax(log(factorial), order * log(x));
}
