/* Counts and fails the allocations of the library and the tests, through the linker's --wrap. */
#ifndef TESTS_ALLOCATIONS_H
#define TESTS_ALLOCATIONS_H

#include <stddef.h>

/* On this thread. */
size_t allocations_so_far(void);

/* Lets this many allocations succeed, and fails the one after them. */
void allocation_fail_after(size_t count);

#endif
