/* The process of Arnoldi (1951), by classical Gram-Schmidt with reorthogonalisation as in Giraud, Langou and Rozloznik
 * (2005). The sweep that subtracts the projections also measures, while the blocks are in cache, what is left of them.
 * It is repeated only when that matters, so a step is mostly two sweeps.
 *
 * A time step often has a nearly Hermitian operator, such as diffusion with a reaction. Its H is nearly tridiagonal, so
 * orthogonalisation can be incomplete, against the last two vectors, as in Gaudreault, Rainwater and Tokman (2018). The
 * decomposition and its error bound still hold. */
#include <string.h>

#include "basis/process.h"
#include "policy/thresholds.h"

/* Orthogonality is kept to this level. H is exact for the vectors as they are; only |V y| = |y| depends on it. */
static const double ORTHOGONAL = 1e-10;

/* Two repeats remove all that rounding left. A vector that then still lies in the space is zero. */
enum {
    MAX_PASSES = 3
};

/* A repeat that takes less than this part of the vector leaves it orthogonal, with a norm that Pythagoras tells. */
static const double SLIGHT = 1e-3;

/* The skew part of the augmented matrix has a norm below this, by its scaling. */
static const double AUGMENTED_SKEW = 8;

/* Short vectors would lose the end that the whole space brings. */
static bool may_be_incomplete(const kry_basis *b)
{
    const kry_hessenberg *h = &b->h;
    double skew = 0;
    for (size_t j = 0; j < h->size; j++)
        for (size_t i = 0; i <= j; i++)
            skew = fmax(skew, cabs(kry_column(h, j)[i] - (j <= i + 1 ? conj(kry_column(h, i)[j]) : 0)));
    return b->system.lenient && !b->options.inverted && !b->call->op.costly &&
           b->call->space.total > KRY_MOST_DIMENSION && skew <= KRY_NEARLY_HERMITIAN * h->norm;
}

/* The first vector that the new one is made orthogonal to. */
static size_t first_used(const kry_basis *b)
{
    return b->incomplete ? b->h.size - 1 : 0;
}

static kry_products products(const kry_basis *b, double complex dots[])
{
    const size_t first = first_used(b), next = b->h.size + 1;
    memset(dots, 0, first * sizeof *dots);
    return (kry_products){b->vector[next], next - first, kry_basis_vectors(b) + first, dots + first};
}

/* Makes dots[i] the inner product of v_i with the new vector, whose top is weight times the stored one. */
static void complete_dots(const kry_basis *b, double weight, double complex dots[])
{
    const size_t next = b->h.size + 1;
    for (size_t i = first_used(b); i < next; i++) {
        dots[i] *= weight * b->scaling[i].scale;
        for (size_t k = 0; k < b->system.augmented; k++)
            dots[i] += conj(kry_basis_aug(b, i)[k]) * kry_basis_aug(b, next)[k];
    }
}

/* Moves the projections in dots into H and takes them from the new augmented components. Returns what takes them from
 * the top, and leaves the stored vector at gain times the new one. */
static kry_combination move_projections(kry_basis *b, double weight, double gain, double complex dots[])
{
    const size_t first = first_used(b), next = b->h.size + 1;
    double complex *column = kry_column(&b->h, b->h.size), *weights = dots + b->room, *aug = kry_basis_aug(b, next);
    for (size_t i = first; i < next; i++) {
        column[i] += dots[i];
        weights[i] = -gain * b->scaling[i].scale * dots[i];
        for (size_t k = 0; k < b->system.augmented; k++)
            aug[k] -= dots[i] * kry_basis_aug(b, i)[k];
    }
    return (kry_combination){b->vector[next], gain * weight, next - first, kry_basis_vectors(b) + first,
                             weights + first};
}

/* Leaves what remains of the projections in dots, and returns the norm of the new vector. */
static double subtract(kry_basis *b, double weight, double gain, double complex dots[])
{
    const kry_combination rest = move_projections(b, weight, gain, dots);
    const kry_products left = products(b, dots);
    double top;
    kry_sweep(&b->call->space, &rest, 1, &top, &left);
    complete_dots(b, 1 / gain, dots);
    return hypot(top / gain, kry_small_norm(b->system.augmented, kry_basis_aug(b, b->h.size + 1)));
}

/* Finds the norm of the new vector, and returns whether that is orthogonal. */
static bool orthogonalise(kry_basis *b, double weight, double gain, double complex dots[], double *beta)
{
    for (int pass = 0; pass < MAX_PASSES; pass++) {
        *beta = subtract(b, pass == 0 ? weight : 1 / gain, gain, dots);
        const double left = kry_small_norm(b->h.size + 1, dots);
        if (!(left > ORTHOGONAL * *beta))
            return true;
        if (left <= SLIGHT * *beta) {
            kry_form(&b->call->space, move_projections(b, 1 / gain, gain, dots));
            *beta *= sqrt(1 - (left / *beta) * (left / *beta));
            return true;
        }
    }
    return false;
}

/* Adds the augmented columns to the matvec, and projects. Returns the weight that makes the stored vector the top of B'
 * v_j. */
static double project(kry_basis *b, double complex dots[])
{
    const size_t j = b->h.size, augmented = b->options.inverted ? 0 : b->system.augmented;
    const double weight = b->factor * b->scaling[j].scale;
    double complex weights[KRYPHI_MAX_ORDER];
    if (augmented > 0)
        kry_system_couple(&b->system, kry_basis_aug(b, j), weights, kry_basis_aug(b, j + 1));
    const kry_products projections = products(b, dots);
    kry_sweep(&b->call->space, &(kry_combination){b->vector[j + 1], weight, augmented, b->system.column, weights},
              augmented > 0 ? 1 : 0, NULL, &projections);
    return augmented > 0 ? 1 : weight;
}

static kryphi_status check_declaration(const kry_basis *b)
{
    const kry_hessenberg *h = &b->h;
    const size_t j = h->size - 1;
    const double complex *column = kry_column(h, j);
    const double defect = fmax(fabs(cimag(column[j])), j > 0 ? cabs(column[j - 1] - kry_subdiagonal(h, j - 1)) : 0);
    if (b->declared && !b->call->op.mass.multiply && j > 0 &&
        defect > (b->system.augmented > 0 ? AUGMENTED_SKEW : 0) + KRY_FALSE_DECLARATION * h->norm)
        return kry_not_hermitian(b->call, defect / h->norm);
    return KRYPHI_OK;
}

kryphi_status kry_arnoldi_step(kry_basis *basis, kry_step *step)
{
    *step = KRY_STEP_TAKEN;
    const size_t next = basis->h.size + 1;
    double complex *dots = basis->scratch;
    basis->incomplete |= basis->h.size == KRY_LEAST_STEPS && may_be_incomplete(basis);
    const double weight = project(basis, dots);
    if (!isfinite(creal(dots[next - 1])))
        return kry_basis_not_finite(basis);
    complete_dots(basis, weight, dots);
    memset(kry_column(&basis->h, basis->h.size), 0, next * sizeof *dots);

    const double size = kry_small_norm(next, dots), gain = kry_basis_gain(basis, size);
    double beta;
    const bool orthogonal = orthogonalise(basis, weight, gain, dots, &beta);
    if (!orthogonal && beta > ORTHOGONAL * size)
        return kry_fail(&basis->call->message, KRYPHI_INACCURATE,
                        "Gram-Schmidt does not converge at dimension %zu; check that the callbacks are linear", next);
    const bool whole_space = next >= basis->call->op.dimension + basis->system.augmented;
    const bool invariant = (whole_space || !orthogonal) && beta <= DBL_EPSILON * size;
    KRY_TRY(kry_basis_append(basis, invariant ? 0 : beta, gain));
    return check_declaration(basis);
}
