/* Every test file defines add_tests. The shared main runs what it adds. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <check.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define LONG_PI 3.141592653589793238462643383279502884L

void add_tests(TCase *tests);

#endif
