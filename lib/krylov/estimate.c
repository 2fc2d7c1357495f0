/* The error of a Krylov approximation by its Laplace inversion, after Saad (1992) and Hochbruck and Lubich (1997);
 * docs/mathematics.md derives it. The Krylov solution of (z - Z) x = v leaves the residual r(z) v_m+1, where
 * r(z) = prod beta_j / prod (z - theta_j) over the Ritz values. The error in s^q phi_q(sZ) v is the inverse transform
 * of z^-q r(z) (z - Z)^-1 v_m+1, along any line Re z = x to the right of the field of values. It is taken as
 *
 *     e^(s x) * the largest |z^-q r(z)| on that line,
 *
 * for the best x. For a real symmetric Z this is a true bound for every mode left of the line.
 *
 * A mode at z has an eigencomponent of at most |r(z)| in v, or the space would have found it. So only lines with |r|
 * below the least eigencomponent count. That safeguard keeps a slow or growing mode from hiding behind a small
 * residual. */
#include "krylov/estimate.h"

enum {
    /* Golden sections that place the line within 2% of the best one. */
    SEARCH_STEPS = 14,
    /* Of the fixed-point iteration for the line of a watch. */
    LINE_ITERATIONS = 4
};

/* Off the real axis the largest value stands for an integral along the line. This covers the difference in tests. */
static const double COMPLEX_SAFETY = 2;

/* The nearest line, in units of 1 / time from the field of values. */
static const double NEAREST = 0.05;

/* The furthest one keeps squares finite, and covers any operator that the basis accepts. */
static const double LARGEST_LINE = 1e120;

/* A mode at z in augmented column k has a component smaller by z^k in the start, so many columns could hide all of a
 * mode that grows. The safeguard makes up for that, up to the z at which a mode overflows. It leaves out the columns
 * that integrators have: with them, a restarted phi_16 takes fifteen times the matvecs. */
enum {
    FEW_COLUMNS = 4
};

static double log_least_component(const kry_system *system, double x)
{
    const double columns = (double)system->augmented - FEW_COLUMNS;
    return log(system->least_component) - (columns > 0 ? columns * log(fmax(1, fmin(x, log(DBL_MAX)))) : 0);
}

/* A product of many factors, kept as value * e^log_part. */
typedef struct {
    double value, log_part;
} long_product;

static void multiply(long_product *product, double factor)
{
    product->value *= factor;
    if (product->value > 1e50 || product->value < 1e-50)
        *product = (long_product){1, product->log_part + log(product->value)};
}

/* Pivot j of line - H for a real tridiagonal H, from the one before. */
static double next_pivot(const kry_hessenberg *h, size_t j, double line, double pivot)
{
    const double coupling = j > 0 ? kry_subdiagonal(h, j - 1) : 0;
    return line - creal(kry_column(h, j)[j]) - coupling * coupling / pivot;
}

/* log |det(z - Z)|, by the pivots of a real tridiagonal Z, or from the Ritz values. */
static double log_determinant(const kry_projected *p, double complex z)
{
    long_product product = {1, 0};
    double pivot = 1;
    for (size_t j = 0; j < p->h->size; j++) {
        if (p->ritz) {
            multiply(&product, kry_abs2(z - p->ritz[j]));
        } else {
            pivot = next_pivot(p->h, j, creal(z), pivot);
            multiply(&product, pivot * pivot);
        }
    }
    return (product.log_part + log(product.value)) / 2;
}

typedef struct {
    double log_component, log_error;
} line_value;

static void sample(const kry_basis *b, const kry_projected *p, double complex z, line_value *line)
{
    const double log_residual = b->log_product - log_determinant(p, z);
    line->log_component = fmax(line->log_component, log_residual);
    line->log_error =
        fmax(line->log_error, log_residual - (p->function.order > 0 ? p->function.order * log(cabs(z)) : 0));
}

/* |r| peaks level with Ritz values, or between them when the line is far. */
static line_value on_line(const kry_basis *b, const kry_projected *p, double time, double x)
{
    const bool symmetric = p->h->is_real && cimag(p->phase) == 0;
    line_value line = {-INFINITY, -INFINITY};
    double mean = 0;
    sample(b, p, x, &line);
    for (size_t j = 0; p->ritz && j < p->h->size; j++) {
        const double height = cimag(p->ritz[j]);
        mean += height / (double)p->h->size;
        if (height > 0 || !symmetric)
            sample(b, p, CMPLX(x, height), &line);
    }
    if (!symmetric)
        sample(b, p, CMPLX(x, mean), &line);
    line.log_error += time * x;
    return line;
}

double kry_log_error(const kry_basis *basis, const kry_projected *p, double rate, double time)
{
    if (kry_basis_is_invariant(basis))
        return -INFINITY;
    const double m = (double)p->h->size, base = p->function.order > 0 ? fmax(rate, 0) : rate, golden = 0.618034;

    /* The line is at base + e^d. Beyond the upper d it meets the safeguard, and the bound only rises. */
    const double nearest = log(NEAREST / time + 8 * DBL_EPSILON * p->h->norm), furthest = log(LARGEST_LINE);
    const double safe = (basis->log_product - log_least_component(&basis->system, INFINITY)) / m + 0.01;
    double high = fmin(fmax(fmax(log((m + p->function.order) / time), safe), nearest), furthest),
           low = fmin(nearest, high);
    line_value best = on_line(basis, p, time, base + exp(high));
    double at = high;
    for (int i = 0; i < SEARCH_STEPS; i++) {
        const double d = at - low > high - at ? at - (1 - golden) * (at - low) : at + (1 - golden) * (high - at);
        const line_value line = on_line(basis, p, time, base + exp(d));
        const bool better =
            line.log_component <= log_least_component(&basis->system, base + exp(d)) && line.log_error < best.log_error;
        const double dropped = better ? at : d;
        if (better) {
            at = d;
            best = line;
        }
        if (dropped < at)
            low = dropped;
        else
            high = dropped;
    }
    return kry_wide_log(kry_wide_times(basis->unit, basis->stretch * basis->stretch)) + best.log_error +
           (p->ritz ? log(COMPLEX_SAFETY) : 0);
}

/* The line is the one on which the bound and the safeguard are met at once, with a factor of e to spare for the search
 * of a check. */
kry_watch kry_watch_begin(const kry_basis *basis, const kry_projected *p, double time, double log_tolerance, double gap)
{
    if (p->ritz)
        return (kry_watch){0};
    const int order = p->function.order;
    const double allowed = log_tolerance - kry_wide_log(basis->unit) - 2 * log(basis->stretch) - 1;
    const double least = log(basis->system.least_component);
    const double nearest = (order > 0 ? fmax(p->right, 0) : p->right) + 1 / time + 8 * DBL_EPSILON * p->h->norm;
    kry_watch watch = {nearest, 1, 0};
    double log_power = 0;
    for (int i = 0; i < LINE_ITERATIONS; i++) {
        watch.line = fmax(nearest, (allowed - least + log_power) / time);
        log_power = order > 0 ? order * log(watch.line) : 0;
    }
    for (size_t j = 0; j < p->h->size; j++)
        watch.pivot = next_pivot(p->h, j, watch.line, watch.pivot);
    const double wanted = fmin(least, allowed + log_power - time * watch.line);
    watch.excess = fmax(basis->log_product - log_determinant(p, watch.line) - wanted, fmin(gap, 1));
    return watch;
}

/* A Ritz value that crosses the line ends the watch. */
bool kry_watch_step(kry_watch *watch, const kry_basis *basis)
{
    const kry_hessenberg *h = &basis->h;
    if (!(watch->pivot > 0) || !h->tridiagonal)
        return false;
    watch->pivot = next_pivot(h, h->size - 1, watch->line, watch->pivot);
    watch->excess += log(kry_subdiagonal(h, h->size - 1) / watch->pivot);
    return watch->excess <= 0;
}
