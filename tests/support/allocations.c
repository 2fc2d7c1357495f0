#include "support/allocations.h"

#include <stdbool.h>

static _Thread_local size_t made, failing;

size_t allocations_so_far(void)
{
    return made;
}

void allocation_fail_after(size_t count)
{
    failing = made + count + 1;
}

static bool allowed(void)
{
    return ++made != failing;
}

/* The linker fixes these names. */
#define WRAP(name, parameters, arguments)                                                                              \
    void *real_##name parameters __asm__("__real_" #name);                                                             \
    void *wrap_##name parameters __asm__("__wrap_" #name);                                                             \
    void *wrap_##name parameters                                                                                       \
    {                                                                                                                  \
        return allowed() ? real_##name arguments : NULL;                                                               \
    }

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *old, size_t size), (old, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
