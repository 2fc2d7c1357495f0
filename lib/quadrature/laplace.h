/* The inside of the public inversion rule. */
#ifndef KRY_LAPLACE_H
#define KRY_LAPLACE_H

#include <kryphi/laplace.h>

#include "core/wide.h"
#include "quadrature/hyperbola.h"

struct kryphi_laplace {
    double gamma, delta;
    double precision;
    kry_hyperbola_goal goal;
    /* These follow from the above. The hyperbola is not yet shifted by gamma. */
    double theta;
    kry_hyperbola_frame frame;
};

/* e^(tz), free of the rounding of the product. */
kry_wide_complex kry_exp_of_product(double t, kry_twofold_complex z);

#endif
