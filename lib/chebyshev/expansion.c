/* A sum ends when successive terms are negligible, as in Al-Mohy and Higham (2011). */
#include "chebyshev/expansion.h"

#include <string.h>

enum {
    /* The last terms that must be negligible. In unequal units, some vectors are far smaller than their neighbours. */
    QUIET_TERMS = 3,
    /* From this degree on, a series of a Taylor substep is past its largest term. */
    PAST_THE_PEAK = 32
};

/* The tables go this much deeper than the sum must, for vectors that grow. */
static const double SPARE_DEPTH = 45;

/* Terms have run away if their sum grows by the first factor while the degree doubles, or a norm nears overflow. */
static const double RUNAWAY = 1e6, HUGE_NORM = 1e150;

/* Each augmented column delays the terms by one. */
static size_t degree_for(const kry_expansion *e, double time, double depth)
{
    const kry_faber *faber = &e->ring.faber;
    const double degree = kry_series_degree(&faber->ellipse, time * faber->system->phase, depth);
    return (size_t)fmin(degree, (double)KRY_LARGEST_COUNT) + faber->augmented;
}

static size_t table_length(const kry_expansion *e, double time)
{
    return degree_for(e, time, e->depth + SPARE_DEPTH) + QUIET_TERMS;
}

size_t kry_expansion_bytes(const kry_expansion *expansion, double time)
{
    return kry_aligned(kry_series_bytes(table_length(expansion, time)) / 2);
}

static bool tabulate(kry_expansion *e)
{
    kry_arena *arena = &e->ring.call->arena;
    const size_t longest = table_length(e, e->outputs[e->count - 1].time);
    for (kry_output *output = e->outputs; output < e->outputs + e->count; output++) {
        const kry_series series = {e->ring.faber.ellipse, output->time * e->ring.faber.system->phase, &e->function};
        output->length = kry_min(table_length(e, output->time), longest);
        output->weights = kry_arena_take(arena, output->length, sizeof *output->weights);
        if (!output->weights)
            return false;
        output->table = kry_series_expand(&series, kry_widen(1), output->length, arena, output->weights);
        if (!isfinite(output->table.sum))
            return false;
    }
    return true;
}

typedef enum {
    NEGLIGIBLE,
    SIGNIFICANT,
    BEYOND_TABLE /* significant, and among the last that some output has coefficients for */
} term_size;

/* Counts the newest vector, of this norm, and returns the most that it is in any output. */
static term_size count_term(kry_expansion *e, double norm)
{
    const size_t j = e->ring.degree;
    term_size most = NEGLIGIBLE;
    for (kry_output *output = e->outputs; output < e->outputs + e->count; output++) {
        const double term = j < output->length ? kry_rounded_size(&output->table, j, output->weights[j]) * norm : 0;
        output->terms += term;
        if (term > e->negligible * output->terms && most != BEYOND_TABLE)
            most = j + QUIET_TERMS < output->length ? SIGNIFICANT : BEYOND_TABLE;
    }
    return most;
}

static void begin(kry_expansion *e)
{
    kry_ring *ring = &e->ring;
    const kry_system *system = ring->faber.system;
    ring->degree = 0;
    memset(ring->faber.aug, 0, sizeof ring->faber.aug);
    memcpy(ring->faber.aug[0], system->aug, system->augmented * sizeof *system->aug);
    kry_leading first = {1, {{ring->vector[0], 0, 1, &system->lead, &(double complex){system->lead_weight}}}, {0}};
    kry_outputs_add(&ring->call->space, e->outputs, e->count, &(const double *){ring->vector[0]}, 0, 1, &first);
    for (size_t i = 0; i < e->count; i++)
        e->outputs[i].terms = 0;
    e->start = first.norms[0];
    count_term(e, e->start);
}

kryphi_status kry_expansion_sum(kry_expansion *expansion)
{
    kry_ring *ring = &expansion->ring;
    const kry_output *furthest = &expansion->outputs[expansion->count - 1];
    const size_t least = degree_for(expansion, furthest->time, expansion->depth);
    expansion->converged = false;
    if (!tabulate(expansion))
        return KRYPHI_OK;
    begin(expansion);
    double half_sum = INFINITY;
    for (size_t quiet = 0, due = PAST_THE_PEAK + 2 * ring->faber.augmented;
         quiet < QUIET_TERMS || ring->degree < least;) {
        double norm;
        KRY_TRY(kry_ring_step(ring, expansion->outputs, expansion->count, &norm));
        ring->call->stats.dimension = kry_max(ring->call->stats.dimension, ring->degree);
        const term_size term = count_term(expansion, norm);
        if (term == BEYOND_TABLE || norm > HUGE_NORM || furthest->terms > RUNAWAY * half_sum)
            return KRYPHI_OK;
        quiet = term == NEGLIGIBLE ? quiet + 1 : 0;
        if (ring->degree == due) {
            half_sum = furthest->terms;
            due *= 2;
        }
    }
    expansion->converged = true;
    return KRYPHI_OK;
}
