/* u = the sum of a_j F_j(B') v, with one sweep a step and three vectors in all. The coefficients are known in advance,
 * so the outputs grow in the same sweeps and nothing is stored. The vectors F_j(B') v up to the size of the basis are
 * combinations of it, so none of its matvecs is lost.
 *
 * The sweeps return the norms of those vectors, which check the ellipse. A mode outside it grows by some factor g at
 * each step. If its share is KRY_LEAST_SHARE or more, then g^j * KRY_LEAST_SHARE is at most the largest norm so far.
 * That bounds g, and with it the rest of the series, wherever the spectrum is. */
#include "krylov/chebyshev.h"

#include <string.h>

enum {
    /* Vectors that wait to be added to the outputs. Many outputs are worth more of them. */
    LONGEST_RING = 23,
    /* A monitor sees about this many error estimates, each of which reads the whole table. */
    REPORTS = 128
};

/* Coefficients are tabulated down to e^-this: rounding, times the least share, times some decay of the result. */
static const double TABLE_DEPTH = 80;

/* Beyond e^+-this the weights would leave the range of a double. */
static const double LARGEST_LOG_SCALE = 500;

/* The terms may outgrow those of a spectrum within the ellipse by the first factor, and up to the second if the
 * tolerance has that many digits to spare. */
static const double HARMLESS_GROWTH = 1e3, LARGEST_GROWTH = 1e8;

/* A result this far below its terms has decayed, and Lanczos or Arnoldi would keep more of its digits. */
static const double DECAYED = 1e-4;

typedef struct {
    kry_problem *problem;
    kry_call *call;
    const kry_system *system;
    kry_ellipse ellipse;
    double *mass, *natural_mass; /* of each output: the sum of |a_j| |F_j v|, and of |a_j| */
    size_t written;              /* outputs that are complete */

    size_t degree, added; /* the newest vector, and how many are in the outputs */
    size_t ring;
    double *vector[LONGEST_RING], norm[LONGEST_RING]; /* by degree, modulo ring */
    double complex tail[2][KRYPHI_MAX_ORDER];         /* by degree, modulo 2 */
    double largest;                                   /* norm so far */
} recurrence;

static size_t table_length(const recurrence *r, const kry_output *output, size_t least)
{
    const double degree = kry_series_degree(&r->ellipse, output->time * r->problem->phase, TABLE_DEPTH);
    return kry_max((size_t)degree + (size_t)r->system->order + r->system->border + 2, least);
}

static bool tabulate(recurrence *r, const kry_basis *basis)
{
    kry_problem *problem = r->problem;
    kry_arena *arena = &r->call->arena;
    const size_t least = basis->h.size + 1, longest = table_length(r, &problem->outputs[problem->count - 1], least);
    r->mass = kry_arena_take(arena, 2 * problem->count, sizeof *r->mass);
    long double complex *work = kry_arena_take(arena, longest + 1, sizeof *work);
    if (!r->mass || !work)
        return false;
    r->natural_mass = r->mass + problem->count;
    for (size_t i = 0; i < problem->count; i++) {
        kry_output *output = &problem->outputs[i];
        output->length = kry_min(table_length(r, output, least), longest);
        output->weights = kry_arena_take(arena, output->length, sizeof *output->weights);
        if (!output->weights)
            return false;
        const long double scale = basis->unit * powl(output->time, r->system->order);
        r->natural_mass[i] = kry_series_expand(&r->ellipse, output->time * problem->phase, r->system->order, scale,
                                               output->length, work, output->weights);
        if (!(fabs(log(r->natural_mass[i])) < LARGEST_LOG_SCALE))
            return false;
    }
    return true;
}

/* Runs the recurrence on coordinates in the basis, of m + 1 entries. Replaces the a_j for j < m - 1 by the weights of
 * the stored vectors in the sum of those a_j F_j v. Leaves the coordinates of F_j v in work + (j % 2) (m + 1), for the
 * last two j. */
static void fold_head(const recurrence *r, const kry_basis *basis, double complex *a, double complex *work)
{
    const kry_ellipse *e = &r->ellipse;
    const size_t m = basis->h.size, rows = m + 1;
    double complex *sum = work + 2 * rows;
    memset(work, 0, 3 * rows * sizeof *work);
    work[0] = 1;
    sum[0] = a[0];
    for (size_t j = 1; j <= m; j++) {
        double complex *next = work + j % 2 * rows;
        const double complex *here = work + (j - 1) % 2 * rows;
        for (size_t i = 0; i < rows; i++)
            next[i] = -(e->centre * here[i] + (j == 2 ? 2 : 1) * e->minor * next[i]) / e->major;
        kry_hessenberg_multiply(&basis->h, 1 / e->major, here, next);
        next[m] += kry_subdiagonal(&basis->h, m - 1) * here[m - 1] / e->major;
        for (size_t i = 0; i <= j && j + 1 < m; i++)
            sum[i] += a[j] * next[i];
    }
    for (size_t i = 0; i + 1 < m; i++)
        a[i] = sum[i] * basis->scaling[i].scale;
}

/* Turns basis vector j into F_j v, given its coordinates. */
static kry_combination convert(recurrence *r, const kry_basis *basis, size_t j, double complex *coordinates)
{
    double complex *tail = r->tail[j % 2];
    memset(tail, 0, sizeof r->tail[0]);
    for (size_t i = 0; i <= j; i++) {
        for (size_t k = 0; k < r->system->border; k++)
            tail[k] += coordinates[i] * kry_basis_tail(basis, i)[k];
        coordinates[i] *= basis->scaling[i].scale;
    }
    return (kry_combination){basis->vector[j], coordinates[j], j, kry_basis_vectors(basis), coordinates};
}

static void take_ring(recurrence *r, const kry_basis *basis)
{
    const size_t m = basis->h.size, wanted = kry_min(KRY_RING + r->problem->count - 1, LONGEST_RING);
    const size_t spare = kry_arena_left(&r->call->arena) / kry_vector_bytes(&r->call->space);
    r->ring = kry_min(wanted, m + 1 + spare);
    for (size_t back = 0; back < r->ring; back++)
        r->vector[(m + r->ring - back) % r->ring] =
            back <= m ? basis->vector[m - back] : kry_vector_take(&r->call->space, &r->call->arena);
}

static void take_over(recurrence *r, const kry_basis *basis, double complex *work)
{
    kry_problem *problem = r->problem;
    const size_t m = basis->h.size;
    for (size_t i = 0; i < problem->count; i++) {
        r->mass[i] = 0;
        for (size_t j = 0; j <= m; j++)
            r->mass[i] += kry_modulus(problem->outputs[i].weights[j]);
        fold_head(r, basis, problem->outputs[i].weights, work);
    }
    kry_leading last_two = {.count = 2};
    for (size_t back = 0; back < 2; back++)
        last_two.vectors[back] = convert(r, basis, m - back, work + (m - back) % 2 * (m + 1));
    kry_outputs_add(&r->call->space, problem->outputs, problem->count, kry_basis_vectors(basis), 0, m + 1, &last_two);
    r->largest =
        (double)fmaxl(fmaxl(last_two.norms[0], last_two.norms[1]), 2 * problem->size[problem->first] / basis->unit);
    for (size_t i = 0; i < problem->count; i++)
        r->mass[i] *= r->largest;
    r->degree = m;
    r->added = m + 1;
    take_ring(r, basis);
}

/* A bound on the terms after this degree, or some lower bound on it that is already above limit. */
static double rest_of_series(const recurrence *r, const kry_output *output, size_t degree, double limit)
{
    if (degree + 1 >= output->length)
        return INFINITY;
    const double first = r->largest * kry_modulus(output->weights[degree + 1]);
    if (first > limit)
        return first;
    /* A border adds powers of the degree, two for each of its columns. */
    const double hidden = log(fmax(r->largest, 1) / KRY_LEAST_SHARE), border = 2 * (double)r->system->border;
    const long double growth = exp(fmax(hidden, border) / (double)degree);
    long double sum = 0, norm = r->largest;
    for (size_t j = degree + 1; j < output->length && sum <= limit; j++) {
        norm *= growth;
        sum += norm * kry_modulus(output->weights[j]);
    }
    return (double)sum;
}

static bool is_converged(const recurrence *r, size_t i, size_t degree)
{
    kry_output *output = &r->problem->outputs[i];
    const double limit = (double)kry_tolerance(r->problem, output->norm) + 0.1 * DBL_EPSILON * r->mass[i];
    /* An early time's table may end within the steps that the basis took. */
    const bool spent = degree + 1 >= output->length && r->largest <= HARMLESS_GROWTH;
    output->error = spent ? 0 : rest_of_series(r, output, degree, limit);
    return output->error * (1 + r->problem->rtol) <= limit;
}

static kry_combination next_vector(recurrence *r, const double *in[], double complex weights[])
{
    const kry_ellipse *e = &r->ellipse;
    const size_t j = r->degree, border = r->system->border;
    double complex moved[KRYPHI_MAX_ORDER], *tail = r->tail[j % 2], *next_tail = r->tail[(j + 1) % 2];
    in[0] = r->vector[j % r->ring];
    in[1] = r->vector[(j - 1) % r->ring];
    weights[0] = -e->centre / e->major;
    weights[1] = -e->minor / e->major;
    kry_system_border(r->system, tail, weights + 2, moved);
    for (size_t k = 0; k < border; k++) {
        in[2 + k] = r->system->column[k];
        weights[2 + k] /= e->major;
        next_tail[k] = moved[k] / e->major + weights[0] * tail[k] + weights[1] * next_tail[k];
    }
    return (kry_combination){r->vector[(j + 1) % r->ring], r->system->factor / e->major, 2 + border, in, weights};
}

/* One step. The outputs catch up when the ring is full, or this step may be the last. */
static kryphi_status advance(recurrence *r)
{
    kry_problem *problem = r->problem;
    const double *in[2 + KRYPHI_MAX_ORDER], *waiting[LONGEST_RING];
    double complex weights[2 + KRYPHI_MAX_ORDER];
    KRY_TRY(kry_matvec(r->call, r->vector[r->degree % r->ring], r->vector[(r->degree + 1) % r->ring]));
    kry_leading step = {.count = 1, .vectors = {next_vector(r, in, weights)}};
    const size_t degree = ++r->degree, terms = degree + 1 - r->added;
    const bool add = terms == r->ring || is_converged(r, problem->count - 1, degree);
    for (size_t k = 0; add && k < terms; k++)
        waiting[k] = r->vector[(r->added + k) % r->ring];

    const size_t open = add ? problem->count - r->written : 0;
    kry_outputs_add(&r->call->space, problem->outputs + r->written, open, waiting, r->added, terms, &step);
    const double norm = (double)step.norms[0];
    if (!isfinite(norm))
        return kry_matvec_not_finite(r->call);
    r->norm[degree % r->ring] = norm;
    r->largest = fmax(r->largest, norm);
    for (size_t i = r->written; i < r->written + open; i++)
        for (size_t j = r->added; j <= degree && j < problem->outputs[i].length; j++)
            r->mass[i] += kry_modulus(problem->outputs[i].weights[j]) * r->norm[j % r->ring];
    r->added += add ? terms : 0;
    return KRYPHI_OK;
}

static bool has_escaped(const recurrence *r)
{
    const size_t last = r->problem->count - 1;
    const double natural = r->natural_mass[last];
    const double spare = (double)kry_tolerance(r->problem, natural) / (100 * DBL_EPSILON * natural);
    return r->degree + 1 >= r->problem->outputs[r->written].length ||
           r->largest > 1 / (KRY_LEAST_SHARE * DBL_EPSILON) ||
           !(r->mass[last] <= natural * fmax(HARMLESS_GROWTH, fmin(spare, LARGEST_GROWTH)));
}

static bool has_cancelled(const recurrence *r)
{
    const kry_problem *problem = r->problem;
    for (size_t i = 0; i < problem->count; i++) {
        kry_output *output = &problem->outputs[i];
        const double stiffness = 1 + output->time * problem->stiffness;
        const long double tolerance = kry_tolerance(problem, output->norm);
        output->noise = DBL_EPSILON * stiffness * r->mass[i];
        if (output->error + output->noise > tolerance + kry_rounding(problem, output))
            return true;
        if (problem->last == 0 && output->norm < DECAYED * r->mass[i] && output->noise > sqrt(stiffness) * tolerance)
            return true;
    }
    return false;
}

static void report(const recurrence *r, double expected_degree)
{
    kryphi_stats *stats = &r->call->stats;
    const kry_output *last = &r->problem->outputs[r->problem->count - 1];
    stats->dimension = kry_max(stats->dimension, r->degree);
    kry_call_advance(r->call, (double)r->degree / expected_degree);
    if ((r->call->monitor && r->degree % (1 + last->length / REPORTS) == 0) || stats->matvecs == r->call->budget)
        stats->error_estimate = rest_of_series(r, last, r->degree, INFINITY);
}

kryphi_status kry_chebyshev_solve(kry_problem *problem, kry_basis *basis, const kry_region *region,
                                  kry_chebyshev_outcome *outcome)
{
    kry_call *call = basis->call;
    recurrence r = {.problem = problem, .call = call, .system = &basis->system, .ellipse = region->ellipse};
    double complex *work = kry_arena_take(&call->arena, 3 * (basis->h.size + 1), sizeof *work);
    *outcome = KRY_CHEBYSHEV_DECLINED;
    if (!work || !tabulate(&r, basis))
        return KRYPHI_OK;
    call->stats.method = KRYPHI_METHOD_CHEBYSHEV;
    call->stats.projection = KRYPHI_PROJECTION_AUTO;
    take_over(&r, basis, work);

    *outcome = KRY_CHEBYSHEV_ESCAPED;
    for (;;) {
        const bool caught_up = r.added > r.degree;
        while (caught_up && r.written < problem->count && is_converged(&r, r.written, r.degree))
            r.written++;
        report(&r, region->degree);
        if (r.written == problem->count)
            break;
        if (caught_up && has_escaped(&r))
            return KRYPHI_OK;
        KRY_TRY(advance(&r));
    }
    *outcome = has_cancelled(&r) ? KRY_CHEBYSHEV_CANCELLED : KRY_CHEBYSHEV_DONE;
    return KRYPHI_OK;
}
