#include "vector/vector.h"

#include <stdint.h>
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum {
    MAX_SUMS = KRY_MAX_COMBINATIONS + 2 * KRY_MAX_DOTS,
    /* Measured: longer blocks leave memory idle while a sweep's later steps work in cache, and shorter ones add calls. */
    BLOCK = 512,
    /* Measured: a second thread starts to pay at about twice this length. */
    DOUBLES_PER_THREAD = 16384,
    /* Long vectors are set apart by an odd number of cache lines, so that they do not share cache sets. */
    PAGE = 4096,
    STAGGER = 9 * KRY_ALIGNMENT,
    STAGGERED_FROM = 16 * PAGE
};

/* A sum of squares in this range has lost nothing to overflow or underflow. */
static const double SMALLEST_SQUARE = 1e-280, LARGEST_SQUARE = 1e280;

/* Adds to sums what the entries [begin, begin + length) contribute. */
typedef void (*block_fn)(const kry_space *space, const void *job, size_t begin, size_t length, double sums[]);

typedef struct {
    block_fn run;
    const void *job;
    size_t sum_count;
} pass;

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

/* The one place where ranks would meet. */
static void global_sum(kry_space *space, size_t count)
{
    space->reductions += count > 0;
}

static size_t part_count(const kry_space *space)
{
#ifdef _OPENMP
    const size_t threads = (size_t)(space->threads > 0 ? space->threads : omp_get_max_threads());
    return kry_max(1, kry_min(threads, space->length / DOUBLES_PER_THREAD));
#else
    (void)space;
    return 1;
#endif
}

static void run_part(const kry_space *space, const pass *p, size_t begin, size_t end, double sums[])
{
    memset(sums, 0, p->sum_count * sizeof *sums);
    for (size_t at = begin; at < end; at += BLOCK)
        p->run(space, p->job, at, kry_min(BLOCK, end - at), sums);
}

/* Parts are added in order, so the bits depend on their count alone, not on the threads that OpenMP grants. */
static void run_parts(const kry_space *space, const pass *p, size_t parts, double sums[])
{
    const size_t length = space->length, share = length / parts / KRY_ALIGNMENT * KRY_ALIGNMENT;
    memset(sums, 0, p->sum_count * sizeof *sums);
#ifdef _OPENMP
#pragma omp parallel for ordered schedule(static, 1) num_threads((int)parts)
#endif
    for (size_t part = 0; part < parts; part++) {
        double own[MAX_SUMS];
        run_part(space, p, part * share, part + 1 < parts ? (part + 1) * share : length, own);
#ifdef _OPENMP
#pragma omp ordered
#endif
        for (size_t i = 0; i < p->sum_count; i++)
            sums[i] += own[i];
    }
}

static void run_pass(const kry_space *space, pass p, double sums[])
{
    const size_t parts = part_count(space);
    if (parts == 1)
        run_part(space, &p, 0, space->length, sums);
    else
        run_parts(space, &p, parts, sums);
}

typedef struct {
    const double *x;
    double scale;
} norm_job;

static void norm_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const norm_job *norm = job;
    double scaled[BLOCK];
    sums[0] +=
        space->kernels->combine(length, &(kry_group){.count = 1, .x = {norm->x + begin}, .re = {norm->scale}}, scaled);
}

static double scaled_square(kry_space *space, const double *x, double scale)
{
    double square;
    run_pass(space, (pass){norm_block, &(norm_job){x, scale}, 1}, &square);
    global_sum(space, 1);
    return square;
}

static long double norm_from_square(kry_space *space, const double *x, double square)
{
    if (square >= SMALLEST_SQUARE && square <= LARGEST_SQUARE)
        return sqrt(square);
    const double scale = square < 1 ? 0x1p600 : 0x1p-600;
    return (long double)sqrt(scaled_square(space, x, scale)) / scale;
}

long double kry_norm(kry_space *space, const double *x)
{
    return norm_from_square(space, x, scaled_square(space, x, 1));
}

static void add_term(kry_group *group, const double *x, double complex weight)
{
    if (weight == 0)
        return;
    group->x[group->count] = x;
    group->re[group->count] = creal(weight);
    group->im[group->count++] = cimag(weight);
    group->is_complex |= cimag(weight) != 0;
}

static double combine_block(const kry_space *space, const kry_combination *c, size_t begin, size_t length)
{
    double *out = c->out + begin, square = 0;
    double complex keep = c->keep;
    size_t next = 0;
    do {
        kry_group group;
        group.count = 0;
        group.is_complex = false;
        add_term(&group, out, keep);
        for (; next < c->count && group.count < KRY_GROUP; next++)
            if (c->weight[next] != 0)
                add_term(&group, c->in[next] + begin, c->weight[next]);
        if (group.count == 0)
            memset(out, 0, length * sizeof *out);
        else
            square = space->kernels->combine(length, &group, out);
        keep = 1;
    } while (next < c->count);
    return square;
}

typedef struct {
    const kry_combination *combinations;
    size_t count;
    kry_products products;
} sweep_job;

static void sweep_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    const sweep_job *sweep = job;
    const kry_products *products = &sweep->products;
    for (size_t i = 0; i < sweep->count; i++)
        *sums++ += combine_block(space, &sweep->combinations[i], begin, length);
    for (size_t k = 0; k < products->count; k++) {
        const double complex dot =
            space->kernels->dot(length, space->is_complex, products->in[k] + begin, products->with + begin);
        *sums++ += creal(dot);
        *sums++ += cimag(dot);
    }
}

void kry_sweep(kry_space *space, const kry_combination combinations[], size_t count, long double norms[],
               const kry_products *products)
{
    const sweep_job job = {combinations, count, products ? *products : (kry_products){0}};
    const size_t dot_count = job.products.count;
    double sums[MAX_SUMS];
    run_pass(space, (pass){sweep_block, &job, count + 2 * dot_count}, sums);
    global_sum(space, (norms ? count : 0) + 2 * dot_count);
    for (size_t k = 0; k < dot_count; k++)
        job.products.dots[k] = CMPLX(sums[count + 2 * k], sums[count + 2 * k + 1]);
    for (size_t i = 0; norms && i < count; i++)
        norms[i] = norm_from_square(space, combinations[i].out, sums[i]);
}

long double kry_combine(kry_space *space, kry_combination combination)
{
    long double norm;
    kry_sweep(space, &combination, 1, &norm, NULL);
    return norm;
}

long double kry_scale(kry_space *space, double *out, double weight, const double *x)
{
    return kry_combine(space, (kry_combination){out, 0, 1, &x, &(double complex){weight}});
}

void kry_copy(const kry_space *space, double *out, const double *x)
{
    if (space->length > 0)
        memmove(out, x, space->length * sizeof *out);
}

/* The signs are bits of a multiplicative hash of the index. */
static void sketch_block(const kry_space *space, const void *job, size_t begin, size_t length, double sums[])
{
    (void)space;
    const double *x = job, weight = 1 / sqrt(KRY_SKETCH);
    double block[KRY_SKETCH] = {0};
    for (size_t i = begin; i < begin + length; i++) {
        uint64_t bits = (i + 1) * UINT64_C(0x9e3779b97f4a7c15);
        bits = (bits ^ (bits >> 29)) * UINT64_C(0xbf58476d1ce4e5b9) >> 40;
        for (size_t k = 0; k < KRY_SKETCH; k++)
            block[k] += (bits >> k & 1 ? weight : -weight) * x[i];
    }
    for (size_t k = 0; k < KRY_SKETCH; k++)
        sums[k] += block[k];
}

void kry_sketch(kry_space *space, const double *x, double sketch[KRY_SKETCH])
{
    run_pass(space, (pass){sketch_block, x, KRY_SKETCH}, sketch);
    global_sum(space, KRY_SKETCH);
}

size_t kry_vector_bytes(const kry_space *space)
{
    const size_t bytes = kry_aligned(kry_max(1, space->length) * sizeof(double));
    return bytes < STAGGERED_FROM ? bytes : (bytes + PAGE - 1) / PAGE * PAGE + STAGGER;
}

double *kry_vector_take(const kry_space *space, kry_arena *arena)
{
    return kry_arena_take(arena, 1, kry_vector_bytes(space));
}
