#include "host/modes.h"

#include <fenv.h>

#ifdef __x86_64__
#include <xmmintrin.h>

static const unsigned long FLUSH = 0x8040, FLAGS = 0x3f;

static unsigned long get_control(void)
{
    return _mm_getcsr();
}

static void set_control(unsigned long word)
{
    _mm_setcsr((unsigned)word);
}
#elif defined __aarch64__
static const unsigned long FLUSH = 1UL << 24, FLAGS = 0;

static unsigned long get_control(void)
{
    unsigned long word;
    __asm__ volatile("mrs %0, fpcr" : "=r"(word));
    return word;
}

static void set_control(unsigned long word)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(word));
}
#else
static const unsigned long FLUSH = 0, FLAGS = 0;

static unsigned long get_control(void)
{
    return 0;
}

static void set_control(unsigned long word)
{
    (void)word;
}
#endif

#ifndef __GLIBC__
#define feenableexcept(traps) (traps)
#define fegetexcept() 0
#endif

bool mode_set(mode wanted)
{
    mode_reset();
    const unsigned long before = mode_get();
    if (wanted == TRAPS || wanted == ALL_TRAPS)
        (void)feenableexcept(wanted == TRAPS ? FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW : FE_ALL_EXCEPT);
    else if (wanted == FLUSHING)
        set_control(get_control() | FLUSH);
    else if (wanted == ROUNDING_UP)
        (void)fesetround(FE_UPWARD);
    return mode_get() != before;
}

void mode_reset(void)
{
    (void)fesetenv(FE_DFL_ENV);
}

unsigned long mode_get(void)
{
    return (get_control() & ~FLAGS) * 31 + (unsigned long)fegetround() * 7 + (unsigned long)fegetexcept();
}
