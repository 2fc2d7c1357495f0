/* The vectors F_j(B') x of the Faber polynomials of an ellipse, by their three-term recurrence.
 *
 * It takes no inner product, so each entry is rounded relative to those that it is made from, whatever the units of the
 * unknowns. */
#ifndef KRY_FABER_H
#define KRY_FABER_H

#include "basis/basis.h"
#include "problem/result.h"
#include "projected/series.h"

/* What a step reads. The ellipse and the number of augmented components come first; the rest is room for
 * kry_faber_combination. */
typedef struct {
    const kry_system *system;
    kry_ellipse ellipse;
    size_t augmented;                        /* the system's, or 0 if those of x are */
    double complex aug[2][KRYPHI_MAX_ORDER]; /* by j, modulo 2 */
    const double *in[2 + KRYPHI_MAX_ORDER];
    double complex weights[2 + KRYPHI_MAX_ORDER];
} kry_faber;

/* Turns M times vector j, which is in next, into vector j + 1, and makes its augmented components. F_0 counts as 1
 * here. */
kry_combination kry_faber_combination(kry_faber *faber, size_t j, double *next, const double *newest,
                                      const double *previous);

/* What the outputs gain after a step, as in kry_outputs_add. */
typedef struct {
    kry_output *outputs;
    size_t count;
    const double *const *in;
    size_t first, terms;
} kry_addition;

static inline bool kry_fits_stage(const kry_addition *a)
{
    return a->count < KRY_STAGE_COMBINATIONS;
}

/* A step as a stage of a wave, with the addition if that fits. */
kry_stage kry_stage_for(const double *newest, kry_combination step, const kry_addition *a);

/* After a wave that ended with this stage: gives the outputs their norms, or the addition that did not fit. */
void kry_stage_finish(kry_space *space, const kry_stage *stage, const kry_addition *a);

/* The recurrence in three vectors, which take turns. It starts with x in vector[0], and all that follows that zero. */
typedef struct {
    kry_call *call;
    kry_faber faber;
    double *vector[KRY_RING];
    size_t degree;
    double log_scale; /* of the vectors, if they have been rescaled */
} kry_ring;

/* A ring at its start, with no augmented components, on these vectors. */
static inline kry_ring kry_ring_on(kry_call *call, const kry_system *system, kry_ellipse ellipse,
                                   double *const vector[KRY_RING])
{
    return (kry_ring){
        .call = call, .faber = {.system = system, .ellipse = ellipse}, .vector = {vector[0], vector[1], vector[2]}};
}

/* The same on vectors from the arena. */
kry_ring kry_ring_take(kry_call *call, const kry_system *system, kry_ellipse ellipse);

static inline double *kry_ring_vector(const kry_ring *ring, size_t back)
{
    return ring->vector[(ring->degree + KRY_RING - back) % KRY_RING];
}

/* One step, which returns the norm of the new vector. The same sweep adds that to the outputs, by their weights. */
kryphi_status kry_ring_step(kry_ring *ring, kry_output outputs[], size_t count, double *norm);

/* Steps of a vector without augmented components, which is rescaled as it grows. Returns the logarithms of the largest
 * norm among them, and of the geometric mean. */
typedef struct {
    double largest, mean;
} kry_log_norms;

kryphi_status kry_ring_probe(kry_ring *ring, size_t steps, kry_log_norms *norms);

/* How large the perturbation in vector[0] may become in a recurrence of this degree, as a logarithm. It is followed for
 * two ninths of the steps, and is taken to go on growing as it did at the end of them. */
kryphi_status kry_ring_follow(kry_ring *ring, size_t degree, double *log_norm);

#endif
