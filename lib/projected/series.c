/* The eigenvalues of the recurrence's H are the Chebyshev points, and its eigenvectors are the columns of a cosine
 * transform. So f(H) e_1 is that transform of the scalar quadrature of Lopez-Fernandez (2008) at those points. For a
 * wide ellipse those eigenvectors are ill conditioned, and the points move out from the focal segment to a confocal
 * ellipse. */
#include "projected/series.h"

#include <string.h>

#include "projected/tail.h"
#include "projected/transform.h"

/* A transform is accurate relative to its largest coefficient, so those below this part of it have lost a digit. */
static const double SMALL = 0.1;

/* Values between e^-this and e^this are taken as they are, which saves rounding a factor. */
static const double UNSCALED = 30;

size_t kry_series_bytes(size_t length)
{
    return kry_aligned((kry_transform_entries(2 * length) + KRYPHI_MAX_ORDER + 2) * sizeof(double complex));
}

/* A power of two, so that the coefficients before wanted are aliased only with those from negligible on. */
static size_t points_for(const kry_ellipse *ellipse, size_t wanted, size_t negligible)
{
    const size_t least = kry_ellipse_is_segment(ellipse) ? (wanted + negligible + 1) / 2 : negligible;
    size_t points = 2;
    while (points < least)
        points *= 2;
    return points;
}

static size_t degree_at(const kry_ellipse *ellipse, double complex rate, double depth, size_t most)
{
    return kry_min((size_t)kry_series_degree(ellipse, rate, depth), most);
}

/* Most values of a stiff exponential are too small to change any coefficient, and are not computed. */
static void by_quadrature(const kry_series *s, double shift, size_t wanted, size_t negligible, double complex *work,
                          double complex *a)
{
    kry_transform transform = kry_transform_on(&s->ellipse, points_for(&s->ellipse, wanted, negligible), work);
    const double vanished = s->function->order > 0
                                ? -INFINITY
                                : kry_ellipse_peak(&s->ellipse, s->rate) + log(DBL_EPSILON / (double)transform.points);
    for (size_t k = 0; k < transform.points; k++) {
        const double complex z = s->rate * transform.values[k];
        transform.values[k] = creal(z) < vanished ? 0 : s->function->value(s->function, z, shift);
    }
    kry_transform_to_coefficients(&transform, wanted, a);
}

static double largest_of(size_t count, const double complex *a)
{
    double largest = 0;
    for (size_t j = 0; j < count; j++)
        if (kry_modulus(a[j]) > largest)
            largest = kry_modulus(a[j]);
    return largest;
}

/* The head of a series: its first coefficients, by the quadrature on this ellipse, to this depth in those of the
 * exponential. Returns them as rough ones. */
static kry_table find_head(const kry_series *s, double shift, double depth, size_t length, double complex *work,
                           double complex *a)
{
    const size_t negligible = degree_at(&s->ellipse, s->rate, -log(DBL_EPSILON), length),
                 count = degree_at(&s->ellipse, s->rate, depth, negligible);
    by_quadrature(s, shift, count, negligible, work, a);
    return (kry_table){.rough = count, .floor = SMALL * largest_of(count, a)};
}

/* Every small coefficient of the exponential comes from the tail. The points stay as near the spectrum as 0 allows,
 * since values further out may be far larger. */
static kry_table expand_exponential(const kry_series *s, double shift, size_t length, double complex *work,
                                    double complex *a)
{
    const kry_series inner = {kry_ellipse_through_zero(&s->ellipse), s->rate, s->function};
    const kry_table head = find_head(&inner, shift, -2 * log(SMALL), length, work, a);
    const double shrink = inner.ellipse.capacity / s->ellipse.capacity;
    kry_find_tail(&s->ellipse, s->rate, 0, shift, length, work);
    double shrunk = 1;
    for (size_t j = 0; j < head.rough; j++, shrunk *= shrink)
        a[j] = kry_modulus(a[j]) > head.floor ? a[j] / shrunk : work[j];
    memcpy(a + head.rough, work + head.rough, (length - head.rough) * sizeof *a);
    return (kry_table){0};
}

/* The tail of a higher order serves only where it agrees with the head, and must do so at the end of that. Small
 * coefficients that it cannot replace stay rough. */
static kry_table expand_phi(const kry_series *s, double shift, double depth, size_t length, double complex *work,
                            double complex *a)
{
    const kry_table head = find_head(s, shift, depth, length, work, a);
    const double error = DBL_EPSILON * (8 + cabs(s->rate) * s->ellipse.capacity / 2) * head.floor / SMALL;
    kry_find_tail(&s->ellipse, s->rate, s->function->order, shift, length, work);
    size_t rough = 0;
    for (size_t j = 0; j < head.rough; j++) {
        if (kry_modulus(a[j]) > head.floor)
            continue;
        if (kry_modulus(work[j] - a[j]) <= error)
            a[j] = work[j];
        else
            rough = j + 1;
    }
    memcpy(a + head.rough, work + head.rough, (length - head.rough) * sizeof *a);
    return (kry_table){rough == 0 || rough + 2 <= head.rough ? 0 : NAN, head.floor, rough};
}

/* If the tail does not join a short head, the head goes on to the level of rounding. */
static kry_table expand(const kry_series *s, double shift, size_t length, double complex *work, double complex *a)
{
    if (s->function->mapping) {
        const kry_table head = find_head(s, shift, -log(DBL_EPSILON), length, work, a);
        memset(a + head.rough, 0, (length - head.rough) * sizeof *a);
        return (kry_table){.rough = length, .floor = head.floor};
    }
    if (s->function->order == 0)
        return expand_exponential(s, shift, length, work, a);
    const kry_table table = expand_phi(s, shift, -2 * log(SMALL), length, work, a);
    return isnan(table.sum) ? expand_phi(s, shift, -log(DBL_EPSILON), length, work, a) : table;
}

kry_table kry_series_expand(const kry_series *series, kry_wide scale, size_t length, kry_arena *arena,
                            double complex *coefficients)
{
    const size_t mark = arena->used;
    const double peak = kry_ellipse_peak(&series->ellipse, series->rate), shift = fabs(peak) < UNSCALED ? 0 : peak;
    double complex *work = kry_arena_take(arena, 1, kry_series_bytes(length));
    kry_table table = work ? expand(series, shift, length, work, coefficients) : (kry_table){.sum = NAN};
    arena->used = mark;
    if (isnan(table.sum))
        return table;

    const bool is_real = cimag(series->rate) == 0 && cimag(series->ellipse.centre) == 0;
    const double factor = kry_narrow(shift == 0 ? scale : kry_wide_product(scale, kry_wide_exp(shift)));
    for (size_t j = 0; j < length; j++) {
        coefficients[j] = factor * (is_real ? creal(coefficients[j]) : coefficients[j]);
        table.sum += kry_modulus(coefficients[j]);
    }
    table.floor *= factor;
    return table;
}
