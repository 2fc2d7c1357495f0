/* The hyperbola rule applied to vectors, from Section 4 of Lopez-Fernandez (2008):
 *
 *     u(s) ~ the sum over l of w_l e^(s z_l) (z_l - Z)^-1 (the sum over k of z_l^-k b_k).
 *
 * So a whole sum at all its times costs one solve a node. */
#include "operator/inverse.h"
#include "resolvent/window.h"

typedef struct {
    kry_window *window;
    kry_wide unit;
    double *b[2], *x[2]; /* in two parts for real data */
    kry_output check;    /* the alternating sum at the latest time */
} sum;

static size_t least_bytes(const kry_space *space, int last)
{
    (void)last;
    return (space->is_complex ? 3 : 5) * kry_vector_bytes(space) + kry_inverse_bytes(space, true);
}

/* A complex weight as the weights of the parts: in forming them, or conjugated in taking the real part of a product. */
static void split_weight(size_t parts, bool is_complex, double complex weight, double complex *re, double complex *im)
{
    *re = is_complex ? weight : creal(weight);
    *im = parts == 2 ? cimag(weight) : 0;
}

static void form_right_side(const sum *s, double complex z, size_t parts)
{
    const kry_window *window = s->window;
    const kry_problem *problem = window->problem;
    kry_space *space = &window->call->space;
    double complex weights[2][KRYPHI_MAX_ORDER + 1];
    double complex power = 1;
    for (int k = 0; k <= problem->last; k++, power /= z * window->time) {
        const kry_wide weight = kry_wide_times_power(problem->weight[k], window->time, k);
        split_weight(parts, space->is_complex, problem->v[k] ? power * kry_ratio(weight, s->unit) : 0, &weights[0][k],
                     &weights[1][k]);
    }
    const size_t terms = (size_t)problem->last + 1;
    for (size_t part = 0; part < parts; part++)
        kry_form(space, (kry_combination){s->b[part], 0, terms, problem->v, weights[part]});
}

static kryphi_status add_solution(sum *s, int l, size_t parts, bool first)
{
    kry_window *window = s->window;
    kry_space *space = &window->call->space;
    for (size_t i = 0; i <= window->count; i++) {
        kry_output *output = i < window->count ? &window->outputs[i] : &s->check;
        const double sign = i == window->count && l % 2 ? -1 : 1;
        const double complex weight = kry_narrow_complex(kry_wide_times_complex(
            kry_window_grown(window, s->unit, output->time),
            sign * kry_window_weight(window, l, output->time, !space->is_complex) / kry_window_scale(window)));
        double complex weights[2];
        split_weight(parts, space->is_complex, weight, &weights[0], &weights[1]);
        weights[1] = -weights[1];
        output->norm =
            kry_combine(space, (kry_combination){output->w, !first, parts, (const double *const *)s->x, weights});
        if (!isfinite(output->norm))
            return isfinite(kry_norm(space, s->x[0]) + kry_norm(space, s->x[parts - 1]))
                       ? kry_window_overflow(window)
                       : kry_solve_not_finite(window->call);
    }
    return KRYPHI_OK;
}

static kryphi_status add_node(sum *s, int l, bool first)
{
    kry_window *window = s->window;
    const size_t mark = window->call->arena.used;
    const double complex z = kry_window_node(window, l);
    kry_inverse inverse;
    KRY_TRY(kry_inverse_open(&inverse, window->call, z / kry_window_scale(window), window->radius, window->accuracy));
    form_right_side(s, z, inverse.parts);
    KRY_TRY(kry_inverse_apply(&inverse, (const double *const *)s->b, s->x));
    KRY_TRY(add_solution(s, l, inverse.parts, first));
    window->call->arena.used = mark;
    return KRYPHI_OK;
}

static kryphi_status sum_nodes(kry_window *window)
{
    kry_call *call = window->call;
    const kry_problem *problem = window->problem;
    const int K = window->rule->key.K, lowest = call->space.is_complex ? -K : 0;
    sum s = {.window = window, .check = {.time = window->time, .w = kry_vector_take(&call->space, &call->arena)}};
    for (int k = 0; k <= problem->last; k++) /* so that the right-hand sides are of order 1 */
        s.unit =
            kry_wide_max(s.unit, kry_wide_times_power(kry_widen(problem->size[k] / problem->dither), window->time, k));
    for (size_t part = 0; part < (call->space.is_complex ? 1 : 2); part++) {
        s.b[part] = kry_vector_take(&call->space, &call->arena);
        s.x[part] = kry_vector_take(&call->space, &call->arena);
    }
    for (int l = lowest; l <= K; l++) {
        KRY_TRY(add_node(&s, l, l == lowest));
        kry_call_advance(call, window->time * (l - lowest + 1) / (K - lowest + 1));
    }
    for (size_t i = 0; i < window->count; i++)
        window->outputs[i].error = 0;
    window->alternating = s.check.norm;
    return KRYPHI_OK;
}

const kry_resolvent_method kry_contour_method = {sum_nodes, least_bytes, .solves_at_nodes = true, .guess = 0.1};
