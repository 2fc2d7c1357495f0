/* Vectors one at a time: their storage, norms and sketches. */
#include <string.h>

#include "vector/pass.h"

/* Long vectors are set apart by an odd number of cache lines, so that they do not share cache sets. */
enum {
    PAGE = 4096,
    STAGGER = 9 * KRY_ALIGNMENT,
    STAGGERED_FROM = 16 * PAGE
};

/* Pseudo-random numbers depend on the rank, which goes above any index. */
enum {
    RANK_SHIFT = 40
};

const kry_kernels *kry_kernels_by_rank(size_t rank)
{
#ifdef KRY_DISPATCH
    if (__builtin_cpu_supports("avx512f") && rank-- == 0)
        return &kry_avx512_kernels;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && rank-- == 0)
        return &kry_avx2_kernels;
#endif
    return rank == 0 ? &kry_portable_kernels : NULL;
}

typedef struct {
    const double *x;
    double scale;
} norm_job;

double kry_metric_square(const kry_space *space, size_t begin, size_t length, const double *block)
{
    double squares[2] = {0, 0};
    space->kernels->squares(length, space->metric + begin, block, squares);
    return squares[1];
}

static void norm_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const norm_job *norm = job;
    double scaled[KRY_BLOCK];
    const double square =
        space->kernels->combine(length, &(kry_group){.count = 1, .x = {norm->x + begin}, .re = {norm->scale}}, scaled);
    sums[0] += space->metric ? kry_metric_square(space, begin, length, scaled) : square;
}

static double scaled_square(kry_space *space, const double *x, double scale)
{
    double square[2];
    kry_pass_run(space, (kry_pass){norm_block, &(norm_job){x, scale}, 1, false}, square);
    return square[0];
}

double kry_norm_from_square(kry_space *space, const double *x, double square)
{
    const double scale = kry_scale_for_square(square);
    if (scale == 1)
        return sqrt(square);
    const double scaled = sqrt(scaled_square(space, x, scale));
    return isfinite(scaled) ? fmin(scaled / scale, DBL_MAX) : scaled;
}

double kry_norm(kry_space *space, const double *x)
{
    return kry_norm_from_square(space, x, scaled_square(space, x, 1));
}

void kry_copy(const kry_space *space, double *out, const double *x)
{
    if (space->length > 0)
        memmove(out, x, space->length * sizeof *out);
}

typedef struct {
    const double *from[2];
    double *to[2];
} parts_job;

static void interleave_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const parts_job *p = job;
    (void)space;
    (void)sums;
    for (size_t i = begin; i < begin + length; i++) {
        p->to[0][2 * i] = p->from[0][i];
        p->to[0][2 * i + 1] = p->from[1][i];
    }
}

static void split_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const parts_job *p = job;
    (void)space;
    (void)sums;
    for (size_t i = begin; i < begin + length; i++) {
        p->to[0][i] = p->from[0][2 * i];
        p->to[1][i] = p->from[0][2 * i + 1];
    }
}

void kry_interleave(kry_space *space, double *both, const double *re, const double *im)
{
    kry_pass_run(space, (kry_pass){interleave_block, &(parts_job){{re, im}, {both}}, 0, true}, &(double){0});
}

void kry_split(kry_space *space, const double *both, double *re, double *im)
{
    kry_pass_run(space, (kry_pass){split_block, &(parts_job){{both}, {re, im}}, 0, true}, &(double){0});
}

/* 24 bits. */
static uint64_t hash(const kry_space *space, size_t index)
{
    return kry_hash(((uint64_t)space->team.rank << RANK_SHIFT) + index) >> 40;
}

double kry_random_entry(const kry_space *space, size_t i)
{
    return 0x1p-23 * (double)hash(space, i) - 1;
}

void kry_fill_random(kry_space *space, double *x)
{
    for (size_t i = 0; i < space->length; i++)
        x[i] = kry_random_entry(space, i);
    for (size_t i = 0; space->metric && i < space->length; i++)
        x[i] /= space->metric[i];
}

static void sketch_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const double *x = job, weight = 1 / sqrt(KRY_SKETCH);
    double block[KRY_SKETCH] = {0};
    for (size_t i = begin; i < begin + length; i++) {
        const uint64_t bits = hash(space, i);
        const double entry = space->metric ? space->metric[i] * x[i] : x[i];
        for (size_t k = 0; k < KRY_SKETCH; k++)
            block[k] += (bits >> k & 1 ? weight : -weight) * entry;
    }
    for (size_t k = 0; k < KRY_SKETCH; k++)
        sums[k] += block[k];
}

void kry_sketch(kry_space *space, const double *x, double sketch[KRY_SKETCH])
{
    double sums[KRY_SKETCH + 1];
    kry_pass_run(space, (kry_pass){sketch_block, x, KRY_SKETCH, false}, sums);
    memcpy(sketch, sums, KRY_SKETCH * sizeof *sums);
}

size_t kry_vector_bytes(const kry_space *space)
{
    const size_t bytes = kry_aligned(kry_max(1, space->longest) * sizeof(double));
    return bytes < STAGGERED_FROM ? bytes : (bytes + PAGE - 1) / PAGE * PAGE + STAGGER;
}

double *kry_vector_take(const kry_space *space, kry_arena *arena)
{
    return kry_arena_take(arena, 1, kry_vector_bytes(space));
}
