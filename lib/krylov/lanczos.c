/* Lanczos without reorthogonalisation, in two sweeps a step:
 *
 *     alpha_j = v_j^H B v_j,     beta_j v_j+1 = B v_j - alpha_j v_j - beta_j-1 v_j-1.
 *
 * The decomposition holds to rounding even when orthogonality is lost, and the error bound needs no more. The first
 * sweep also forms v_j-1^H B v_j, which must be beta_j-1: that tests symmetry at every step. With a mass matrix E
 * the inner product is x^H E y, in which E^-1 M is Hermitian if M is. */
#include "krylov/basis.h"

/* A relative defect that counts as asymmetry, and what a small beta adds to it by spoiling v_j-1^H v_j. */
static const double ASYMMETRY = 1e-8, LOST_ORTHOGONALITY = 1e3 * DBL_EPSILON;

/* A second pass may differ in rounding as long as its last vector, which scales the error, keeps about its norm. */
static const double LARGEST_DRIFT = 2;

/* A vector this small ends the space in any norm, and its squares may underflow. */
static const double SMALLEST_WEIGHED = 1e-100;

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

/* x^H E x / x^H x, given the norm of x. */
static kryphi_status mass_quotient(kry_call *call, const double *x, long double norm, double *quotient)
{
    double complex dot;
    KRY_TRY(kry_mass_multiply(call, x, call->spare));
    kry_sweep(&call->space, NULL, 0, NULL, &(kry_products){call->spare, 1, &x, &dot});
    *quotient = (double)(creal(dot) / norm / norm);
    if (!isfinite(creal(dot)))
        return kry_matvec_not_finite(call);
    if (!(*quotient > 0))
        return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT,
                        "the mass matrix is not positive definite: x'Ex / x'x is %g for one vector", *quotient);
    return KRYPHI_OK;
}

/* Entries (j, j) and (j - 1, j). */
static kryphi_status find_entries(kry_basis *b, double complex entries[2])
{
    kry_call *call = b->call;
    const size_t j = b->h.size, count = j > 0 ? 2 : 1;
    const double *const recent[] = {b->vector[j], b->vector[j + 1 - count]}, *product = b->vector[j + 1];
    if (j == 0) {
        double quotient = 1;
        if (call->op.mass.multiply)
            KRY_TRY(mass_quotient(call, b->vector[0], 1 / b->scaling[0].scale, &quotient));
        b->mass_scale = 1 / quotient;
    }
    if (call->op.mass.multiply) {
        KRY_TRY(kry_mass_multiply(call, product, call->spare));
        product = call->spare;
    }
    kry_sweep(&call->space, NULL, 0, NULL, &(kry_products){product, count, recent, entries});
    if (!isfinite(creal(entries[0])))
        return kry_basis_not_finite(b);
    for (size_t k = 0; k < count; k++)
        entries[k] *= b->system.factor * b->mass_scale * b->scaling[j].scale * b->scaling[j - k].scale;
    return KRYPHI_OK;
}

/* Turns the 2-norm of the new vector into its norm in the inner product. */
static kryphi_status weigh(kry_basis *b, long double *norm)
{
    double quotient = 1;
    if (!b->call->op.mass.multiply || *norm < SMALLEST_WEIGHED)
        return KRYPHI_OK;
    KRY_TRY(mass_quotient(b->call, b->vector[b->h.size + 1], *norm, &quotient));
    const double ratio = sqrt(quotient * b->mass_scale);
    b->stretch = fmax(b->stretch, fmax(ratio, 1 / ratio));
    *norm *= ratio;
    return KRYPHI_OK;
}

kryphi_status kry_lanczos_step(kry_basis *basis, bool *hermitian)
{
    kry_call *call = basis->call;
    const size_t j = basis->h.size;
    double complex entries[2] = {0};
    KRY_TRY(find_entries(basis, entries));
    const double defect = symmetry_defect(basis, entries);
    if (basis->declared && j > 0 && defect > KRY_FALSE_DECLARATION)
        return kry_not_hermitian(call, defect);
    *hermitian = !(defect > ASYMMETRY + call->op.noise);
    if (!*hermitian)
        return KRYPHI_OK;

    double complex *column = kry_column(&basis->h, j);
    column[j] = creal(entries[0]);
    if (j > 0)
        column[j - 1] = kry_subdiagonal(&basis->h, j - 1);
    recurrence_terms terms;
    const double gain = kry_basis_gain(basis, cabs(column[j]));
    long double norm = kry_combine(&call->space, recurrence(basis, j, gain, &terms));
    KRY_TRY(weigh(basis, &norm));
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
    *repeatable = norm <= LARGEST_DRIFT * basis->stretch;
    return KRYPHI_OK;
}
