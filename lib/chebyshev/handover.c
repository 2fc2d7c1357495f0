/* The hand-over, which is our own. The vectors of the recurrence up to the size of the basis are combinations of it. So
 * the recurrence first runs on their coordinates, and no matvec is lost.
 *
 * A series does not adapt to a smooth vector as Lanczos does. Taking out Taylor terms makes up for that:
 *
 *     s^q phi_q(sZ) v = the sum over i < k of s^(q+i) Z^i v / (q+i)!  +  s^(q+k) phi_(q+k)(sZ) Z^k v.
 *
 * The order is raised by the k that leaves the smallest remainder, as long as the terms stay too small to cancel. */
#include "chebyshev/handover.h"

#include <string.h>

#include "policy/thresholds.h"

/* Coefficients are tabulated down to e^-this: rounding, times the least eigencomponent, times some decay of the result.
 */
static const double TABLE_DEPTH = 80;

/* Beyond e^+-this the weights would leave the range of a double. */
static const double LARGEST_LOG_SCALE = 500;

/* The largest Taylor term, beside the first. */
static const double LARGEST_TERM = 2;

/* Coordinates in the basis, which has one more vector than H has columns. */
typedef struct {
    const kry_basis *basis;
    size_t rows;
    double complex *recent[2], *sum;
} coordinates;

/* y += factor B' x, for an x without the last vector. */
static void multiply(const coordinates *c, double complex factor, const double complex *x, double complex *y)
{
    const kry_hessenberg *h = &c->basis->h;
    kry_hessenberg_multiply(h, factor, x, y);
    y[h->size] += factor * kry_subdiagonal(h, h->size - 1) * x[h->size - 1];
}

/* Puts Z'^i v into recent[i % 2], from the power before, and returns its norm. */
static double next_power(const coordinates *c, size_t i)
{
    double complex *power = c->recent[i % 2];
    memset(power, 0, c->rows * sizeof *power);
    if (i == 0)
        power[0] = 1;
    else
        multiply(c, c->basis->system.phase, c->recent[(i - 1) % 2], power);
    return kry_small_norm(c->rows, power);
}

/* Sets raised, and returns the norm of that power of Z' on v. */
static double choose_order(kry_recurrence *r, const coordinates *c, double degree)
{
    const size_t order = (size_t)r->faber.system->order,
                 most = r->problem->mapping ? 0 : kry_min(c->basis->h.size - 3, KRYPHI_MAX_ORDER - order);
    const double gain = KRY_TYPICAL_DEPTH * exp(-2 * KRY_TYPICAL_DEPTH / degree);
    double size = next_power(c, 0), best = 1, factor = 1;
    for (size_t i = 1; i <= most && kry_ellipse_distance(&r->faber.ellipse, 0) <= 1 + 8 * DBL_EPSILON; i++) {
        const double norm = next_power(c, i), remainder = norm / pow(gain, (double)i);
        factor /= (double)(order + i);
        if (norm * factor > LARGEST_TERM || norm < KRY_LEAST_COMPONENT)
            break;
        if (remainder < best) {
            best = remainder;
            size = norm;
            r->raised = i;
        }
    }
    return size;
}

static kry_table expand(const kry_recurrence *r, const kry_output *output, const kry_function *f, kry_wide scale,
                        double complex **weights)
{
    const kry_series series = {r->faber.ellipse, output->time * r->problem->phase, f};
    *weights = kry_arena_take(&r->call->arena, output->length, sizeof **weights);
    if (!*weights)
        return (kry_table){.sum = NAN};
    kry_table table =
        kry_series_expand(&series, scale, output->length - r->raised, &r->call->arena, *weights + r->raised);
    table.rough += r->raised;
    return table;
}

static bool tabulate(kry_recurrence *r, const coordinates *c, double size)
{
    const int order = r->faber.system->order + (int)r->raised;
    const kry_function f = kry_problem_function(r->problem, order), phi = kry_phi_function(f.rule);
    for (size_t i = 0; i < r->result->count; i++) {
        kry_output *output = &r->result->outputs[i];
        const double degree = kry_series_degree(&r->faber.ellipse, output->time * r->problem->phase, TABLE_DEPTH);
        const kry_wide scale = kry_wide_times_power(kry_wide_times(c->basis->unit, size), output->time, order);
        output->length = kry_max((size_t)degree + r->raised + r->faber.augmented + 2, c->rows);
        output->table = expand(r, output, &f, scale, &output->weights);
        if (f.mapping && !isnan(output->table.sum))
            output->table.sum = expand(r, output, &phi, scale, &r->bounds).sum;
        if (!(fabs(log(output->table.sum)) < LARGEST_LOG_SCALE))
            return false;
    }
    return true;
}

static void add(const coordinates *c, double complex weight, const double complex *x)
{
    for (size_t i = 0; i < c->rows; i++)
        c->sum[i] += weight * x[i];
}

/* Starts the sum with the Taylor terms, and leaves x in recent[raised % 2]. Returns the sum of their norms. */
static double add_taylor_terms(const kry_recurrence *r, const coordinates *c, double time)
{
    const int order = r->faber.system->order;
    double weight = kry_narrow(c->basis->unit);
    for (int k = 1; k <= order; k++)
        weight *= time / k;
    memset(c->sum, 0, c->rows * sizeof *c->sum);
    double terms = 0, norm = next_power(c, 0);
    for (size_t i = 0; i < r->raised; norm = next_power(c, ++i)) {
        add(c, weight, c->recent[i % 2]);
        terms += weight * norm;
        weight *= time / (double)((size_t)order + i + 1);
    }
    for (size_t i = 0; i < c->rows; i++)
        c->recent[r->raised % 2][i] /= norm;
    return terms;
}

/* Adds the series up to the last two vectors, which stay in recent. The sum then replaces those weights. */
static void add_series(const kry_recurrence *r, const coordinates *c, double complex weights[])
{
    const kry_ellipse *e = &r->faber.ellipse;
    for (size_t j = r->raised; j + 1 < c->rows; j++) {
        const double complex *here = c->recent[j % 2];
        double complex *next = c->recent[(j + 1) % 2];
        const double flatness = j == r->raised ? 0 : j == r->raised + 1 ? 2 * e->flatness : e->flatness;
        if (j + 2 < c->rows)
            add(c, weights[j], here);
        for (size_t i = 0; i < c->rows; i++)
            next[i] = -(e->centre * here[i] + flatness * next[i]) / e->capacity;
        multiply(c, 1 / e->capacity, here, next);
    }
    for (size_t j = 0; j + 2 < c->rows; j++)
        weights[j] = c->sum[j] * c->basis->scaling[j].scale;
}

/* Turns vector j of the basis into vector j of the recurrence. */
static kry_combination convert(kry_recurrence *r, const coordinates *c, size_t j)
{
    double complex *weights = c->recent[j % 2];
    for (size_t i = 0; i <= j; i++) {
        for (size_t k = 0; k < r->faber.augmented; k++)
            r->faber.aug[j % 2][k] += weights[i] * kry_basis_aug(c->basis, i)[k];
        weights[i] *= c->basis->scaling[i].scale;
    }
    return (kry_combination){c->basis->vector[j], weights[j], j, kry_basis_vectors(c->basis), weights};
}

static void take_ring(kry_recurrence *r, const kry_basis *basis)
{
    const size_t m = basis->h.size, wanted = kry_min(KRY_RING + r->result->count - 1, KRY_LONGEST_RING);
    const size_t spare = kry_arena_left(&r->call->arena) / kry_vector_bytes(&r->call->space);
    r->ring = kry_min(wanted, m + 1 + spare);
    for (size_t back = 0; back < r->ring; back++)
        r->vector[r->ring - 1 - back] =
            back <= m ? basis->vector[m - back] : kry_vector_take(&r->call->space, &r->call->arena);
    r->newest = m;
    r->added = r->checked = m + 1;
}

/* Inside the ellipse a polynomial is at most this on the top of x, which is known only if x is v. */
static double norm_inside(const kry_recurrence *r, const kry_basis *basis)
{
    const double top = r->faber.augmented > 0 && r->raised == 0
                           ? kry_ratio(kry_widen(r->problem->size[r->problem->first]), basis->unit)
                           : 1;
    return top * (1 + fabs(r->faber.ellipse.flatness) / r->faber.ellipse.capacity);
}

static void spend_basis(kry_recurrence *r, const coordinates *c)
{
    kry_result *result = r->result;
    const size_t m = c->basis->h.size;
    for (size_t i = 0; i < result->count; i++) {
        kry_output *output = &result->outputs[i];
        output->terms = add_taylor_terms(r, c, output->time);
        output->table.sum += output->terms; /* what the terms would come to if all vectors had norm 1 */
        for (size_t j = r->raised; j <= m; j++)
            output->terms += kry_rounded_size(&output->table, j, output->weights[j]) * norm_inside(r, c->basis);
        add_series(r, c, output->weights);
    }
    kry_leading last_two = {.count = 2, .vectors = {convert(r, c, m), convert(r, c, m - 1)}}; /* in place, so m first */
    kry_outputs_add(&r->call->space, result->outputs, result->count, kry_basis_vectors(c->basis), 0, m + 1, &last_two);
    r->largest = fmax(norm_inside(r, c->basis), fmax(last_two.norms[0], last_two.norms[1]));
    take_ring(r, c->basis);
}

bool kry_handover(kry_recurrence *r, const kry_problem *problem, kry_result *result, const kry_basis *basis,
                  const kry_region *region)
{
    const size_t rows = basis->h.size + 1;
    double complex *work = kry_arena_take(&basis->call->arena, 3 * rows, sizeof *work);
    if (!work)
        return false;
    memset(work, 0, 3 * rows * sizeof *work);
    const coordinates c = {basis, rows, {work, work + rows}, work + 2 * rows};
    *r = (kry_recurrence){.problem = problem,
                          .result = result,
                          .call = basis->call,
                          .faber = {.system = &basis->system, .ellipse = region->ellipse}};
    const double size = choose_order(r, &c, region->degree);
    r->least_component = fmin(problem->least_component / size, 1);
    r->faber.augmented = r->raised < basis->system.augmented ? basis->system.augmented : 0;
    if (!tabulate(r, &c, size))
        return false;
    spend_basis(r, &c);
    return true;
}
