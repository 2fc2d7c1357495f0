/* A slow callback would flatter every ratio, so the inner loops use the processor's widest instructions. */
#ifndef BENCH_WIDE_H
#define BENCH_WIDE_H

#include <stdlib.h> /* which says whether this is glibc */

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define WIDE __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define WIDE
#endif

#endif
