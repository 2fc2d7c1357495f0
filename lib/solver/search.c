/* The rightmost eigenvalues of Z are those of the largest modulus of e^(hZ), which the ARPACK of Lehoucq, Sorensen and
 * Yang (1998) finds once h parts them from the rest. A pass that stalls lengthens h, and enlarges the basis.
 *
 * The Schur vectors that have converged are locked, and later passes work on their complement. The eigenvalues come
 * from Z itself on the locked space, since a logarithm knows the imaginary part only modulo 2 pi / h. One Krylov space
 * holds one eigenvector of a repeated eigenvalue, and may converge to an isolated eigenvalue before a larger one in a
 * cluster. So the search ends only with a pass that shows nothing further right in the complement.
 *
 * A level is the logarithm of a modulus of the propagator: h (Re lambda - shift). */
#include "solver/search.h"

#include "solver/propagator.h"
#include "spectrum/locking.h"

/* The errors of an action are relative to the highest level. So h aims to keep the wanted ones within the first of it,
 * and none is locked from beyond the second. */
static const double AIMED_RANGE = 4, WIDEST_RANGE = 7;

/* A stalled pass lengthens h by up to the first factor, which doubles the cost of a damping action. If the range leaves
 * less than the second, the next pass takes more steps instead. */
static const double MOST_GROWTH = 4, LEAST_GROWTH = 1.5;

/* A pass that fails shortens h by the first factor. It is irrational, so that eigenvalues which alias no longer do.
 * The second takes a level that overflows back to about 1. */
static const double SHORTER = 0.6180339887498949, AFTER_OVERFLOW = 1e-3;

/* An action that cannot meet its tolerance gets this many times as much, up to the second. */
static const double LOOSER = 100, LOOSEST_ACTION = 1e-3;

/* The shift follows the rightmost real part once its level exceeds the first. Beyond the second, the absolute parts of
 * ARPACK's tolerance and of an action's rounding begin to matter. */
static const double OFF_CENTRE = 2, FAR_OFF_CENTRE = 8;

/* A Ritz vector hides no mode if it has less than the first part of it. Nor does a random vector, once the mode has
 * grown by e to the second against the others: that is the square root of ten million unknowns. */
static const double RESOLVED = 1e-2, CONTRAST = 8;

/* The most that the errors of a pass may move a level. Far from normal, ARPACK converges to points that are eigenvalues
 * only of an operator within those errors, and on convection-diffusion this measure is 1e-2 or more for them. */
static const double MOST_UNCERTAINTY = 1e-4;

enum {
    /* Actions in a pass, at first and at most. Beyond the first, a longer h converges at less cost. */
    FIRST_STEPS = 150,
    MOST_STEPS = 30000,
    /* With a hundred vectors the Tolosa matrix of order 1090 takes a tenth of the matvecs that it does with thirty. */
    MOST_EXTRA = 96,
    /* Passes that lock nothing: enough to lengthen h by 1e20, and those that fail. */
    MOST_IDLE_PASSES = 40,
    MOST_FAILURES = 4
};

typedef struct {
    kry_call *call;
    kry_pairs *pairs;
    kry_locking locking;
    kry_propagator propagator;
    int failures;
} search;

/* What a pass shows, as levels. */
typedef struct {
    double own;   /* the highest of its Ritz values */
    double top;   /* the highest of those and the pairs */
    double range; /* from that down to the last that is wanted */
} sighting;

typedef enum {
    IDLE,
    LOCKED,
    DONE
} outcome;

size_t kry_search_least_bytes(const kry_call *call, const kry_settings *settings, size_t count)
{
    return kry_locking_least_bytes(call, count, kry_propagator_least_bytes(&call->space, settings));
}

static bool has_pairs(const search *s)
{
    return s->locking.locked.count > 0;
}

static double level(const search *s, size_t pair)
{
    return s->propagator.h * (creal(s->pairs->values[pair]) - s->propagator.shift);
}

/* The level of the last pair, and of what ties with it. */
static double threshold(const search *s)
{
    const size_t last = s->pairs->count - 1;
    const double tie = s->propagator.h * kry_pairs_tolerance(s->pairs, s->pairs->values[last]);
    return level(s, last) + tie + s->locking.tolerance;
}

/* The level of the Ritz value with this place among them, from 1. */
static double ritz_level(const kry_arpack_result *ritz, size_t place)
{
    double modulus = DBL_MIN;
    for (size_t j = 0; j < ritz->size; j++) {
        size_t as_large = 0;
        for (size_t i = 0; i < ritz->size; i++)
            as_large += kry_abs2(ritz->value[i]) >= kry_abs2(ritz->value[j]);
        modulus = as_large >= place ? fmax(modulus, cabs(ritz->value[j])) : modulus;
    }
    return log(modulus);
}

static sighting sight(const search *s, const kry_arpack_result *ritz)
{
    const double own = ritz_level(ritz, 1), top = has_pairs(s) ? fmax(own, level(s, 0)) : own;
    const double last =
        has_pairs(s) ? level(s, s->pairs->count - 1) : fmax(ritz_level(ritz, s->pairs->count), own + log(DBL_EPSILON));
    return (sighting){own, top, top - last};
}

/* A Ritz vector of a normal operator has at most residual / distance of a mode at that distance. One that is not so
 * resolved is mapped to the norm hypot(|theta|, residual), which must stay clear of the threshold: the Ritz values of a
 * dense arc of eigenvalues lie inside it. A line has no inside, so there the converged end is enough. */
static bool shows_nothing_further(const search *s, const kry_arpack_result *ritz)
{
    const double most = exp(threshold(s)), clear = most * exp(-CONTRAST / (double)ritz->steps);
    const bool on_line = s->propagator.hermitian && cimag(s->pairs->direction) == 0 && ritz->converged;
    for (size_t j = 0; j < ritz->size; j++) {
        const double modulus = cabs(ritz->value[j]), bound = ritz->bound[j];
        const bool resolved = on_line || bound <= RESOLVED * (most - modulus) + s->locking.tolerance * most;
        if (!(resolved ? modulus <= most : hypot(modulus, bound) <= clear))
            return false;
    }
    return true;
}

static outcome judge(const search *s, const kry_arpack_result *ritz, sighting seen)
{
    if (fabs(seen.top) > FAR_OFF_CENTRE)
        return IDLE;
    if (has_pairs(s) && seen.own <= threshold(s))
        return shows_nothing_further(s, ritz) ? DONE : IDLE;
    return ritz->converged && seen.range <= WIDEST_RANGE ? LOCKED : IDLE;
}

static void retime(kry_propagator *p, double h, double right)
{
    kry_propagator_set(p, h, h * fabs(right - p->shift) > OFF_CENTRE ? right : p->shift);
}

static void adapt(search *s, sighting seen)
{
    kry_propagator *p = &s->propagator;
    kry_locking *l = &s->locking;
    const double room = fmin(MOST_GROWTH, AIMED_RANGE / fmax(seen.range, DBL_EPSILON));
    double factor = 1;
    if (seen.range > WIDEST_RANGE) {
        factor = room;
    } else if (fabs(seen.top) <= FAR_OFF_CENTRE) {
        factor = room < LEAST_GROWTH ? 1 : room;
        l->steps = room < LEAST_GROWTH ? kry_min(2 * l->steps, MOST_STEPS) : l->steps;
        l->extra = kry_min(2 * l->extra, MOST_EXTRA);
    }
    retime(p, factor * p->h, p->shift + seen.top / p->h);
}

static kryphi_status take_pass(search *s, outcome *result)
{
    kry_arpack_result ritz;
    KRY_TRY(kry_locking_pass(&s->locking, (kry_map){kry_propagator_apply, &s->propagator, false}, &ritz));
    const sighting seen = sight(s, &ritz);
    *result = judge(s, &ritz, seen);
    if (*result == IDLE)
        adapt(s, seen);
    return *result == LOCKED ? kry_locking_lock(&s->locking, &ritz) : KRYPHI_OK;
}

/* An action that refuses is tried again over a shorter time, and less closely. */
static kryphi_status try_pass(search *s, outcome *result)
{
    kry_propagator *p = &s->propagator;
    KRY_TRY(kry_locking_make_room(&s->locking));
    const size_t mark = s->call->arena.used;
    const kryphi_status status = kry_solver_settle(p->solver, take_pass(s, result));
    s->call->arena.used = mark;
    if ((status != KRYPHI_INACCURATE && status != KRYPHI_OVERFLOW) || ++s->failures > MOST_FAILURES)
        return status;
    *result = IDLE;
    if (status == KRYPHI_INACCURATE)
        p->settings.rtol = fmin(LOOSER * p->settings.rtol, LOOSEST_ACTION);
    retime(p, (status == KRYPHI_OVERFLOW ? AFTER_OVERFLOW : SHORTER) * p->h, p->shift);
    return KRYPHI_OK;
}

/* A residual that is too large comes from eigenvalues that alias, or from the errors of ARPACK or of the actions. The
 * search then starts again against all three. */
static kryphi_status check_locked(search *s)
{
    kry_propagator *p = &s->propagator;
    kry_locking *l = &s->locking;
    const double errors = fmax(l->tolerance, p->settings.rtol);
    const bool determined = l->condition * errors <= MOST_UNCERTAINTY;
    if (determined)
        KRY_TRY(kry_pairs_extract(s->pairs, &l->locked));
    if (determined && kry_pairs_have_converged(s->pairs))
        return KRYPHI_OK;
    if (++s->failures > MOST_FAILURES || (!determined && errors <= KRY_TIGHTEST))
        return determined ? kry_pairs_inaccurate(s->pairs, s->call) : kry_pairs_ill_conditioned(s->call);
    l->locked.count = 0;
    l->tolerance = KRY_TIGHTEST;
    p->settings.rtol = KRY_TIGHTEST;
    p->settings.lenient = s->failures < MOST_FAILURES / 2;
    retime(p, SHORTER * p->h, p->shift);
    return KRYPHI_OK;
}

static kryphi_status iterate(search *s)
{
    for (int idle = 0; idle < MOST_IDLE_PASSES;) {
        outcome result = IDLE;
        KRY_TRY(try_pass(s, &result));
        if (result == DONE)
            return KRYPHI_OK;
        if (result == LOCKED)
            KRY_TRY(check_locked(s));
        idle += result == IDLE;
    }
    return kry_fail(&s->call->message, KRYPHI_NOT_CONVERGED,
                    "the rightmost eigenvalues do not part from the others at any time h; ask for fewer or more");
}

/* The actions are lenient at first. That spares them runs to confirm what the residuals check anyway. */
kryphi_status kry_search(kryphi_solver *solver, const kry_settings *settings, kry_pairs *pairs, double right, double *h)
{
    search s = {.call = &solver->call, .pairs = pairs};
    s.locking = kry_locking_begin(s.call, pairs, kry_propagator_least_bytes(&s.call->space, settings), FIRST_STEPS);
    s.propagator = kry_propagator_open(solver, settings, pairs->direction, &s.locking.locked);
    s.propagator.settings.rtol = fmax(KRY_TIGHTER * s.locking.tolerance, KRY_TIGHTEST);
    s.propagator.settings.lenient = true;
    retime(&s.propagator, *h, right);
    const kryphi_status status = iterate(&s);
    *h = s.propagator.h;
    kry_propagator_close(&s.propagator);
    return status;
}
