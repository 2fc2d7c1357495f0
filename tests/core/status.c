#include <string.h>

#include <kryphi/stats.h>

#include "core/message.h"
#include "support/suite.h"

START_TEST(every_status_has_its_own_words)
{
    for (int a = KRYPHI_OK; a <= KRYPHI_NOT_LINEAR; a++)
        for (int b = a + 1; b <= KRYPHI_NOT_LINEAR + 1; b++)
            ck_assert_str_ne(kryphi_status_string((kryphi_status)a), kryphi_status_string((kryphi_status)b));
    ck_assert_str_eq(kryphi_status_string((kryphi_status)-1), "unknown");
    ck_assert_str_eq(kryphi_basis_name(KRYPHI_BASIS_ARNOLDI), "arnoldi");
    ck_assert_str_eq(kryphi_projection_name(KRYPHI_PROJECTION_SHIFTED), "shifted");
}

START_TEST(a_long_message_is_cut)
{
    kry_message message;
    ck_assert_int_eq(kry_fail(&message, KRYPHI_OVERFLOW, "%2000d", 1), KRYPHI_OVERFLOW);
    ck_assert_uint_eq(strlen(message.text), sizeof message.text - 1);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_status_has_its_own_words);
    tcase_add_test(tests, a_long_message_is_cut);
}
