/* The floating-point environment. Our arithmetic, and LAPACK's, counts on the default one: Inf and NaN that do not
 * trap, rounding to nearest, and gradual underflow. The host program may have any other, and its callbacks must run in
 * that.
 *
 * So every public function that computes opens with KRY_OWN_ENVIRONMENT, and the user's code is called through
 * KRY_CALL_USER. An environment holds to the end of its block, on this thread, and such blocks nest freely.
 * The host sees the exception flags and the modes that its own code has left, and none of ours. */
#ifndef KRY_ENVIRONMENT_H
#define KRY_ENVIRONMENT_H

#include <stdbool.h>

/* Returns whether the thread was in our own environment before. */
bool kry_environment_switch(bool own);

static inline void kry_environment_restore(const bool *own)
{
    kry_environment_switch(*own);
}

/* Whether the host has numbers below DBL_MIN flushed to zero, as results or as operands. */
bool kry_host_flushes_to_zero(void);

#define KRY_ENVIRONMENT(name, own)                                                                                     \
    __attribute__((cleanup(kry_environment_restore), unused)) const bool name = kry_environment_switch(own)

#define KRY_OWN_ENVIRONMENT KRY_ENVIRONMENT(kry_before_own, true)
#define KRY_HOST_ENVIRONMENT KRY_ENVIRONMENT(kry_before_host, false)

/* The value of a call of the user's code. Its arguments are evaluated in the host's environment, so they compute
 * nothing. */
#define KRY_CALL_USER(call)                                                                                            \
    __extension__({                                                                                                    \
        KRY_HOST_ENVIRONMENT;                                                                                          \
        call;                                                                                                          \
    })

#endif
