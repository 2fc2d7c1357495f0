#include "quadrature/pieces.h"

#include <limits.h>

#include "core/twofold.h"

/* The pieces are halved until the monomials of each add up to at most this many times the largest |p|. */
static const double CANCELLATION = 32;

/* A polynomial is at most 1 / cos(pi / 8) times its largest value at four Chebyshev points for each degree. */
enum {
    POINTS_PER_DEGREE = 4
};

/* The first count Taylor coefficients about a point, by Horner's rule repeated. */
static void expand_about(const kry_polynomial *p, double point, int count, double taylor[])
{
    kry_twofold c[KRYPHI_MAX_ORDER] = {{0}};
    for (int j = 0; j <= p->degree; j++)
        c[j].high = p->coefficient[j];
    for (int k = 0; k < count; k++) {
        for (int j = p->degree - 1; j >= k; j--)
            c[j] = kry_twofold_sum(c[j], kry_twofold_times(c[j + 1], point));
        taylor[k] = c[k].high + c[k].low;
    }
}

static double largest_value(const kry_polynomial *p)
{
    const int points = POINTS_PER_DEGREE * p->degree + 1;
    double largest = 0, value = 0;
    for (int i = 0; i < points; i++) {
        expand_about(p, p->length * (1 + cos(KRY_PI * (i + 0.5) / points)) / 2, 1, &value);
        largest = fmax(largest, fabs(value));
    }
    return largest / cos(KRY_PI * p->degree / (2 * points));
}

/* Powers of two, which round nothing, bring the length and the largest coefficient near 1. Returns that of p. */
static int normalise(kry_polynomial *p, const double coefficients[], double m)
{
    int unit, largest = INT_MIN;
    p->length = frexp(m, &unit);
    for (int j = 0; j <= p->degree; j++)
        if (coefficients[j] != 0 && ilogb(coefficients[j]) + j * unit > largest)
            largest = ilogb(coefficients[j]) + j * unit;
    if (largest == INT_MIN)
        return 0;
    for (int j = 0; j <= p->degree; j++)
        p->coefficient[j] = ldexp(coefficients[j], j * unit - largest);
    return largest;
}

/* Over a piece of length t, s^k gives k! t^(k + 1) phi_(k + 1). */
double kry_mapping_divide(kry_mapping *mapping, size_t count)
{
    const kry_polynomial *p = &mapping->p;
    const double length = p->length / (double)count;
    mapping->count = count;
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        double *weight = mapping->weight[i], power = p->bound > 0 ? 1 / p->bound : 1, factorial = 1, sum = 0;
        expand_about(p, length * (double)i, mapping->terms, weight);
        for (int k = 0; k < mapping->terms; k++) {
            sum += fabs(weight[k] * power);
            weight[k] *= power * factorial / (double)count;
            power *= length;
            factorial *= k + 1;
        }
        worst = fmax(worst, sum);
    }
    return worst;
}

void kry_mapping_init(kry_mapping *mapping, int degree, const double coefficients[], double m)
{
    mapping->p = (kry_polynomial){.degree = degree};
    const int exponent = normalise(&mapping->p, coefficients, m);
    mapping->p.bound = largest_value(&mapping->p);
    mapping->scale = kry_wide_times(kry_wide_from(m, exponent), mapping->p.bound);
    mapping->terms = degree + 1;
    for (size_t count = 1; kry_mapping_divide(mapping, count) > CANCELLATION && count < KRY_MOST_PIECES;)
        count *= 2;
    kry_phi_rule_init(&mapping->rule, mapping->terms);
}

/* e^-shift phi_k(z) for k up to the order of the rule. Their recurrence is stable upwards while k <= |z|, and downwards
 * from the quadrature for the rest. */
static void tabulate(const kry_phi_rule *rule, double complex z, double shift, double complex phi[])
{
    const int turn = (int)fmin(cabs(z), rule->order);
    double at_zero[KRYPHI_MAX_ORDER + 1] = {exp(-shift)};
    for (int k = 1; k <= rule->order; k++)
        at_zero[k] = at_zero[k - 1] / k;
    if (turn < rule->order)
        phi[rule->order] = kry_phi_scaled(rule, z, shift);
    for (int k = rule->order - 1; k > turn; k--)
        phi[k] = z * phi[k + 1] + at_zero[k];
    phi[0] = cexp(z - shift);
    for (int k = 1; k <= turn; k++)
        phi[k] = (phi[k - 1] - at_zero[k - 1]) / z;
}

double complex kry_mapping_scaled(const kry_mapping *mapping, double complex z, double shift)
{
    const double count = (double)mapping->count;
    double complex phi[KRYPHI_MAX_ORDER + 1], u = 0;
    tabulate(&mapping->rule, z / count, shift / count, phi);
    const double decay = exp(-shift / count);
    double decayed = 1;
    for (size_t i = 0; i < mapping->count; i++) {
        double complex added = 0;
        for (int k = mapping->terms; k > 0; k--)
            added += mapping->weight[i][k - 1] * phi[k];
        u = phi[0] * u + decayed * added;
        decayed *= decay;
    }
    return u;
}
