/* Each loop works on strips of fixed width with one partial sum for each lane. The compiler turns those into SIMD
 * registers without reordering any sum, and the loader picks the clone for the processor. */
#include "vector/kernels.h"

#if defined(KRY_DISPATCH) && !defined(__clang_analyzer__)
#define CLONED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define CLONED
#endif
#define INLINE static inline __attribute__((always_inline))
#define EACH_LANE(l, width) _Pragma("GCC unroll 32") for (size_t l = 0; (l) < (width); (l)++)

/* Four AVX-512 registers hide the latency of a multiply-add; one register serves the remainder. */
enum {
    WIDE = 32,
    NARROW = 8
};

INLINE double add_lanes(double lanes[WIDE])
{
    EACH_LANE(l, NARROW) lanes[l] = (lanes[l] + lanes[l + 8]) + (lanes[l + 16] + lanes[l + 24]);
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

INLINE void weigh_strip(size_t width, size_t at, size_t count, const double *const x[], const double c[], double sum[])
{
    EACH_LANE(l, width) sum[l] = c[0] * x[0][at + l];
    for (size_t k = 1; k < count; k++)
        EACH_LANE(l, width) sum[l] += c[k] * x[k][at + l];
}

INLINE void combine_strip(size_t width, size_t at, size_t count, bool is_complex, const kry_group *group, double *out,
                          double squares[])
{
    double sum[WIDE];
    weigh_strip(width, at, count, group->x, group->re, sum);
    if (is_complex) {
        double turned[WIDE];
        weigh_strip(width, at, count, group->x, group->im, turned);
        EACH_LANE(l, width) sum[l] += (l % 2 ? 1.0 : -1.0) * turned[l ^ 1];
    }
    EACH_LANE(l, width) out[at + l] = sum[l];
    EACH_LANE(l, width) squares[l] += sum[l] * sum[l];
}

INLINE double combine(size_t length, size_t count, bool is_complex, const kry_group *shared, double *out)
{
    const kry_group group = *shared; /* a copy, which stores to out cannot change */
    double squares[WIDE] = {0}, narrow[NARROW] = {0}, last[2] = {0};
    size_t at = 0;
    for (; at + WIDE <= length; at += WIDE)
        combine_strip(WIDE, at, count, is_complex, &group, out, squares);
    for (; at + NARROW <= length; at += NARROW)
        combine_strip(NARROW, at, count, is_complex, &group, out, narrow);
    for (; at < length; at += is_complex ? 2 : 1)
        combine_strip(is_complex ? 2 : 1, at, count, is_complex, &group, out, last);
    EACH_LANE(l, NARROW) squares[l] += narrow[l];
    return add_lanes(squares) + (last[0] + last[1]);
}

CLONED static double combine_cloned(size_t length, const kry_group *group, double *out)
{
    if (group->is_complex)
        return combine(length, group->count, true, group, out);
    if (group->count == 3) /* a three-term recurrence, with its weights in registers */
        return combine(length, 3, false, group, out);
    return combine(length, group->count, false, group, out);
}

double kry_kernel_combine(size_t length, const kry_group *group, double *out)
{
    return combine_cloned(length, group, out);
}

INLINE double complex dot(size_t length, bool is_complex, const double *x, const double *y)
{
    double straight[WIDE] = {0}, crossed[WIDE] = {0}, re = 0, im = 0;
    size_t at = 0;
    for (; at + WIDE <= length; at += WIDE) {
        EACH_LANE(l, WIDE) straight[l] += x[at + l] * y[at + l];
        if (is_complex)
            EACH_LANE(l, WIDE) crossed[l] += x[at + l] * y[at + (l ^ 1)];
    }
    for (; at < length; at++) {
        re += x[at] * y[at];
        if (is_complex)
            im += (at % 2 ? -x[at] : x[at]) * y[at ^ 1];
    }
    if (!is_complex)
        return re + add_lanes(straight);
    EACH_LANE(l, WIDE) crossed[l] *= l % 2 ? -1.0 : 1.0;
    return CMPLX(re + add_lanes(straight), im + add_lanes(crossed));
}

CLONED static double complex dot_cloned(size_t length, bool is_complex, const double *x, const double *y)
{
    return is_complex ? dot(length, true, x, y) : dot(length, false, x, y);
}

double complex kry_kernel_dot(size_t length, bool is_complex, const double *x, const double *y)
{
    return dot_cloned(length, is_complex, x, y);
}
