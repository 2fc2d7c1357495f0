#include "vector/weights.h"

#include "vector/pass.h"

/* This keeps the square of a metric in range. */
static const double LEAST_METRIC = 1e-100;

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
    double in_units[KRY_BLOCK];
    for (size_t i = 0; space->metric && i < length; i++)
        in_units[i] = weights[begin + i] / space->metric[begin + i];
    const double *block = space->metric ? in_units : weights + begin;
    sums[0] += creal(space->kernels->dot(length, false, block, block));
}

double kry_weigh(kry_space *space, const kry_tolerances *tolerances, const double *u, const double *other,
                 double *weights)
{
    double square[2];
    kry_pass_run(space, (kry_pass){weigh_block, &(weigh_job){tolerances, u, other, weights}, 1, false}, square);
    const double norm = space->metric ? sqrt(square[0]) : kry_norm_from_square(space, weights, square[0]);
    return fmin(sqrt(component_count(space) * (double)kry_max(1, space->total)) / norm, DBL_MAX);
}

typedef struct {
    const double *units;
    double multiple, least, *metric;
} units_job;

static void units_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const units_job *u = job;
    for (size_t i = begin; i < begin + length; i++) {
        u->metric[i] = larger(u->multiple / u->units[space->is_complex ? i / 2 : i], u->least);
        sums[0] += 1 / u->metric[i] / u->metric[i];
    }
}

double kry_metric_from_units(kry_space *space, const double *units, double *metric)
{
    const double count = (double)kry_max(1, space->total);
    double inverse[2];
    kry_pass_run(space, (kry_pass){units_block, &(units_job){units, 1, 0, metric}, 1, true}, inverse);
    const double multiple = sqrt(count) / kry_norm(space, metric);
    kry_pass_run(space, (kry_pass){units_block, &(units_job){units, multiple, LEAST_METRIC, metric}, 1, false},
                 inverse);
    return sqrt(inverse[0] / count);
}

typedef struct {
    const double *weights, *x;
} norms_job;

static void norms_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const norms_job *n = job;
    double squares[2] = {0, 0};
    space->kernels->squares(length, n->weights + begin, n->x + begin, squares);
    sums[0] += space->metric ? kry_metric_square(space, begin, length, n->x + begin) : squares[0];
    sums[1] += squares[1];
}

kry_norms kry_weighted_norms(kry_space *space, const double *weights, const double *x)
{
    double squares[3];
    kry_pass_run(space, (kry_pass){norms_block, &(norms_job){weights, x}, 2, false}, squares);
    return (kry_norms){kry_norm_from_square(space, x, squares[0]), sqrt(squares[1] / component_count(space))};
}
