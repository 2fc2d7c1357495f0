#include "chebyshev/faber.h"

#include "operator/rows.h"

enum {
    /* A perturbation is followed through two windows, each this part of the degree, and at least this long. */
    WINDOW_PART = 9,
    LEAST_WINDOW = 6
};

/* A probe is rescaled beyond this norm, or its inverse, so that even a callback in single precision can take it. */
static const double LARGEST_PROBE = 0x1p16;

kry_combination kry_faber_combination(kry_faber *faber, size_t j, double *next, const double *newest,
                                      const double *previous)
{
    const kry_ellipse *e = &faber->ellipse;
    double complex moved[KRYPHI_MAX_ORDER], *weights = faber->weights;
    double complex *aug = faber->aug[j % 2], *next_aug = faber->aug[(j + 1) % 2];
    faber->in[0] = newest;
    faber->in[1] = previous;
    weights[0] = -e->centre / e->capacity;
    weights[1] = -(j == 0 ? 0 : j == 1 ? 2 : 1) * e->flatness / e->capacity;
    kry_system_couple(faber->system, aug, weights + 2, moved);
    for (size_t k = 0; k < faber->augmented; k++) {
        faber->in[2 + k] = faber->system->column[k];
        weights[2 + k] /= e->capacity;
        next_aug[k] = moved[k] / e->capacity + weights[0] * aug[k] + weights[1] * next_aug[k];
    }
    return (kry_combination){next, faber->system->factor / e->capacity, 2 + faber->augmented, faber->in, weights};
}

kry_stage kry_stage_for(const double *newest, kry_combination step, const kry_addition *a)
{
    kry_stage stage = {.x = newest, .y = step.out, .count = 1, .combinations = {step}};
    for (size_t i = 0; kry_fits_stage(a) && i < a->count; i++)
        stage.combinations[stage.count++] = kry_output_sum(&a->outputs[i], a->in, a->first, a->terms);
    return stage;
}

void kry_stage_finish(kry_space *space, const kry_stage *stage, const kry_addition *a)
{
    for (size_t i = 0; kry_fits_stage(a) && i < a->count; i++)
        a->outputs[i].norm = stage->norms[1 + i];
    if (!kry_fits_stage(a))
        kry_outputs_add(space, a->outputs, a->count, a->in, a->first, a->terms, NULL);
}

kry_ring kry_ring_take(kry_call *call, const kry_system *system, kry_ellipse ellipse)
{
    double *vector[KRY_RING];
    for (size_t i = 0; i < KRY_RING; i++)
        vector[i] = kry_vector_take(&call->space, &call->arena);
    return kry_ring_on(call, system, ellipse, vector);
}

kryphi_status kry_ring_step(kry_ring *ring, kry_output outputs[], size_t count, double *norm)
{
    double *newest = kry_ring_vector(ring, 0), *previous = kry_ring_vector(ring, 1), *next = kry_ring_vector(ring, 2);
    const kry_combination step = kry_faber_combination(&ring->faber, ring->degree, next, newest, previous);
    const kry_addition addition = {outputs, count, &(const double *){next}, ++ring->degree, 1};
    if (kry_fused_depth(ring->call, KRY_RING + count) > 0) {
        kry_stage stage = kry_stage_for(newest, step, &addition);
        KRY_TRY(kry_fused_products(ring->call, &stage, 1));
        kry_stage_finish(&ring->call->space, &stage, &addition);
        *norm = stage.norms[0];
    } else {
        KRY_TRY(kry_matvec(ring->call, newest, next));
        kry_leading leading = {1, {step}, {0}};
        kry_outputs_add(&ring->call->space, outputs, count, addition.in, addition.first, 1, &leading);
        *norm = leading.norms[0];
    }
    return isfinite(*norm) ? KRYPHI_OK : kry_matvec_not_finite(ring->call);
}

kryphi_status kry_ring_probe(kry_ring *ring, size_t steps, kry_log_norms *norms)
{
    *norms = (kry_log_norms){-INFINITY, 0};
    for (size_t i = 0; i < steps; i++) {
        double norm;
        KRY_TRY(kry_ring_step(ring, NULL, 0, &norm));
        norms->largest = fmax(norms->largest, ring->log_scale + log(norm));
        norms->mean += (ring->log_scale + log(norm)) / (double)steps;
        const bool tiny = ring->faber.ellipse.flatness == 0 && isnormal(norm) && norm < 1 / LARGEST_PROBE;
        if (!tiny && norm <= LARGEST_PROBE) /* only powers can die away */
            continue;
        for (size_t back = 0; back < kry_min(KRY_RING, ring->degree + 1); back++)
            kry_form(&ring->call->space, (kry_combination){.out = kry_ring_vector(ring, back), .keep = 1 / norm});
        ring->log_scale += log(norm);
    }
    return KRYPHI_OK;
}

kryphi_status kry_ring_follow(kry_ring *ring, size_t degree, double *log_norm)
{
    const size_t window = kry_max(degree / WINDOW_PART, LEAST_WINDOW);
    const double start = log(kry_norm(&ring->call->space, ring->vector[0]));
    kry_log_norms early, late;
    KRY_TRY(kry_ring_probe(ring, window, &early));
    KRY_TRY(kry_ring_probe(ring, window, &late));
    const double windows_left = fmax(0, (double)degree / (double)window - 2);
    *log_norm = fmax(fmax(start, early.largest), late.largest + windows_left * fmax(0, late.largest - early.largest));
    return KRYPHI_OK;
}
