/* The Chebyshev series of Tal-Ezer and Kosloff (1984) and the Taylor series in substeps of Al-Mohy and Higham (2011),
 * as one method on any ellipse.
 *
 * A series converges for any operator, and is accurate if its terms do not cancel. So the time is cut into substeps
 * over which they cancel little: a single one if the spectrum is a segment along which nothing grows, and steps of
 * 3 / |Z| on a disc, where the series is Taylor's. A substep whose terms show more is taken again, shorter.
 *
 * Norms only decide where a sum ends and whether it is kept. No norm enters the result. */
#include "chebyshev/substeps.h"

#include "chebyshev/expansion.h"
#include "vector/entries.h"

enum {
    /* Later runs take at least this many substeps, so that they reach further from the data than the first. */
    CONFIRMING_STEPS = 2
};

/* The factors on a substep: after terms that ran away, and the least and the most otherwise. */
static const double AFTER_RUNAWAY = 0.25, LEAST_FACTOR = 1.0 / 16, LARGEST_FACTOR = 2;

/* Of the tolerance of a time step, for each of the substeps in it. */
static const double STEP_SHARE = 1e-4;

/* A state this far beyond the range of a double does not come back. */
static const double LOG_BEYOND_RANGE = 200;

typedef struct {
    kry_call *call;
    const kry_problem *problem;
    kry_result *result;
    kry_extent *extent;
    kry_system system;
    kry_expansion expansion;
    double *state;
    double origin, step;
    double end;       /* of the present substep */
    size_t written;   /* outputs that are complete */
    size_t degrees;   /* of the substeps so far */
    bool escaped;     /* the terms of some substep have run away */
    kry_wide typical; /* the largest norm that their vectors have had on average */
    kry_wide factor;  /* of the vectors in the ring */
} march;

/* Each run has an ellipse and substeps of its own, and so other polynomials. */
static kry_ellipse ellipse_of(const kry_problem *problem, const kry_extent *extent)
{
    const kry_ellipse *e = &extent->ellipse;
    return (kry_ellipse){problem->dither * e->centre, problem->dither * e->capacity, problem->dither * e->flatness};
}

static double longest_step(const kry_problem *problem, const kry_ellipse *ellipse)
{
    return fmin(kry_extent_step(ellipse, problem->phase), problem->run == 0 ? 1 : 1.0 / CONFIRMING_STEPS);
}

/* The part of their sum below which terms are left out. An operator far from normal magnifies them as it does rounding.
 * In a time step, though, it does the same to errors as large as the tolerance. Modes whose component is below
 * rounding, where the safeguard asks for them, must not be left out either. */
static double negligible_part(const kry_problem *problem, const kry_result *result)
{
    const double data = kry_last_output(result)->data;
    const double spare = problem->lenient ? fmin(1, kry_tolerance(problem, 0) / data) * STEP_SHARE : 0;
    return fmin(problem->strictness, problem->least_component / KRY_LEAST_COMPONENT) * fmax(KRY_BELOW_ROUNDING, spare);
}

/* What is left out is small in the natural units of the unknowns. Others magnify it by up to their ratio, which shows
 * in what the operator does to a random vector. */
static double depth_of(const kry_problem *problem, const kry_result *result, const kry_extent *extent)
{
    const double ratio = fmax(1, fmin(problem->traits.gain / fmax(extent->radius, 1), 1 / DBL_EPSILON));
    return log(ratio / negligible_part(problem, result));
}

double kry_substeps_cost(const kry_problem *problem, const kry_result *result, const kry_extent *extent)
{
    const kry_ellipse ellipse = ellipse_of(problem, extent);
    const double substeps = ceil(1 / longest_step(problem, &ellipse));
    return substeps * kry_series_degree(&ellipse, problem->phase / substeps, depth_of(problem, result, extent));
}

static void take_ring(march *m)
{
    kry_ring *ring = &m->expansion.ring;
    *ring = kry_ring_take(m->call, &m->system, ellipse_of(m->problem, m->extent));
    ring->faber.augmented = m->system.augmented;
    m->expansion.depth = depth_of(m->problem, m->result, m->extent);
    m->expansion.negligible = negligible_part(m->problem, m->result);
    m->step = longest_step(m->problem, &ring->faber.ellipse);
    m->result->stiffness = fmax(m->result->stiffness, m->extent->radius);
}

/* The last output is free until the end, and holds the end of each substep. */
static kry_output *last_output(const march *m)
{
    return kry_last_output(m->result);
}

/* Lists the outputs of a substep of about the present length, and shortens it until their tables fit the memory. */
static void plan(march *m)
{
    kry_expansion *e = &m->expansion;
    const kry_output *pending = m->result->outputs + m->written, *last = last_output(m);
    const double rest = last->time - m->origin, left = (double)kry_arena_left(&m->call->arena) - 2 * sizeof *last;
    double time = rest / ceil(rest / m->step * (1 - 4 * DBL_EPSILON));
    while (4 * (double)kry_expansion_bytes(e, time) > left && time > DBL_EPSILON)
        time /= 2;
    double end = time < rest ? m->origin + time : last->time, used = 3 * (double)kry_expansion_bytes(e, time);
    size_t count = 0;
    for (; pending + count < last && pending[count].time <= end; count++) {
        used += (double)(kry_expansion_bytes(e, pending[count].time - m->origin) + sizeof *last);
        if (used > left && count > 0) {
            end = pending[count - 1].time;
            break;
        }
    }
    e->count = count + 1;
    e->outputs = kry_arena_take(&m->call->arena, e->count, sizeof *e->outputs);
    for (size_t i = 0; i < count; i++)
        e->outputs[i] = (kry_output){.time = pending[i].time - m->origin, .w = pending[i].w};
    m->end = end;
    e->outputs[count] = (kry_output){.time = end - m->origin, .w = last->w};
}

/* The norm of the vectors on average. The coefficients of an oscillation add up to the root of its frequency. */
static double mean_norm(const march *m, const kry_output *output)
{
    const double frequency = kry_ellipse_frequency(&m->expansion.ring.faber.ellipse, output->time * m->problem->phase);
    return output->terms / sqrt(1 + frequency);
}

/* output->w = factor * x, for an x of this norm. */
static kryphi_status write_output(march *m, kry_output *output, const double *x, kry_wide factor, double norm)
{
    output->norm = kry_scale_widely(&m->call->space, output->w, factor, x);
    output->error = kry_narrow_times(m->typical, m->expansion.negligible);
    output->deviation = 0;
    output->rounding = kry_narrow_times(m->typical, m->problem->precision);
    m->written++;
    return isfinite(output->norm) ? KRYPHI_OK
                                  : kry_result_overflows(m->call, m->problem, kry_wide_log(factor) + log(norm));
}

static bool has_died(const march *m, double log_norm)
{
    return m->system.augmented == 0 && !(log_norm > log(DBL_TRUE_MIN) - LOG_BEYOND_RANGE);
}

static kryphi_status accept(march *m)
{
    const kry_expansion *e = &m->expansion;
    const kry_problem *problem = m->problem;
    kry_result *result = m->result;
    const kry_output *end = &e->outputs[e->count - 1];
    for (const kry_output *part = e->outputs; part <= end; part++) {
        m->factor = kry_wide_times_power(m->system.unit, part->time, m->system.order);
        m->typical = kry_wide_max(m->typical, kry_wide_times(m->factor, mean_norm(m, part)));
        if (part < end)
            KRY_TRY(write_output(m, &result->outputs[m->written], part->w, m->factor, part->norm));
    }
    const double log_norm = kry_wide_log(m->factor) + log(end->norm);
    if (log_norm > log(DBL_MAX) + LOG_BEYOND_RANGE)
        return kry_result_overflows(m->call, m->problem, log_norm);
    const double size = ldexp(1, ilogb(fmax(end->norm, DBL_MIN)));
    const kry_wide weight = kry_wide_times(m->factor, size);
    kry_scale(&m->call->space, m->state, 1 / size, end->w);
    kry_system_resume(&m->system, problem, m->end, m->state, weight, end->norm / size);
    m->expansion.ring.faber.augmented = m->system.augmented;
    m->origin = has_died(m, log_norm) ? last_output(m)->time : m->end;
    m->degrees += e->ring.degree;
    kry_call_advance(m->call, m->origin);
    while (m->written < result->count && result->outputs[m->written].time <= m->origin)
        KRY_TRY(write_output(m, &result->outputs[m->written], m->state, weight, end->norm / size));
    return KRYPHI_OK;
}

/* The vector that ran away is made of what the ellipse has missed. */
static kryphi_status search_again(march *m, size_t before_ring)
{
    kry_space *space = &m->call->space;
    const double *escaped = kry_ring_vector(&m->expansion.ring, 0), radius = m->extent->radius, step = m->step;
    kry_scale(space, last_output(m)->w, 1 / fmax(kry_norm(space, escaped), DBL_MIN), escaped);
    m->call->arena.used = before_ring;
    KRY_TRY(kry_extent_find(m->call, m->problem, last_output(m)->w, m->extent));
    take_ring(m);
    if (m->extent->radius <= radius)
        m->step = fmin(m->step, step);
    return KRYPHI_OK;
}

/* The factor on the length of a substep that brings its terms to the cancellation allowed. */
static double factor_for(double terms, double result)
{
    const double cancellation = terms > 0 ? log(terms / result) : 0;
    return fmax(LEAST_FACTOR, KRY_CANCELLATION / fmax(cancellation, KRY_CANCELLATION / LARGEST_FACTOR));
}

/* A substep may cancel twice as much as it aimed at. Growth earns it no more length, since the terms may cancel in
 * small entries that matter later. */
static kryphi_status judge(march *m)
{
    const kry_expansion *e = &m->expansion;
    const kry_output *end = &e->outputs[e->count - 1];
    if (!e->converged) {
        m->step = AFTER_RUNAWAY * end->time;
        m->escaped = true;
        return KRYPHI_OK;
    }
    const double terms = mean_norm(m, end);
    const double factor = factor_for(terms, end->norm), longest = longest_step(m->problem, &e->ring.faber.ellipse);
    m->step =
        factor < 1 ? factor * end->time : fmin(m->step * fmax(1, fmin(factor, factor_for(terms, e->start))), longest);
    return factor < 0.5 ? KRYPHI_OK : accept(m);
}

static kryphi_status take_substeps(march *m)
{
    kry_arena *arena = &m->call->arena;
    const size_t before_ring = arena->used;
    take_ring(m);
    const size_t mark = arena->used;
    for (; m->written < m->result->count; m->call->stats.restarts += m->written < m->result->count) {
        if (m->step < DBL_EPSILON)
            return kry_too_stiff(m->call, m->problem, 1 / m->step, NULL);
        plan(m);
        m->expansion.function = kry_problem_function(m->problem, m->system.order);
        KRY_TRY(kry_expansion_sum(&m->expansion));
        KRY_TRY(judge(m));
        arena->used = mark;
        if (!m->expansion.converged)
            KRY_TRY(search_again(m, before_ring));
    }
    return KRYPHI_OK;
}

/* How large a perturbation becomes that is shaped like the rounding errors of the run, and as large as they are. */
static kryphi_status follow_rounding(march *m, double *error)
{
    const kry_problem *problem = m->problem;
    kry_ring *ring = &m->expansion.ring;
    const kry_wide unit = kry_wide_max(kry_widen(last_output(m)->data), m->typical);
    const double *in[KRYPHI_MAX_ORDER + 4] = {kry_ring_vector(ring, 0), kry_ring_vector(ring, 1), last_output(m)->w};
    double weights[KRYPHI_MAX_ORDER + 4] = {kry_ratio(m->factor, unit) / 2, kry_ratio(m->factor, unit) / 2,
                                            fmin(kry_ratio(kry_widen(1), unit), DBL_MAX)};
    for (int k = 0; k <= problem->last; k++) {
        in[3 + k] = problem->v[k];
        weights[3 + k] = kry_ratio(problem->weight[k], unit);
    }
    kry_fill_shaped(&m->call->space, ring->vector[0], (size_t)problem->last + 4, in, weights, 1);
    ring->degree = ring->faber.augmented = 0;
    double log_norm;
    KRY_TRY(kry_ring_follow(ring, m->degrees, &log_norm));
    *error = kry_times_exp(problem->precision, kry_wide_log(unit) + log_norm);
    return KRYPHI_OK;
}

/* Rounding the operator moves a result in proportion to the time. The errors of single entries add up at random, but
 * the operator may magnify them, which one run can rule out only on a segment. A time step commits larger errors. */
static kryphi_status bound_rounding(march *m)
{
    const kry_problem *problem = m->problem;
    kry_result *result = m->result;
    const kry_ellipse *ellipse = &m->expansion.ring.faber.ellipse;
    const double peak = problem->lenient ? 0 : kry_ellipse_peak(ellipse, problem->phase);
    double magnified = problem->lenient ? 0 : INFINITY;
    if (!problem->lenient && problem->run == 0 && !m->escaped && kry_ellipse_is_segment(ellipse) &&
        peak <= KRY_CANCELLATION)
        KRY_TRY(follow_rounding(m, &magnified));
    for (kry_output *output = result->outputs; output < result->outputs + result->count; output++) {
        const double stiffness = 1 + output->time * m->extent->radius;
        output->rounding =
            kry_times_exp(stiffness * output->rounding + sqrt(stiffness) * magnified, output->time * fmax(peak, 0));
    }
    return KRYPHI_OK;
}

kryphi_status kry_substeps_solve(kry_call *call, const kry_problem *problem, kry_result *result, kry_extent *extent)
{
    const size_t mark = call->arena.used;
    march m = {.call = call, .problem = problem, .result = result, .extent = extent};
    m.state = kry_vector_take(&call->space, &call->arena);
    kry_system_begin(&m.system, problem);
    result->doubted = result->whole = false;
    call->stats.error_estimate = INFINITY;
    call->stats.basis = KRYPHI_BASIS_CHEBYSHEV;
    call->stats.projection = KRYPHI_PROJECTION_EIGENVALUES;
    KRY_TRY(take_substeps(&m));
    KRY_TRY(bound_rounding(&m));
    call->arena.used = mark;
    return KRYPHI_OK;
}
