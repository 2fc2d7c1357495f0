#include "core/environment.h"

#include <fenv.h>
#include <float.h>

#if defined __FAST_MATH__ || __FINITE_MATH_ONLY__
#error "Kryphi detects failures by NaN and Inf, and counts on exact rounding; compile it without -ffast-math"
#endif

#ifdef __x86_64__
/* fegetenv and fesetenv save and load the whole x87 unit, which would cost a short matvec several times over. These
 * read the two control words, and write them only if they differ. The x87 unit counts because OpenBLAS computes norms
 * on it. */
#include <xmmintrin.h>

enum {
    FLAGS = 0x3f, /* the same six in both units */
    DEFAULT_SSE = 0x1f80,
    DEFAULT_X87 = 0x037f
};

typedef struct {
    unsigned sse;
    unsigned short x87;
} environment;

static unsigned x87_flags(void)
{
    unsigned short status;
    __asm__ volatile("fnstsw %0" : "=a"(status));
    return status & FLAGS;
}

/* The flags of the x87 unit go with those of SSE, where a flag whose trap is on does no harm. */
static environment get(void)
{
    environment present = {_mm_getcsr() | x87_flags(), 0};
    __asm__ volatile("fnstcw %0" : "=m"(present.x87));
    return present;
}

static void set(const environment *wanted)
{
    if (x87_flags() != 0)
        __asm__ volatile("fnclex");
    const environment present = get();
    if (present.x87 != wanted->x87)
        __asm__ volatile("fldcw %0" : : "m"(wanted->x87));
    if (present.sse != wanted->sse)
        _mm_setcsr(wanted->sse);
}

static void hold(environment *kept)
{
    *kept = get();
    const environment own = {DEFAULT_SSE | (kept->sse & FLAGS), DEFAULT_X87};
    if (own.sse != kept->sse || own.x87 != kept->x87)
        set(&own);
}
#else
typedef fenv_t environment;

static void set(const environment *wanted)
{
    (void)fesetenv(wanted);
}

static void hold(environment *kept)
{
    (void)fegetenv(kept);
    set(FE_DFL_ENV);
}
#endif

/* Like the environment itself, this belongs to the thread. It holds nothing while the user's code runs. */
static _Thread_local struct {
    environment host;
    bool own;
} thread;

bool kry_environment_switch(bool own)
{
    const bool was_own = thread.own;
    if (own && !was_own)
        hold(&thread.host);
    else if (was_own && !own)
        set(&thread.host);
    thread.own = own;
    return was_own;
}

bool kry_host_flushes_to_zero(void)
{
    KRY_HOST_ENVIRONMENT;
    fenv_t host;
    (void)feholdexcept(&host);
    volatile double probe = DBL_MIN;
    probe = probe / 2;
    probe = probe * 2;
    const volatile bool flushes = probe != DBL_MIN;
    (void)fesetenv(&host);
    return flushes;
}
