/* Classical Gram-Schmidt, repeated until a pass leaves most of the vector, as in the ARPACK of Lehoucq, Sorensen and
 * Yang (1998). */
#include "spectrum/orthonormal.h"

#include "vector/entries.h"

/* A pass that leaves this part of the square of the norm has left the vector orthogonal to rounding. */
static const double KEPT = 0.5;

/* What so many passes all shrink is rounding within the span. */
enum {
    MOST_PASSES = 3
};

size_t kry_orthonormal_bytes(const kry_call *call, size_t places)
{
    return kry_aligned(places * sizeof(double *)) + kry_aligned(places * sizeof(double complex)) +
           (call->op.mass.multiply ? kry_vector_bytes(&call->space) : 0);
}

kry_orthonormal kry_orthonormal_take(kry_call *call, size_t places)
{
    kry_orthonormal set = {.call = call};
    set.vector = kry_arena_take(&call->arena, places, sizeof(double *));
    set.dots = kry_arena_take(&call->arena, places, sizeof *set.dots);
    set.weighted = call->op.mass.multiply ? kry_vector_take(&call->space, &call->arena) : NULL;
    return set;
}

/* Without the weights of a tolerance, in which a Hermitian operator would not be Hermitian. */
static void plain_products(kry_space *space, kry_products products)
{
    const double *metric = space->metric;
    space->metric = NULL;
    for (size_t first = 0; first < products.count; first += KRY_MAX_DOTS) {
        const size_t count = kry_min(KRY_MAX_DOTS, products.count - first);
        kry_sweep(space, NULL, 0, NULL,
                  &(kry_products){products.with, count, products.in + first, products.dots + first});
    }
    space->metric = metric;
}

static kryphi_status not_definite(kry_call *call)
{
    return kry_fail(&call->message, KRYPHI_INVALID_ARGUMENT, "the mass matrix is not positive definite");
}

/* With the vectors in the first count places. */
static kryphi_status find_dots(kry_orthonormal *set, size_t count, const double *x)
{
    if (set->weighted)
        KRY_TRY(kry_mass_multiply(set->call, x, set->weighted));
    plain_products(&set->call->space, (kry_products){set->weighted ? set->weighted : x, count,
                                                     (const double *const *)set->vector, set->dots});
    for (size_t i = 0; i < count; i++)
        if (!isfinite(kry_modulus(set->dots[i])))
            return kry_matvec_not_finite(set->call);
    return KRYPHI_OK;
}

static void subtract_dots(kry_orthonormal *set, double *x)
{
    for (size_t i = 0; i < set->count; i++)
        set->dots[i] = -set->dots[i];
    kry_form(&set->call->space, (kry_combination){x, 1, set->count, (const double *const *)set->vector, set->dots});
}

kryphi_status kry_orthonormal_components(kry_orthonormal *set, const double *x)
{
    return find_dots(set, set->count, x);
}

kryphi_status kry_orthonormal_deflate(kry_orthonormal *set, double *x)
{
    if (set->count == 0)
        return KRYPHI_OK;
    KRY_TRY(find_dots(set, set->count, x));
    subtract_dots(set, x);
    return KRYPHI_OK;
}

/* Of the vector in the next place. Its components, times size, are added to the column. */
static kryphi_status orthogonalise(kry_orthonormal *set, double size, double complex column[], double *rest)
{
    const size_t count = set->count;
    double *x = set->vector[count], before = INFINITY;
    for (int pass = 0; pass <= MOST_PASSES; pass++) {
        KRY_TRY(find_dots(set, count + 1, x));
        const double square = creal(set->dots[count]);
        if (square < 0)
            return not_definite(set->call);
        if (square < DBL_MIN)
            break;
        for (size_t i = 0; column && i < count; i++)
            column[i] += size * set->dots[i];
        subtract_dots(set, x);
        if (square > KEPT * before) {
            *rest = sqrt(square);
            break;
        }
        before = square;
    }
    return KRYPHI_OK;
}

kryphi_status kry_orthonormal_append(kry_orthonormal *set, double size, double complex column[])
{
    kry_space *space = &set->call->space;
    double *x = set->vector[set->count], rest = 0;
    for (size_t i = 0; column && i <= set->count; i++)
        column[i] = 0;
    if (size < DBL_MIN)
        return KRYPHI_OK;
    kry_form(space, (kry_combination){.out = x, .keep = 1 / size});
    KRY_TRY(orthogonalise(set, size, column, &rest));
    if (rest == 0)
        return KRYPHI_OK;
    kry_form(space, (kry_combination){.out = x, .keep = 1 / rest});
    if (column)
        column[set->count] = size * rest;
    set->count++;
    return KRYPHI_OK;
}

void kry_orthonormal_combine(const kry_orthonormal *set, const double complex weight[], double *out)
{
    kry_form(&set->call->space, (kry_combination){out, 0, set->count, (const double *const *)set->vector, weight});
}

/* In the norm of E, a random r has little of a mode on a node of small mass, and E^-1 r little of one of large mass.
 * The start is both, each of norm 1. */
kryphi_status kry_random_start(kry_call *call, size_t seed, double *start, double *heavy, double *light)
{
    kry_fill_random(&call->space, start);
    if (seed > 0)
        kry_fill_shaped(&call->space, start, 1, &(const double *){start}, &(double){1}, seed);
    if (!call->op.mass.multiply)
        return KRYPHI_OK;
    double complex squares[2];
    KRY_TRY(kry_mass_multiply(call, start, heavy));
    KRY_TRY(kry_mass_solve(call, start, light));
    plain_products(&call->space, (kry_products){start, 2, (const double *const[]){heavy, light}, squares});
    if (!isfinite(creal(squares[0] + squares[1])))
        return kry_matvec_not_finite(call);
    if (!(creal(squares[0]) > 0 && creal(squares[1]) > 0))
        return not_definite(call);
    const double complex weight = 1 / sqrt(creal(squares[1]));
    kry_form(&call->space, (kry_combination){start, 1 / sqrt(creal(squares[0])), 1, &(const double *){light}, &weight});
    return KRYPHI_OK;
}
