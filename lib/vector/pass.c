#include "vector/pass.h"

#include <string.h>

#include "vector/team.h"

static void run_part(const kry_space *space, const void *job, size_t part, size_t parts, double sums[])
{
    const kry_pass *p = job;
    const size_t chunk = parts == 1 ? 0 : space->length / parts / KRY_ALIGNMENT * KRY_ALIGNMENT;
    const size_t end = part + 1 < parts ? (part + 1) * chunk : space->length;
    for (size_t at = part * chunk; at < end; at += KRY_BLOCK)
        p->run(space, p->job, at, kry_min(KRY_BLOCK, end - at), sums);
}

void kry_pass_run(kry_space *space, kry_pass pass, double sums[])
{
    memset(sums, 0, pass.sum_count * sizeof *sums);
    kry_parts_run(space, &(kry_parts){run_part, &pass, kry_thread_count(space, space->length), pass.sum_count}, sums);
    if (!pass.unwanted)
        kry_global_sum(space, pass.sum_count, sums);
}
