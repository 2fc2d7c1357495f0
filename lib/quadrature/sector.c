/* Rules for shifted solves, where every node costs a solve: the quadrature of Section 4 of Lopez-Fernandez (2008), on
 * hyperbolas fitted to the order and the vertex.
 *
 * The terms cancel least if the hyperbola crosses the real axis near the saddle point of e^z (gamma + z)^-k / z. That
 * moves from k + 1 to 1 as gamma grows, and a rule for gamma = 0 would lose ten digits at k = 32 and gamma = 100. */
#include "quadrature/hyperbola.h"
#include "quadrature/phi.h"

/* From a search for the fewest nodes that keep the rule's own error below 4e-16 on the edge of the sector. The peak of
 * the integrand has a width of about 1 / sqrt(vertex) in the parameter, which limits the step at high orders. */
static const double ALPHA = 0.62;
static const double PAST_SADDLE = 2;
static const double LONGEST_STEP = 0.094;
static const double STEP_PER_WIDTH = 0.31;

/* The rule ends before the first term that is this much smaller than the one at the vertex. */
static const double NEGLIGIBLE = DBL_EPSILON / 2;

/* The positive root of 1 = k / (gamma + z) + 1 / z, written so that a large gamma does not cancel. */
static double saddle_point(int k, double gamma)
{
    if (k == 0)
        return 1;
    const double half = (k + 1 - gamma) / 2, root = hypot(half, sqrt(gamma));
    return half > 0 ? root + half : gamma / (root - half);
}

static void set_point(kry_sector_rule *rule, const kry_hyperbola_frame *frame, int l)
{
    const kry_hyperbola_point point = kry_hyperbola_at_unit_time(frame, l);
    rule->node[l] = kry_twofold_high(point.node);
    rule->weight[l] = point.weight;
}

/* The modulus of term l over that of term 0, at lambda = 0. */
static double relative_term(const kry_sector_rule *rule, int k, double gamma, int l)
{
    const double complex first = rule->node[0], node = rule->node[l];
    const double decay = pow(cabs(gamma + first) / cabs(gamma + node), k);
    return decay * cabs(rule->weight[l] / node) / cabs(rule->weight[0] / first);
}

void kry_sector_rule_init(kry_sector_rule *rule, int k, double gamma)
{
    const double vertex = saddle_point(k, gamma) + PAST_SADDLE;
    const double tau = fmin(LONGEST_STEP, STEP_PER_WIDTH / sqrt(vertex));
    const kry_hyperbola_frame frame = kry_hyperbola_prepare((kry_hyperbola){ALPHA, vertex / (1 - sin(ALPHA)), tau});
    int l = 0;
    for (; l < KRY_SECTOR_CAPACITY; l++) {
        set_point(rule, &frame, l);
        if (relative_term(rule, k, gamma, l) < NEGLIGIBLE)
            break;
    }
    rule->count = (size_t)l;
}

void kry_sector_rule_init_fixed(kry_sector_rule *rule, int K, double precision)
{
    const kry_hyperbola_goal goal = kry_hyperbola_goal_for(K, 0, 1, 1);
    const kry_hyperbola_frame frame =
        kry_hyperbola_prepare(kry_hyperbola_design(&goal, kry_hyperbola_theta(&goal, precision)));
    for (int l = 0; l <= K; l++)
        set_point(rule, &frame, l);
    rule->count = (size_t)K + 1;
}
