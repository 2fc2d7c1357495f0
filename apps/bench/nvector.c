#include "nvector.h"

#include <math.h>

#include "wide.h"

/* Outputs may be inputs, entry by entry. */
#ifdef _OPENMP
#define EACH(v) _Pragma("omp simd") for (sunindextype i = 0; i < NV_LENGTH_S(v); i++)
#define SUM(v) _Pragma("omp simd reduction(+ : sum)") for (sunindextype i = 0; i < NV_LENGTH_S(v); i++)
#else
#define EACH(v) for (sunindextype i = 0; i < NV_LENGTH_S(v); i++)
#define SUM(v) EACH (v)
#endif

WIDE static void linear_sum(double a, N_Vector first, double b, N_Vector second, N_Vector out)
{
    double *x = NV_DATA_S(first), *y = NV_DATA_S(second), *z = NV_DATA_S(out);
    EACH (out)
        z[i] = a * x[i] + b * y[i];
}

WIDE static void product(N_Vector first, N_Vector second, N_Vector out)
{
    double *x = NV_DATA_S(first), *y = NV_DATA_S(second), *z = NV_DATA_S(out);
    EACH (out)
        z[i] = x[i] * y[i];
}

WIDE static void quotient(N_Vector first, N_Vector second, N_Vector out)
{
    double *x = NV_DATA_S(first), *y = NV_DATA_S(second), *z = NV_DATA_S(out);
    EACH (out)
        z[i] = x[i] / y[i];
}

WIDE static void scale(double a, N_Vector in, N_Vector out)
{
    double *x = NV_DATA_S(in), *z = NV_DATA_S(out);
    EACH (out)
        z[i] = a * x[i];
}

WIDE static void fill(double a, N_Vector out)
{
    double *z = NV_DATA_S(out);
    EACH (out)
        z[i] = a;
}

WIDE static void add_constant(N_Vector in, double a, N_Vector out)
{
    double *x = NV_DATA_S(in), *z = NV_DATA_S(out);
    EACH (out)
        z[i] = x[i] + a;
}

WIDE static void modulus(N_Vector in, N_Vector out)
{
    double *x = NV_DATA_S(in), *z = NV_DATA_S(out);
    EACH (out)
        z[i] = fabs(x[i]);
}

WIDE static void inverse(N_Vector in, N_Vector out)
{
    double *x = NV_DATA_S(in), *z = NV_DATA_S(out);
    EACH (out)
        z[i] = 1 / x[i];
}

WIDE static double dot(N_Vector first, N_Vector second)
{
    double *x = NV_DATA_S(first), *y = NV_DATA_S(second), sum = 0;
    SUM (first)
        sum += x[i] * y[i];
    return sum;
}

WIDE static double weighted_norm(N_Vector in, N_Vector weights)
{
    double *x = NV_DATA_S(in), *w = NV_DATA_S(weights), sum = 0;
    SUM (in)
        sum += (x[i] * w[i]) * (x[i] * w[i]);
    return sqrt(sum / (double)NV_LENGTH_S(in));
}

void nvector_tune(N_Vector v)
{
    v->ops->nvlinearsum = linear_sum;
    v->ops->nvprod = product;
    v->ops->nvdiv = quotient;
    v->ops->nvscale = scale;
    v->ops->nvconst = fill;
    v->ops->nvaddconst = add_constant;
    v->ops->nvabs = modulus;
    v->ops->nvinv = inverse;
    v->ops->nvdotprod = dot;
    v->ops->nvwrmsnorm = weighted_norm;
}
