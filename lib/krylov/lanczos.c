/* Lanczos without reorthogonalisation, in two sweeps a step:
 *
 *     alpha_j = v_j^H B v_j,     beta_j v_j+1 = B v_j - alpha_j v_j - beta_j-1 v_j-1.
 *
 * The decomposition holds to rounding even when orthogonality is lost, and the error bound needs no more. The first
 * sweep also forms v_j-1^H B v_j, which must be beta_j-1: that tests symmetry at every step. */
#include "krylov/basis.h"

/* A relative defect that counts as asymmetry, and what a small beta adds to it by spoiling v_j-1^H v_j. */
static const double ASYMMETRY = 1e-8, LOST_ORTHOGONALITY = 1e3 * DBL_EPSILON;

/* A second pass may differ in rounding as long as its last vector, which scales the error, keeps about its norm. */
static const double LARGEST_DRIFT = 2;

typedef struct {
    const double *in[2];
    double complex weight[2];
} recurrence_terms;

/* Turns M times stored vector j, which is in vector j + 1, into gain beta_j v_j+1. */
static kry_combination recurrence(const kry_basis *b, size_t j, double gain, recurrence_terms *terms)
{
    const double complex *column = kry_column(&b->h, j);
    const size_t count = j > 0 ? 2 : 1;
    for (size_t k = 0; k < count; k++) {
        terms->in[k] = b->vector[j - k];
        terms->weight[k] = -gain * creal(column[j - k]) * b->scaling[j - k].scale;
    }
    return (kry_combination){b->vector[j + 1], gain * b->system.factor * b->scaling[j].scale, count, terms->in,
                             terms->weight};
}

/* The departure from symmetry in entries (j, j) and (j - 1, j), less what rounding explains, relative to |H|. */
static double symmetry_defect(kry_basis *b, const double complex entries[2])
{
    const kry_hessenberg *h = &b->h;
    const double imaginary = fabs(cimag(entries[0]));
    if (h->size == 0 && imaginary <= ASYMMETRY * cabs(entries[0]))
        return 0;
    if (h->size == 0) /* the entry may be all rounding, which the norm of the matvec tells */
        return (double)(imaginary / kry_norm(&b->call->space, b->vector[1]) / fabs(b->system.factor) /
                        b->scaling[0].scale);
    const double norm = fmax(h->norm, hypot(cabs(entries[0]), cabs(entries[1]))),
                 beta = kry_subdiagonal(h, h->size - 1);
    return fmax(imaginary, cabs(entries[1] - beta)) / norm - LOST_ORTHOGONALITY * norm / beta;
}

kryphi_status kry_lanczos_step(kry_basis *basis, bool *hermitian)
{
    kry_call *call = basis->call;
    const size_t j = basis->h.size, count = j > 0 ? 2 : 1;
    const double *const recent[] = {basis->vector[j], basis->vector[j + 1 - count]};
    double complex entries[2] = {0};
    kry_sweep(&call->space, NULL, 0, NULL, &(kry_products){basis->vector[j + 1], count, recent, entries});
    if (!isfinite(creal(entries[0])))
        return kry_matvec_not_finite(call);
    for (size_t k = 0; k < count; k++)
        entries[k] *= basis->system.factor * basis->scaling[j].scale * basis->scaling[j - k].scale;

    const double defect = symmetry_defect(basis, entries);
    if (call->op.hermitian && j > 0 && defect > KRY_FALSE_DECLARATION)
        return kry_not_hermitian(call, defect);
    *hermitian = !(defect > ASYMMETRY);
    if (!*hermitian)
        return KRYPHI_OK;

    double complex *column = kry_column(&basis->h, j);
    column[j] = creal(entries[0]);
    if (j > 0)
        column[j - 1] = kry_subdiagonal(&basis->h, j - 1);
    recurrence_terms terms;
    const double gain = kry_basis_gain(basis, cabs(column[j]));
    const long double norm = kry_combine(&call->space, recurrence(basis, j, gain, &terms));
    return kry_basis_append(basis, (double)(norm / gain), gain);
}

kryphi_status kry_lanczos_replay(kry_basis *basis, kry_output outputs[], size_t count, bool *repeatable)
{
    kry_space *space = &basis->call->space;
    const double *const *vectors = kry_basis_vectors(basis);
    const size_t m = basis->h.size;
    size_t added = basis->stored - KRY_RING;
    long double norm = 0;
    kry_outputs_add(space, outputs, count, vectors, 0, added, NULL);
    for (size_t next = added; next <= m && !(next == m && kry_basis_is_invariant(basis)); next++) {
        KRY_TRY(kry_matvec(basis->call, basis->vector[next - 1], basis->vector[next]));
        recurrence_terms terms;
        kry_leading step = {.count = 1, .vectors = {recurrence(basis, next - 1, basis->scaling[next].gain, &terms)}};
        const size_t waiting = next + 1 - added;
        const bool add = next < m && (waiting == KRY_RING || next + 1 == m);
        kry_outputs_add(space, outputs, add ? count : 0, vectors + added, added, waiting, &step);
        if (!isfinite(step.norms[0]))
            return kry_matvec_not_finite(basis->call);
        norm = step.norms[0] * basis->scaling[next].scale;
        added += add ? waiting : 0;
    }
    *repeatable = norm <= LARGEST_DRIFT;
    return KRYPHI_OK;
}
