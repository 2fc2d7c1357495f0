/* The Chebyshev recurrence of Tal-Ezer and Kosloff (1984) and Bergamaschi and Vianello (2000), on any ellipse.
 *
 * u = the sum of a_j F_j(B') x, with one sweep a step and three vectors in all. The coefficients are known in advance,
 * so the outputs grow in the same sweeps and nothing is stored.
 *
 * The sweeps return the norms of the vectors, which check the ellipse. A mode outside it grows by some factor g at each
 * step, and g^j times its eigencomponent is at most the largest norm so far. For the least eigencomponent that counts
 * this bounds g, and with it the rest of the series, wherever the spectrum is.
 *
 * No step needs those norms to go on. So ranks keep their own parts of them, run until the series should have
 * converged, and only then sum them all at once. */
#include "chebyshev/recurrence.h"

#include "chebyshev/handover.h"
#include "policy/thresholds.h"
#include "vector/team.h"

/* A monitor sees about this many error estimates, each of which reads the whole table. */
enum {
    REPORTS = 128
};

/* The terms may outgrow those of a spectrum within the ellipse by the first factor, and by more if the tolerance has
 * digits to spare. A vector as large as the second has outrun the table. */
static const double HARMLESS_GROWTH = 1e3, RUNAWAY = 1e20;

/* A result this far below its terms has decayed, and Lanczos or Arnoldi would keep more of its digits. */
static const double DECAYED = 1e-4;

/* A bound on the terms after the last, or some lower bound on it that is already above limit. */
static double rest_of_series(const kry_recurrence *r, const kry_output *output, size_t last, double limit)
{
    if (last + 1 >= output->length) /* an early time's table may end within the steps that the basis took */
        return r->largest <= HARMLESS_GROWTH ? 0 : INFINITY;
    const double complex *bounds = r->bounds ? r->bounds : output->weights;
    const double first = r->largest * kry_modulus(bounds[last + 1]);
    if (first > limit)
        return first;
    /* Each augmented column adds two powers of the degree. */
    const double hidden = log(fmax(r->largest, 1) / r->least_component), augmented = 2 * (double)r->faber.augmented;
    const double growth = exp(fmax(hidden, augmented) / (double)(last - r->raised));
    double sum = 0, norm = r->largest, term = 0;
    for (size_t j = last + 1; j < output->length && sum <= limit; j++) {
        norm *= growth;
        term = norm * kry_modulus(bounds[j]);
        sum += term;
    }
    return sum + term * (double)output->length; /* for what lies beyond the table */
}

/* The error that the output may have if it has this norm. */
static double limit_for(const kry_recurrence *r, const kry_output *output, double norm)
{
    const double tolerance = kry_tolerance(r->problem, norm) + KRY_BELOW_ROUNDING * output->terms;
    return r->problem->strictness * tolerance / (1 + r->problem->rtol);
}

/* Whether it then needs no term after the last. */
static bool suffices(const kry_recurrence *r, const kry_output *output, size_t last, double norm)
{
    const double limit = limit_for(r, output, norm);
    return rest_of_series(r, output, last, limit) <= limit;
}

/* Records the error of an output that needs no more terms, and returns whether this is one. */
static bool close_output(const kry_recurrence *r, kry_output *output)
{
    const double limit = limit_for(r, output, output->norm), rest = rest_of_series(r, output, r->newest, limit);
    if (rest <= limit)
        output->error = rest;
    return rest <= limit;
}

/* The oldest vector becomes the newest. */
static void turn_ring(kry_recurrence *r)
{
    double *const oldest = r->vector[0];
    for (size_t i = 1; i < r->ring; i++)
        r->vector[i - 1] = r->vector[i];
    r->vector[r->ring - 1] = oldest;
    r->newest++;
}

/* One step, on this rank's part. The outputs from open on catch up when the ring is full, or if they must. */
static kryphi_status step(kry_recurrence *r, size_t open, bool catch_up)
{
    kry_result *result = r->result;
    const double *newest = r->vector[r->ring - 1], *previous = r->vector[r->ring - 2];
    KRY_TRY(kry_matvec(r->call, newest, r->vector[0]));
    kry_leading next = {1, {kry_faber_combination(&r->faber, r->newest, r->vector[0], newest, previous)}, {0}};
    turn_ring(r);
    const size_t terms = r->newest + 1 - r->added, first = r->ring - terms;
    const size_t count = first == 0 || catch_up ? result->count - open : 0;
    kry_space part;
    kry_outputs_add(kry_own_part(&r->call->space, &part), result->outputs + open, count,
                    (const double *const *)r->vector + first, r->added, terms, &next);
    r->call->space.streams += part.streams;
    r->norm[r->newest - r->checked] = next.norms[0];
    r->added += count > 0 ? terms : 0;
    return KRYPHI_OK;
}

/* Turns the parts of the norms, of the unchecked vectors and of the outputs from open on, into whole ones. */
static void sum_norms(kry_recurrence *r, size_t open)
{
    const size_t steps = r->newest + 1 - r->checked, all = steps + r->result->count - open;
    double parts[KRY_BLIND_STEPS + KRY_MAX_COMBINATIONS + 1][KRY_NORM_PARTS];
    for (size_t done = 0, count = 0; done < all; done += count) {
        count = kry_min(all - done, KRY_BLIND_STEPS + KRY_MAX_COMBINATIONS);
        for (size_t i = done; i < done + count; i++)
            kry_norm_split(i < steps ? r->norm[i] : r->result->outputs[open + i - steps].norm, parts[i - done]);
        kry_global_sum(&r->call->space, count * KRY_NORM_PARTS, (double *)parts);
        for (size_t i = done; i < done + count; i++)
            if (i < steps)
                r->norm[i] = kry_norm_join(parts[i - done]);
            else
                r->result->outputs[open + i - steps].norm = kry_norm_join(parts[i - done]);
    }
}

/* Takes in the norms since the last check. Those after a runaway mean nothing. */
static kryphi_status check(kry_recurrence *r, size_t open)
{
    kry_result *result = r->result;
    if (kry_is_spread(&r->call->space))
        sum_norms(r, open);
    for (size_t j = r->checked; j <= r->newest && r->largest <= RUNAWAY; j++) {
        const double norm = r->norm[j - r->checked];
        if (!isfinite(norm))
            return kry_matvec_not_finite(r->call);
        r->largest = fmax(r->largest, norm);
        for (kry_output *output = result->outputs + open; output <= kry_last_output(result); output++)
            output->terms += j < output->length ? kry_rounded_size(&output->table, j, output->weights[j]) * norm : 0;
    }
    r->checked = r->newest + 1;
    return KRYPHI_OK;
}

/* The vector at which ranks next compare notes. A first partial sum says little of the norm of the result. */
static size_t next_check(const kry_recurrence *r, const kry_region *region, bool first)
{
    const kry_output *output = kry_last_output(r->result);
    const double norm = fmax(output->norm, first ? fmin(output->data, output->table.sum) : 0);
    const size_t latest = kry_min(r->newest + (region->known ? KRY_BLIND_STEPS : KRY_WARY_STEPS), output->length - 1);
    size_t due = r->newest + 1;
    while (due < latest && !suffices(r, output, due, norm))
        due++;
    return due;
}

static bool has_escaped(const kry_recurrence *r, size_t open)
{
    const kry_output *last = kry_last_output(r->result);
    const double natural = last->table.sum;
    const double spare = kry_tolerance(r->problem, natural) / (100 * DBL_EPSILON * natural);
    return r->newest + 1 >= r->result->outputs[open].length || !(last->terms <= natural * fmax(HARMLESS_GROWTH, spare));
}

static bool has_cancelled(const kry_recurrence *r, const kry_region *region)
{
    const kry_problem *problem = r->problem;
    kry_result *result = r->result;
    for (size_t i = 0; i < result->count; i++) {
        kry_output *output = &result->outputs[i];
        const double stiffness = 1 + output->time * result->norm;
        const double tolerance = kry_tolerance(problem, output->norm);
        /* The coefficients of an oscillation add up to the root of its frequency, with no harm. */
        const double frequency = kry_ellipse_frequency(&r->faber.ellipse, output->time * problem->phase);
        const double unit = DBL_EPSILON * stiffness / sqrt(1 + frequency);
        /* Rounding has every mode, unlike the data. */
        output->rounding = problem->precision / DBL_EPSILON * unit *
                           fmax(output->terms, output->table.sum * exp(output->time * region->excess));
        const double likely = unit * output->terms / sqrt(stiffness); /* rounding errors add up at random */
        const bool decayed = problem->last == 0 && output->norm < DECAYED * output->terms;
        if (likely > tolerance + (decayed ? 0 : kry_excused_rounding(problem, result, output) / 2))
            return true;
    }
    return false;
}

static void report(const kry_recurrence *r, double expected_degree)
{
    kryphi_stats *stats = &r->call->stats;
    const kry_output *last = kry_last_output(r->result);
    stats->dimension = kry_max(stats->dimension, r->newest);
    kry_call_advance(r->call, (double)r->newest / expected_degree);
    if ((r->call->monitor && r->newest % (1 + last->length / REPORTS) == 0) || stats->matvecs == r->call->budget)
        stats->error_estimate = kry_in_user_units(r->problem, rest_of_series(r, last, r->newest, INFINITY));
}

/* Alone, a rank checks every step, and the outputs catch up only if it may be the last. */
static kryphi_status advance(kry_recurrence *r, const kry_region *region, size_t open, bool first)
{
    const bool spread = kry_is_spread(&r->call->space);
    const kry_output *last = kry_last_output(r->result);
    const size_t due = spread ? next_check(r, region, first) : r->newest + 1;
    const bool catch_up = spread || suffices(r, last, due, last->norm);
    while (r->newest < due) {
        KRY_TRY(step(r, open, catch_up && r->newest + 1 == due));
        report(r, region->degree);
    }
    return check(r, open);
}

/* The rounding bound counts on polynomials that are at most 2. A random vector shows by how much more they magnify it.
 */
static kryphi_status follow_rounding(kry_recurrence *r)
{
    kry_ring ring = kry_ring_on(r->call, r->faber.system, r->faber.ellipse, r->vector);
    kry_fill_random(&r->call->space, ring.vector[0]);
    const double start = kry_norm(&r->call->space, ring.vector[0]);
    double log_norm;
    KRY_TRY(kry_ring_follow(&ring, r->newest, &log_norm));
    for (size_t i = 0; i < r->result->count; i++)
        r->result->outputs[i].rounding *= fmax(1, kry_times_exp(1 / (2 * start), log_norm));
    return KRYPHI_OK;
}

kryphi_status kry_chebyshev_solve(const kry_problem *problem, kry_result *result, kry_basis *basis,
                                  const kry_region *region, kry_chebyshev_outcome *outcome)
{
    kry_recurrence r;
    *outcome = KRY_CHEBYSHEV_DECLINED;
    if (!kry_handover(&r, problem, result, basis, region))
        return KRYPHI_OK;
    r.call->stats.basis = KRYPHI_BASIS_CHEBYSHEV;
    r.call->stats.projection = KRYPHI_PROJECTION_EIGENVALUES;

    *outcome = KRY_CHEBYSHEV_ESCAPED;
    report(&r, region->degree);
    for (size_t open = 0, start = r.newest;;) {
        const bool caught_up = r.added > r.newest;
        while (caught_up && open < result->count && close_output(&r, &result->outputs[open]))
            open++;
        if (open == result->count)
            break;
        if (caught_up && has_escaped(&r, open))
            return KRYPHI_OK;
        KRY_TRY(advance(&r, region, open, r.newest == start));
        if (r.largest > RUNAWAY)
            return KRYPHI_OK;
    }
    *outcome = has_cancelled(&r, region) ? KRY_CHEBYSHEV_CANCELLED : KRY_CHEBYSHEV_DONE;
    return *outcome == KRY_CHEBYSHEV_DONE && region->grows && !problem->lenient ? follow_rounding(&r) : KRYPHI_OK;
}
