/* Every test file defines add_tests. The shared main runs what it adds. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <check.h>
#include <float.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Some references need the digits or the range of a long double. Their tests are left out where it is a double. */
#define HAS_LONG_DOUBLE (LDBL_MANT_DIG > DBL_MANT_DIG && LDBL_MAX_EXP > DBL_MAX_EXP)

#define LONG_PI 3.141592653589793238462643383279502884L

void add_tests(TCase *tests);

#endif
