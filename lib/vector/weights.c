#include "vector/weights.h"

#include "vector/pass.h"

static double component_count(const kry_space *space)
{
    return (double)kry_max(1, space->is_complex ? space->total / 2 : space->total);
}

typedef struct {
    const kry_tolerances *tolerances;
    const double *u, *other;
    double *weights;
} weigh_job;

/* Unlike fmax it is one instruction. */
static double larger(double a, double b)
{
    return a > b ? a : b;
}

static void weigh_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const weigh_job *w = job;
    const double *rtol = w->tolerances->rtol, *atol = w->tolerances->atol, *u = w->u, *other = w->other;
    const size_t stride = w->tolerances->stride;
    double *weights = w->weights;
    if (space->is_complex)
        for (size_t i = begin; i < begin + length; i += 2) {
            const double size = larger(hypot(u[i], u[i + 1]), other ? hypot(other[i], other[i + 1]) : 0);
            weights[i] = weights[i + 1] = 1 / (atol[i / 2 * stride] + rtol[i / 2 * stride] * size);
        }
    else
        for (size_t i = begin; i < begin + length; i++)
            weights[i] = 1 / (atol[i * stride] + rtol[i * stride] * larger(fabs(u[i]), other ? fabs(other[i]) : 0));
    sums[0] += creal(space->kernels->dot(length, false, weights + begin, weights + begin));
}

double kry_weigh(kry_space *space, const kry_tolerances *tolerances, const double *u, const double *other,
                 double *weights)
{
    double square[2];
    kry_pass_run(space, (kry_pass){weigh_block, &(weigh_job){tolerances, u, other, weights}, 1, false}, square);
    const long double norm = kry_norm_from_square(space, weights, square[0]);
    return (double)fminl(sqrt(component_count(space) * (double)kry_max(1, space->total)) / norm, DBL_MAX);
}

typedef struct {
    const double *weights, *x;
} norms_job;

static void norms_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const norms_job *n = job;
    space->kernels->squares(length, n->weights + begin, n->x + begin, sums);
}

kry_norms kry_weighted_norms(kry_space *space, const double *weights, const double *x)
{
    double squares[3];
    kry_pass_run(space, (kry_pass){norms_block, &(norms_job){weights, x}, 2, false}, squares);
    return (kry_norms){(double)kry_norm_from_square(space, x, squares[0]), sqrt(squares[1] / component_count(space))};
}
