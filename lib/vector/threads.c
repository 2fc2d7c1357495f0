#include "vector/threads.h"

#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#include <pthread.h>

#include "core/environment.h"

/* Measured: a second thread starts to pay at about twice these lengths, if it is waiting and if it must be started. */
enum {
    DOUBLES_PER_THREAD = 16384,
    DOUBLES_PER_NEW_THREAD = 16 * DOUBLES_PER_THREAD
};

size_t kry_thread_count(const kry_space *space, size_t doubles)
{
    const size_t threads = (size_t)(space->threads > 0 ? space->threads : omp_get_max_threads());
    return kry_max(1, kry_min(threads, doubles / DOUBLES_PER_THREAD));
}

/* A thread that OpenMP starts here inherits the environment of this one, and may later serve the host. So the region
 * opens in the host's environment. */
static void run_on(size_t threads, const kry_space *space, const kry_parts *p, double sums[])
{
    KRY_HOST_ENVIRONMENT;
#pragma omp parallel for ordered schedule(static, 1) num_threads((int)threads)
    for (size_t part = 0; part < p->parts; part++) {
        KRY_OWN_ENVIRONMENT;
        double own[KRY_MAX_SUMS];
        memset(own, 0, p->sum_count * sizeof *own);
        p->run(space, p->job, part, p->parts, own);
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
static void run_without_pool(const kry_space *space, const kry_parts *p, double sums[])
{
    const size_t threads = kry_max(1, kry_min(p->parts, space->length / DOUBLES_PER_NEW_THREAD));
#pragma omp parallel num_threads(1)
    run_on(threads, space, p, sums);
}

void kry_parts_run(const kry_space *space, const kry_parts *parts, double sums[])
{
    if (parts->parts == 1)
        parts->run(space, parts->job, 0, 1, sums);
    else if (forked)
        run_without_pool(space, parts, sums);
    else
        run_on(parts->parts, space, parts, sums);
}
#else
size_t kry_thread_count(const kry_space *space, size_t doubles)
{
    (void)space;
    (void)doubles;
    return 1;
}

void kry_parts_run(const kry_space *space, const kry_parts *parts, double sums[])
{
    for (size_t part = 0; part < parts->parts; part++)
        parts->run(space, parts->job, part, parts->parts, sums);
}
#endif
