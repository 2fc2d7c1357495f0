/* The trapezoidal rule for the inverse Laplace transform on the left branch of a hyperbola,
 *
 *     f(t) ~ sum over l = -K..K of w_l e^(t z_l) F(z_l),    z_l = T(l tau),    w_l = tau T'(l tau) / (2 pi i),
 *
 * with T(x) = mu (1 - sin(alpha - ix)), which runs upwards. Points l and -l are conjugates.
 * From Lopez-Fernandez, Palencia and Schaedle (2006), as in Section 3 of Lopez-Fernandez (2008). */
#ifndef KRY_HYPERBOLA_H
#define KRY_HYPERBOLA_H

#include "core/twofold.h"

typedef struct {
    double alpha; /* the asymptotes make the angles +-(pi/2 + alpha) with the real axis */
    double mu;    /* the centre; the foci are 0 and 2 mu */
    double tau;   /* the step */
} kry_hyperbola;

/* The node has twice the digits, because e^z turns its absolute error into a relative error of its term. Its high parts
 * are the nearest doubles. */
typedef struct {
    kry_twofold_complex node;
    double complex weight;
} kry_hyperbola_point;

/* What the error bound of the rule depends on. */
typedef struct {
    int K;
    double alpha;
    double d;      /* the integrand is analytic between the hyperbolas of angles alpha - d and alpha + d */
    double t0, t1; /* the times to serve; Lambda is t1 / t0 */
} kry_hyperbola_goal;

/* What all points of a hyperbola have in common. */
typedef struct {
    double mu;
    kry_twofold across, along; /* mu sin(alpha) / 2 and mu cos(alpha) / 2 */
    kry_twofold growth;        /* e^tau */
    double step;               /* tau / (2 pi) */
} kry_hyperbola_frame;

kry_hyperbola_frame kry_hyperbola_prepare(kry_hyperbola hyperbola);

kry_hyperbola_point kry_hyperbola_at(const kry_hyperbola_frame *frame, int l);

/* The same point with e^node in its weight. */
kry_hyperbola_point kry_hyperbola_at_unit_time(const kry_hyperbola_frame *frame, int l);

/* alpha and d for a transform whose singularities lie within delta of the negative axis. */
kry_hyperbola_goal kry_hyperbola_goal_for(int K, double delta, double t0, double t1);

/* theta* for a transform that is known to this relative precision, with an error of O(e^-cK). A precision of 0 means
 * unknown, and gives the 1 - 1/K of Theorem 1 in Lopez-Fernandez (2008), with an error of O(e^(-cK / ln K)). */
double kry_hyperbola_theta(const kry_hyperbola_goal *goal, double precision);

/* mu and tau for a theta in [0, 1). */
kry_hyperbola kry_hyperbola_design(const kry_hyperbola_goal *goal, double theta);

#endif
