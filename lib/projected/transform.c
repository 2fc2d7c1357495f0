/* One Fourier transform of length N, as for the cosine transform of Makhoul (1980). With q = flatness / capacity,
 * w^N = i turns F_j into w^j - i q^j w^(N - j). So the Fourier coefficients are b_j = a_j - i q^(N - j) a_(N - j), and
 * each pair of them gives a_j. */
#include "projected/transform.h"

size_t kry_transform_entries(size_t points)
{
    return points + 3 * (size_t)sqrt((double)points) + 4;
}

/* e^(i pi t / 4N) for t < 4N. Only the first octant is tabulated, so that both parts keep their own digits. */
static inline double complex root(const kry_transform *transform, size_t t)
{
    const size_t n = transform->points, folded = t > 2 * n ? 4 * n - t : t,
                 least = folded > n ? 2 * n - folded : folded;
    const double complex z =
        transform->coarse[least >> transform->bits] * transform->fine[least & (((size_t)1 << transform->bits) - 1)];
    const double re = folded > n ? cimag(z) : creal(z), im = folded > n ? creal(z) : cimag(z);
    return CMPLX(t > 2 * n ? -re : re, im);
}

static void tabulate(size_t count, double angle, double complex *roots)
{
    for (size_t t = 0; t < count; t++)
        roots[t] = CMPLX(cos(angle * (double)t), sin(angle * (double)t));
}

/* Point k has the angle pi (4k + 1) / 2N. It is measured from the right end, where the exponential is sensitive. */
static void place_points(const kry_transform *transform, const kry_ellipse *e)
{
    const size_t n = transform->points;
    const double width = 2 * (e->capacity + e->flatness), height = 2 * (e->capacity - e->flatness);
    const double complex end = e->centre + width / 2;
    for (size_t l = 0; l < n; l++) {
        const double complex half = root(transform, 2 * l + 1);
        const double sine = l % 2 ? -cimag(half) : cimag(half);
        transform->values[l % 2 ? n - (l + 1) / 2 : l / 2] =
            end + CMPLX(-width * sine * sine, height * sine * creal(half));
    }
}

kry_transform kry_transform_on(const kry_ellipse *ellipse, size_t points, double complex *work)
{
    kry_transform transform = {
        .points = points, .values = work, .ratio = ellipse->capacity > 0 ? ellipse->flatness / ellipse->capacity : 0};
    while ((size_t)1 << 2 * transform.bits < points)
        transform.bits++;
    const size_t fine = (size_t)1 << transform.bits;
    const double angle = KRY_PI / (4 * (double)points);
    transform.fine = work + points;
    transform.coarse = transform.fine + fine;
    tabulate(fine, angle, transform.fine);
    tabulate(points / fine + 1, angle * (double)fine, transform.coarse);
    place_points(&transform, ellipse);
    return transform;
}

static void reverse_bits(size_t n, double complex *x)
{
    for (size_t i = 1, reversed = 0; i < n; i++) {
        size_t bit = n / 2;
        for (; reversed & bit; bit /= 2)
            reversed ^= bit;
        reversed |= bit;
        if (i < reversed) {
            const double complex moved = x[i];
            x[i] = x[reversed];
            x[reversed] = moved;
        }
    }
}

static void fourier(const kry_transform *transform)
{
    const size_t n = transform->points;
    double complex *x = transform->values;
    reverse_bits(n, x);
    for (size_t half = 1, stride = 4 * n; half < n; half *= 2, stride /= 2)
        for (size_t k = 0; k < half; k++) {
            const double complex twiddle = conj(root(transform, k * stride));
            for (size_t i = k; i < n; i += 2 * half) {
                const double complex odd = twiddle * x[i + half];
                x[i + half] = x[i] - odd;
                x[i] += odd;
            }
        }
}

void kry_transform_to_coefficients(const kry_transform *transform, size_t count, double complex *a)
{
    const size_t n = transform->points;
    const double complex *b = transform->values;
    fourier(transform);
    const double scale = 1 / ((double)n * (1 + pow(transform->ratio, (double)n)));
    double power = pow(transform->ratio, (double)(n - count));
    for (size_t j = count - 1; j > 0; j--) {
        const double complex turn = root(transform, 2 * j);
        power *= transform->ratio;
        a[j] = scale * (conj(turn) * b[j] + power * turn * b[n - j]);
    }
    a[0] = b[0] / (double)n;
}
