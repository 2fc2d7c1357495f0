/* g_j(m, lambda) by a given rule, as in Section 5 of Lopez-Fernandez (2008).
 *
 * Its transform (j - 1)! / (z^j (z - lambda)) serves the left half plane. For the right one, substituting m - s for s
 * turns g_j(m, -lambda) into e^(-m lambda) times the integral for the polynomial (m - s)^(j - 1), with the transform
 *
 *     G*_j(z, lambda) = 1 / (z - lambda) times
 *                       the sum over l = 1..j of binomial(j - 1, l - 1) (l - 1)! (-1)^(l - 1) m^(j - l) z^-l.
 *
 * That paper prints l! there in place of (l - 1)!. */
#include "core/environment.h"
#include "core/message.h"
#include "quadrature/arguments.h"
#include "quadrature/laplace.h"

typedef struct {
    int j;
    double m;
    double complex lambda; /* in the left half plane */
    bool reflected;
} g_problem;

/* The transform of s^(j - 1). */
static double complex monomial(int j, double complex z)
{
    double complex product = 1 / z;
    for (int l = 1; l < j; l++)
        product *= l / z;
    return product;
}

/* The transform of (m - s)^(j - 1), by Horner's rule. */
static double complex reflected_monomial(int j, double m, double complex z)
{
    double complex sum = 1;
    for (int l = 1; l < j; l++)
        sum = 1 - l * sum / (m * z);
    return pow(m, j - 1) * sum / z;
}

static int transform(void *user, const double point[2], double value[2])
{
    KRY_OWN_ENVIRONMENT; /* the rule takes this for the user's code */
    const g_problem *g = user;
    const double complex z = CMPLX(point[0], point[1]);
    const double complex numerator = g->reflected ? reflected_monomial(g->j, g->m, z) : monomial(g->j, z);
    return kry_store_result(numerator / (z - g->lambda), value) != KRYPHI_OK;
}

static bool may_be_singular_at(const kryphi_laplace *rule, double complex z)
{
    const double behind = rule->gamma - creal(z);
    return behind >= 0 && atan2(fabs(cimag(z)), fabs(behind)) <= rule->delta;
}

kryphi_status kryphi_laplace_g(const kryphi_laplace *rule, int j, double m, const double z[2], double value[2])
{
    KRY_OWN_ENVIRONMENT;
    if (!rule || j < 1 || j > KRYPHI_MAX_ORDER || !z || !value)
        return KRYPHI_INVALID_ARGUMENT;
    KRY_TRY(kry_require_finite(2, z));
    const double complex given = CMPLX(z[0], z[1]);
    g_problem g = {.j = j, .m = m, .lambda = z[0] > 0 ? -given : given, .reflected = z[0] > 0};
    if (!may_be_singular_at(rule, 0) || !may_be_singular_at(rule, g.lambda))
        return KRYPHI_INVALID_ARGUMENT;

    double f[2] = {0, 0};
    const kryphi_field field = z[1] == 0 ? KRYPHI_REAL : KRYPHI_COMPLEX;
    const kryphi_status status = kryphi_laplace_invert(rule, field, transform, &g, 1, &m, f);
    if (status != KRYPHI_OK)
        return status == KRYPHI_CALLBACK_FAILED ? KRYPHI_OVERFLOW : status; /* the transform fails in no other way */
    const kry_wide_complex growth = kry_exp_of_product(g.reflected ? m : 0, kry_twofold_of_complex(given));
    return kry_store_result(kry_narrow_complex(kry_wide_complex_product(kry_widen_complex(CMPLX(f[0], f[1])), growth)),
                            value);
}
