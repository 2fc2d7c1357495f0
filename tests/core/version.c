#include <stdio.h>

#include <kryphi/status.h>

#include "support/suite.h"

enum {
    MAJOR = KRYPHI_VERSION_MAJOR,
    MINOR = KRYPHI_VERSION_MINOR,
    PATCH = KRYPHI_VERSION_PATCH
};

#if !KRYPHI_VERSION_AT_LEAST(0, 1, 0) || KRYPHI_VERSION_AT_LEAST(KRYPHI_VERSION_MAJOR + 1, 0, 0)
#error "The comparison fails in the preprocessor"
#endif

START_TEST(the_header_the_library_and_the_build_agree)
{
    char numbers[64];
    (void)snprintf(numbers, sizeof numbers, "%d.%d.%d", MAJOR, MINOR, PATCH);
    ck_assert_str_eq(numbers, RELEASE);
    ck_assert_str_eq(KRYPHI_VERSION_STRING, RELEASE);
    ck_assert_str_eq(kryphi_version(), RELEASE);
}

/* The 27 releases that differ from this one by at most 1 in each number, in ascending order. */
START_TEST(the_first_number_that_differs_decides)
{
    const int major = MAJOR + _i / 9 - 1, minor = MINOR + _i / 3 % 3 - 1, patch = PATCH + _i % 3 - 1;
    ck_assert_int_eq(KRYPHI_VERSION_AT_LEAST(major, minor, patch), _i <= 27 / 2);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_header_the_library_and_the_build_agree);
    tcase_add_loop_test(tests, the_first_number_that_differs_decides, 0, 27);
}
