/* The floating-point modes that a host program may set. */
#ifndef TESTS_MODES_H
#define TESTS_MODES_H

#include <stdbool.h>

typedef enum {
    TRAPS,     /* those of gfortran's -ffpe-trap=invalid,zero,overflow and of PETSc's -fp_trap */
    ALL_TRAPS, /* also underflow and inexact */
    FLUSHING,  /* as after linking with -ffast-math */
    ROUNDING_UP,
    MODES
} mode;

/* False if the processor lacks it, as most of ARM's lack traps. The mode is then the default. */
bool mode_set(mode wanted);
void mode_reset(void);

/* All of the present modes as one number, without the flags. */
unsigned long mode_get(void);

#endif
