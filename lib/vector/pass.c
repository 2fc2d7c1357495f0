#include "vector/pass.h"

#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#include <pthread.h>
#endif

#include "core/environment.h"
#include "vector/team.h"

static void run_part(const kry_space *space, const kry_pass *p, size_t begin, size_t end, double sums[])
{
    memset(sums, 0, p->sum_count * sizeof *sums);
    for (size_t at = begin; at < end; at += KRY_BLOCK)
        p->run(space, p->job, at, kry_min(KRY_BLOCK, end - at), sums);
}

#ifdef _OPENMP
/* Measured: a second thread starts to pay at about twice these lengths, if it is waiting and if it must be started. */
enum {
    DOUBLES_PER_THREAD = 16384,
    DOUBLES_PER_NEW_THREAD = 16 * DOUBLES_PER_THREAD
};

/* Parts are added in order, so the bits depend on their count alone, not on the threads that OpenMP grants.
 *
 * A thread that OpenMP starts here inherits the environment of this one, and may later serve the host. So the region
 * opens in the host's environment. */
static void run_parts(const kry_space *space, const kry_pass *p, size_t parts, int threads, double sums[])
{
    const size_t length = space->length, chunk = length / parts / KRY_ALIGNMENT * KRY_ALIGNMENT;
    memset(sums, 0, p->sum_count * sizeof *sums);
    KRY_HOST_ENVIRONMENT;
#pragma omp parallel for ordered schedule(static, 1) num_threads(threads)
    for (size_t part = 0; part < parts; part++) {
        KRY_OWN_ENVIRONMENT;
        double own[KRY_MAX_SUMS];
        run_part(space, p, part * chunk, part + 1 < parts ? (part + 1) * chunk : length, own);
#pragma omp ordered
        for (size_t i = 0; i < p->sum_count; i++)
            sums[i] += own[i];
    }
}

/* Set once in a new process, while it has a single thread. */
static bool forked;

static void note_fork(void)
{
    forked = true;
}

__attribute__((constructor)) static void watch_forks(void)
{
    (void)pthread_atfork(NULL, NULL, note_fork);
}

/* After a fork, GCC's runtime waits for a pool of threads that only the parent has, whoever started it. A region inside
 * another does not use that pool: it starts threads of its own each time. */
static void run_parts_without_pool(const kry_space *space, const kry_pass *p, size_t parts, double sums[])
{
    const size_t threads = kry_max(1, kry_min(parts, space->length / DOUBLES_PER_NEW_THREAD));
#pragma omp parallel num_threads(1)
    run_parts(space, p, parts, (int)threads, sums);
}

static void run(const kry_space *space, const kry_pass *p, double sums[])
{
    const size_t threads = (size_t)(space->threads > 0 ? space->threads : omp_get_max_threads());
    const size_t parts = kry_min(threads, space->length / DOUBLES_PER_THREAD);
    if (parts <= 1)
        run_part(space, p, 0, space->length, sums);
    else if (forked)
        run_parts_without_pool(space, p, parts, sums);
    else
        run_parts(space, p, parts, (int)parts, sums);
}
#else
static void run(const kry_space *space, const kry_pass *p, double sums[])
{
    run_part(space, p, 0, space->length, sums);
}
#endif

void kry_pass_run(kry_space *space, kry_pass pass, double sums[])
{
    run(space, &pass, sums);
    if (!pass.unwanted)
        kry_global_sum(space, pass.sum_count, sums);
}
