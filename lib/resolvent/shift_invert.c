/* Shift-and-invert, after Moret and Novati (2004) and van den Eshof and Hochbruck (2006).
 *
 * It is Lanczos or Arnoldi on S = kappa (pole - Z')^-1, with one real pole. That one space solves the shifted systems
 * of all the rule's nodes, since with mu = kappa / (pole - z)
 *
 *     (z - Z')^-1 = (mu (mu - S)^-1 - 1) / (pole - z).
 *
 * So the rule is applied to H by Hessenberg solves, and H is never inverted, which would lose its slow modes. The
 * residuals rho of those solves are all multiples of v_m+1. The error is therefore E(S) v_m+1 for the scalar function
 * E(theta) = the sum of c rho / (mu - theta), with c the weight of (mu - S)^-1. It is sampled on the sector. */
#include <string.h>

#include "basis/process.h"
#include "operator/inverse.h"
#include "projected/ritz.h"
#include "resolvent/window.h"

enum {
    /* No tolerance worth asking for is met sooner, and any operator in a sector is done well before the last. */
    FIRST_CHECK = 6,
    LAST_STEP = 100,
    LAST_TERMS = 2
};

/* kappa is this over the time, within a factor of 1.42. Convergence is fastest for 10 to 20. */
static const double POLE_DISTANCE = 14;

/* The largest E on the sector is the error of a normal operator. An augmented one gets this factor, for one more solve.
 */
static const double NOT_NORMAL = 10;

/* A step gains at most about this factor, which tells how many may pass before the next convergence check. */
static const double BEST_GAIN = 8;

/* A Ritz value this far outside a stated sector, in units of 1 / time, refutes it. Those of S below the second are
 * rounding. */
static const double REFUTING = 0.5, RESOLVED = 1e-3;

typedef struct {
    kry_window *window;
    kry_basis basis;
    kry_inverse inverse;
    double *right_side;
    double pole, kappa;
    int lowest; /* node */
    double complex theta[KRY_SAMPLES];
} inversion;

static size_t check_bytes(size_t size, size_t outputs)
{
    return kry_aligned((outputs + 3) * (size + 2 * KRY_SAMPLES) * sizeof(double complex));
}

static size_t least_bytes(const kry_space *space, int last)
{
    return kry_basis_least_bytes(space, last) + kry_inverse_bytes(space, false) + kry_vector_bytes(space) +
           check_bytes(LAST_STEP, 1);
}

/* The pole moves only in steps, so that a constant operator keeps its factorisation when the time changes a little.
 * Later runs have one of their own, every other a whole step further out. */
static kryphi_status place_pole(inversion *s)
{
    kry_window *window = s->window;
    const double size = fabs(window->problem->factor);
    const double kappa =
        window->problem->dither * exp2(round(log2(POLE_DISTANCE / window->time / size)) + window->problem->run % 2);
    const double pole = kappa * (1 + ceil(4 * window->sector.gamma / size / kappa - 0.25) / 4);
    s->kappa = kappa * size;
    s->pole = pole * size;
    for (size_t i = 0; i < KRY_SAMPLES; i++)
        s->theta[i] =
            s->kappa / (s->pole - window->sector.gamma - kry_sector_sample(window->sector.delta, i) / window->time);
    const double complex shift = pole * copysign(1, window->problem->factor) * conj(window->problem->phase);
    return kry_inverse_open(&s->inverse, window->call, shift, window->radius, window->accuracy);
}

/* S times the newest stored vector, into the next. Its augmented components go first, and their columns join the right
 * side. */
static kryphi_status multiply(inversion *s)
{
    kry_basis *b = &s->basis;
    const size_t j = b->h.size, augmented = b->system.augmented;
    const double complex scale = kry_window_scale(s->window);
    const double *in[1 + KRYPHI_MAX_ORDER] = {b->vector[j]};
    double complex weights[1 + KRYPHI_MAX_ORDER] = {s->kappa / scale};
    kry_basis_extend(b);
    double complex *aug = kry_basis_aug(b, j + 1);
    for (size_t k = 0; k < augmented; k++) {
        aug[k] = (s->kappa * kry_basis_aug(b, j)[k] + (k > 0 ? aug[k - 1] : 0)) / s->pole;
        in[1 + k] = b->system.column[k];
        weights[1 + k] = aug[k] * b->system.weight[k] / (s->window->problem->factor * b->scaling[j].scale);
    }
    kry_form(&b->call->space, (kry_combination){s->right_side, 0, 1 + augmented, in, weights});
    return kry_inverse_apply(&s->inverse, &(const double *){s->right_side}, &b->vector[j + 1]);
}

/* Adds node l to y and to the samples of E on both edges, which follow y, for each of these outputs. After
 * them comes the alternating sum. */
static void add_node(const inversion *s, int l, const kry_output outputs[], size_t count, double complex *work)
{
    const kry_hessenberg *h = &s->basis.h;
    const size_t m = h->size, each = m + 2 * KRY_SAMPLES;
    const double complex z = kry_window_node(s->window, l), mu = s->kappa / (s->pole - z);
    double complex *x = work, *errors = x + m, *sums = work + 2 * each, divisor = s->pole - z;
    kry_hessenberg_solve(h, mu, 1, mu, work + each, x);
    const double complex residual = kry_subdiagonal(h, m - 1) * x[m - 1];
    x[0] -= 1;
    for (size_t i = 0; i < KRY_SAMPLES; i++) {
        const double complex above = mu - s->theta[i], below = mu - conj(s->theta[i]);
        errors[2 * i] = residual * conj(above) * (1 / kry_abs2(above));
        errors[2 * i + 1] = residual * conj(below) * (1 / kry_abs2(below));
    }
    for (int k = 0; k < s->basis.system.order; k++)
        divisor *= z;
    for (size_t o = 0; o < count; o++) {
        const double complex weight = kry_window_weight(s->window, l, outputs[o].time, s->lowest == 0) / divisor;
        for (size_t i = 0; i < each; i++)
            sums[o * each + i] += weight * work[i];
    }
    const double complex weight =
        kry_window_weight(s->window, l, s->window->time, s->lowest == 0) / (l % 2 ? -divisor : divisor);
    for (size_t j = 0; j < m; j++)
        sums[count * each + j] += s->lowest == 0 ? creal(weight * x[j]) : weight * x[j];
}

/* For an operator that may be far from normal, what the last steps added shows what E cannot. Nor does it have to decay
 * as its eigenvalues say, until the result has settled. */
static void doubt(const inversion *s, kry_output *output, double last_added, double norm)
{
    output->error = fmax(output->error, last_added);
    if (output->error > norm)
        output->error = kry_times_exp(output->error, fmax(0, -output->time * s->window->sector.gamma));
}

/* Turns the sums over the nodes into the weights and the error of an output, and returns about its norm. */
static double complete(const inversion *s, kry_output *output, double complex *y)
{
    const kry_basis *b = &s->basis;
    const size_t m = b->h.size;
    const kry_wide size = kry_window_grown(s->window, b->unit, output->time);
    double largest = 0;
    for (size_t i = 0; i < 2 * KRY_SAMPLES; i++) /* the nodes that were left out give the conjugate on the other edge */
        largest = fmax(largest, kry_abs2(s->lowest == 0 ? (y[m + i] + conj(y[m + (i ^ 1)])) / 2 : y[m + i]));
    output->error = kry_narrow_times(size, sqrt(largest) * (b->h.tridiagonal ? b->stretch * b->stretch : NOT_NORMAL));
    for (size_t j = 0; s->lowest == 0 && j < m; j++)
        y[j] = creal(y[j]);
    const double norm = kry_narrow_times(size, kry_basis_top_norm(b, y));
    const size_t last = kry_min(m, LAST_TERMS);
    if (!b->h.tridiagonal && !b->call->op.hermitian && !kry_basis_is_invariant(b))
        doubt(s, output, kry_narrow_times(size, kry_small_norm(last, y + m - last)), norm);
    for (size_t j = 0; j < m; j++)
        y[j] = kry_narrow_complex(kry_wide_times_complex(kry_wide_times(size, b->scaling[j].scale), y[j]));
    output->weights = y;
    output->length = m;
    return norm;
}

static bool refutes_sector(inversion *s)
{
    kry_projected p = {.h = &s->basis.h, .phase = 1, .arena = &s->basis.call->arena};
    const size_t mark = p.arena->used;
    bool refuted = !kry_projected_begin(&p);
    for (size_t j = 0; !refuted && j < (p.ritz ? p.h->size : 2); j++) {
        const double complex theta =
            p.ritz ? p.ritz[j] : (j ? -1 : 1) * kry_hessenberg_edge(p.h, j ? -1 : 1, -INFINITY, 1e-6, 0, NULL);
        refuted = cabs(theta) > RESOLVED &&
                  kry_sector_excess(s->window->sector, s->pole - s->kappa / theta) > REFUTING / s->window->time;
    }
    p.arena->used = mark;
    return refuted;
}

/* Writes the outputs, as many at once as there is room for, until one's error is too large. *shortfall is then the
 * factor by which it is, and otherwise at most 1. */
static kryphi_status check_convergence(inversion *s, double *shortfall)
{
    kry_window *window = s->window;
    kry_arena *arena = &window->call->arena;
    const size_t m = s->basis.h.size, each = m + 2 * KRY_SAMPLES, mark = arena->used;
    size_t batch = window->count;
    while (batch > 1 && check_bytes(m, batch) > kry_arena_left(arena))
        batch /= 2;
    double complex *work = kry_arena_take(arena, 1, check_bytes(m, batch));
    *shortfall = 0;
    for (size_t done = 0; done < window->count && *shortfall <= 1; done += batch) {
        kry_output *outputs = window->outputs + done;
        const size_t count = kry_min(batch, window->count - done);
        memset(work + 2 * each, 0, (count + 1) * each * sizeof *work);
        for (int l = s->lowest; l <= window->rule->key.K; l++)
            add_node(s, l, outputs, count, work);
        for (size_t o = 0; o < count; o++) {
            const double norm = complete(s, &outputs[o], work + (2 + o) * each);
            if (!(norm <= DBL_MAX) && !isnan(norm))
                return kry_window_overflow(window);
            const double ratio = 2 * outputs[o].error / kry_window_tolerance(window, &outputs[o], norm);
            *shortfall = isnan(norm) || isnan(ratio) ? BEST_GAIN : fmax(*shortfall, ratio);
        }
        window->alternating = kry_narrow_times(kry_window_grown(window, s->basis.unit, window->time),
                                               kry_basis_top_norm(&s->basis, work + (2 + count) * each));
        if (*shortfall <= 1)
            kry_outputs_add(&window->call->space, outputs, count, kry_basis_vectors(&s->basis), 0, m, NULL);
    }
    arena->used = mark;
    return KRYPHI_OK;
}

static bool can_go_on(const inversion *s)
{
    const kry_basis *b = &s->basis;
    return b->h.size < LAST_STEP && kry_basis_can_store(b) && !kry_basis_is_invariant(b);
}

static kryphi_status iterate(inversion *s, kry_step *step)
{
    kry_basis *b = &s->basis;
    double shortfall = INFINITY;
    for (size_t due = FIRST_CHECK; shortfall > 1;) {
        KRY_TRY(multiply(s));
        KRY_TRY(kry_basis_step(b, step));
        if (*step == KRY_STEP_TOO_LATE)
            return KRYPHI_OK;
        if (b->h.size < due && can_go_on(s))
            continue;
        KRY_TRY(check_convergence(s, &shortfall));
        if (shortfall > 1 && !can_go_on(s))
            return kry_fail(
                &b->call->message, KRYPHI_NOT_CONVERGED,
                "after %zu steps shift-and-invert is still %.1e times above the tolerance; %suse another backend",
                b->h.size, shortfall,
                b->h.size < LAST_STEP && !kry_basis_is_invariant(b) ? "raise the memory limit, or " : "");
        due = b->h.size + (size_t)fmin(ceil(log(fmax(shortfall, 2)) / log(BEST_GAIN)), LAST_STEP);
        kry_call_advance(b->call, s->window->time * (double)b->h.size / (double)due);
    }
    s->window->outside = s->window->stated && refutes_sector(s);
    return KRYPHI_OK;
}

static kryphi_status sum_in_space(kry_window *window)
{
    kry_call *call = window->call;
    inversion s = {.window = window, .right_side = kry_vector_take(&call->space, &call->arena)};
    KRY_TRY(place_pole(&s));
    const size_t mark = call->arena.used;
    s.lowest = call->space.is_complex ? -window->rule->key.K : 0;
    kry_basis_options options = {.tridiagonal = true, .inverted = true, .kept_free = check_bytes(LAST_STEP, 1)};
    for (kry_step step = KRY_STEP_TOO_LATE; step == KRY_STEP_TOO_LATE; options.tridiagonal = false) {
        call->arena.used = mark;
        kry_basis_create(&s.basis, call, window->problem, options);
        KRY_TRY(iterate(&s, &step));
        call->stats.restarts += step == KRY_STEP_TOO_LATE;
    }
    call->stats.projection = KRYPHI_PROJECTION_SHIFTED;
    return KRYPHI_OK;
}

/* It pays little for nodes, so it starts with many. */
const kry_resolvent_method kry_shift_invert_method = {sum_in_space, least_bytes, .solves_at_nodes = false,
                                                      .guess = 1e-4};
