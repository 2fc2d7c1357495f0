/* The search for an ellipse, which is our own. Ritz values lie in the field of values, which depends on the units of
 * the unknowns: for a wave in (u, u_t) it is omega^2 wide, and the spectrum only omega. The rate at which the vectors
 * of a recurrence grow does not depend on them. That of the powers is the spectral radius. That of the Chebyshev
 * polynomials of a segment tells which of its confocal ellipses holds the spectrum. The result is a guess, which the
 * series checks as it goes. */
#include "chebyshev/extent.h"

#include "policy/thresholds.h"
#include "vector/entries.h"

enum {
    /* Steps that are averaged. Norms alternate with the period 2 in a system of second order, and 3 in one of third. */
    WINDOW = 6,
    /* The rate is taken between the last two of this many windows of powers, and of two longer ones on a segment. */
    POWER_WINDOWS = 4,
    SEGMENT_WINDOW = 8,
    SEGMENTS = 6
};

/* After k powers the rate is short of the radius by d / 4k for a grid in d dimensions. This covers three. */
static const double MARGIN = 1.05;

/* On its segment, a polynomial's largest norm in a window varies by less than this factor. |F_2| is at most 2 there. */
static const double BOUNDED = 1.5;

typedef struct {
    kry_call *call;
    const kry_problem *problem;
    const double *other;
    const double *outside; /* the last vector on a segment */
    kry_system system;     /* B, not augmented */
    double *vector[KRY_RING], *scratch, *kept;
} search;

double kry_extent_step(const kry_ellipse *ellipse, double complex phase)
{
    return KRY_CANCELLATION / fmax(kry_ellipse_peak(ellipse, phase), KRY_CANCELLATION);
}

double kry_extent_cost(const kry_ellipse *ellipse, double complex phase)
{
    const double substeps = ceil(1 / kry_extent_step(ellipse, phase));
    return substeps * kry_series_degree(ellipse, phase / substeps, -log(KRY_BELOW_ROUNDING));
}

static kry_ring begin_probe(const search *s, kry_ellipse ellipse)
{
    const kry_problem *problem = s->problem;
    const double *in[KRYPHI_MAX_ORDER + 2] = {s->other};
    double weights[KRYPHI_MAX_ORDER + 2] = {1};
    for (int k = 0; k <= problem->last; k++) {
        in[k + 1] = problem->v[k];
        weights[k + 1] = problem->v[k] ? kry_ratio(problem->weight[k], kry_widen(problem->size[k])) : 0;
    }
    kry_fill_shaped(&s->call->space, s->vector[0], (size_t)problem->last + 2, in, weights, 0);
    return kry_ring_on(s->call, &s->system, ellipse, s->vector);
}

/* Leaves the last three powers in the ring. */
static kryphi_status find_radius(kry_ring *powers, double *radius)
{
    kry_log_norms before, last;
    KRY_TRY(kry_ring_probe(powers, WINDOW, &last));
    for (int window = 2; window <= POWER_WINDOWS; window++) {
        before = last;
        KRY_TRY(kry_ring_probe(powers, WINDOW, &last));
        *radius = isfinite(last.mean) ? exp((last.mean - before.mean) / WINDOW) : 0;
        if (*radius < KRY_SMALL_RADIUS)
            break;
    }
    return KRYPHI_OK;
}

/* From centre - half to centre + half, along one of the axes. */
static kry_ellipse segment(double complex centre, double complex half)
{
    return (kry_ellipse){centre, cabs(half) / 2, cimag(half) == 0 ? cabs(half) / 2 : -cabs(half) / 2};
}

/* |F_2(B) x| / |x|, for the oldest of the powers. */
static double second_polynomial(const search *s, const kry_ring *powers, const kry_ellipse *e)
{
    const double *const in[] = {kry_ring_vector(powers, 0), kry_ring_vector(powers, 1), kry_ring_vector(powers, 2)};
    const double complex centre = e->centre / e->capacity;
    const double complex weights[] = {1 / e->capacity / e->capacity, -2 * centre / e->capacity,
                                      centre * centre - 2 * e->flatness / e->capacity};
    kry_space *space = &s->call->space;
    return kry_combine(space, (kry_combination){s->scratch, 0, 3, in, weights}) / kry_norm(space, in[2]);
}

/* The segments of this length from 0 along each axis, and of twice that through it. The spectrum of a real operator is
 * symmetric about the real axis. Returns how many there are. */
static size_t list_segments(const search *s, double length, kry_ellipse list[SEGMENTS])
{
    const double complex directions[] = {-1, 1, I, -I};
    size_t count = 0;
    for (size_t i = 0; i < (s->call->space.is_complex ? 4 : 2); i++)
        list[count++] = segment(directions[i] * length / 2, directions[i] * length / 2);
    list[count++] = segment(0, I * length);
    list[count++] = segment(0, length);
    return count;
}

/* The powers have left little but the outermost modes. This is the first segment that holds those, or else the one
 * that comes nearest. */
static size_t choose_segment(const search *s, const kry_ring *powers, const kry_ellipse list[], size_t count)
{
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < count && !(least <= 2 * BOUNDED); i++) {
        const double size = second_polynomial(s, powers, &list[i]);
        if (size < least)
            best = i;
        least = fmin(least, size);
    }
    return best;
}

/* The ellipse about the segment on which its polynomials grow as they do on the probe. Leaves the last vector. */
static kryphi_status inflate(search *s, kry_ellipse *ellipse)
{
    kry_ring ring = begin_probe(s, *ellipse);
    kry_log_norms early, late;
    KRY_TRY(kry_ring_probe(&ring, SEGMENT_WINDOW, &early));
    KRY_TRY(kry_ring_probe(&ring, SEGMENT_WINDOW, &late));
    const double growth = late.largest - early.largest, rate = growth > log(BOUNDED) ? exp(growth / SEGMENT_WINDOW) : 1;
    *ellipse = (kry_ellipse){ellipse->centre, ellipse->capacity * rate, ellipse->flatness / rate};
    s->outside = kry_ring_vector(&ring, 0);
    return KRYPHI_OK;
}

static kryphi_status try_segment(search *s, kry_ellipse *ellipse, kry_ellipse *best)
{
    KRY_TRY(inflate(s, ellipse));
    if (kry_extent_cost(ellipse, s->problem->phase) < kry_extent_cost(best, s->problem->phase))
        *best = *ellipse;
    return KRYPHI_OK;
}

/* Growth on a segment may only mean that it is too short. So it is stretched over the axis of its ellipse: first away
 * from 0 if it ends there, since the exponential is sensitive beyond 0, and then both ways. */
static kryphi_status try_segments(search *s, kry_ellipse first, kry_ellipse *best)
{
    KRY_TRY(try_segment(s, &first, best));
    const double axis = first.capacity + fabs(first.flatness), distance = cabs(first.centre);
    const double complex direction = first.flatness < 0 ? I : 1;
    kry_ellipse last = first;
    if (!kry_ellipse_is_segment(&last) && distance > 0) {
        const double half = (axis + distance) / 2;
        last = segment(first.centre / distance * half, direction * half);
        KRY_TRY(try_segment(s, &last, best));
    }
    if (kry_ellipse_is_segment(&last))
        return KRYPHI_OK;
    last = segment(first.centre, direction * axis);
    return try_segment(s, &last, best);
}

/* Whether one substep serves, which no other ellipse would improve on. */
static bool is_ideal(const search *s, const kry_ellipse *ellipse)
{
    return kry_ellipse_is_segment(ellipse) && kry_extent_step(ellipse, s->problem->phase) == 1;
}

static kryphi_status search_once(search *s, bool thorough, kry_extent *extent)
{
    kry_ring powers = begin_probe(s, (kry_ellipse){.capacity = 1});
    double radius = 0;
    KRY_TRY(find_radius(&powers, &radius));
    extent->radius = fmax(extent->radius, radius);
    const double length = MARGIN * fmax(extent->radius, 1);
    extent->ellipse = (kry_ellipse){.capacity = length};
    if (radius < KRY_SMALL_RADIUS)
        return KRYPHI_OK;
    kry_ellipse list[SEGMENTS];
    const size_t count = list_segments(s, length, list), likely = choose_segment(s, &powers, list, count);
    for (size_t i = 0; i < (thorough ? count : 1) && !is_ideal(s, &extent->ellipse); i++)
        KRY_TRY(try_segments(s, list[(likely + i) % count], &extent->ellipse));
    return KRYPHI_OK;
}

/* Units can hide the outermost mode from the first powers. It then grows on the segments, and a second search that
 * starts with it, and tries them all, may find a far better ellipse. */
kryphi_status kry_extent_find(kry_call *call, const kry_problem *problem, const double *other, kry_extent *extent)
{
    kry_space *space = &call->space;
    const size_t mark = call->arena.used;
    search s = {.call = call, .problem = problem, .other = other, .system = {.factor = problem->factor}};
    double **const vectors[] = {&s.vector[0], &s.vector[1], &s.vector[2], &s.scratch, &s.kept};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = kry_vector_take(space, &call->arena);
    KRY_TRY(search_once(&s, false, extent));
    const double cost = kry_extent_cost(&extent->ellipse, problem->phase);
    if (s.outside && !is_ideal(&s, &extent->ellipse) && cost > KRY_SECOND_SEARCH) {
        kry_scale(space, s.kept, 1 / fmax(kry_norm(space, s.outside), DBL_MIN), s.outside);
        s.other = s.kept;
        KRY_TRY(search_once(&s, true, extent));
    }
    call->arena.used = mark;
    return KRYPHI_OK;
}
