#include <stdint.h>

#include "core/arena.h"
#include "support/suite.h"

START_TEST(pieces_are_aligned_and_apart)
{
    kry_arena arena = {0};
    ck_assert(kry_arena_reserve(&arena, 1000, false));
    const char *first = kry_arena_take(&arena, 3, 8);
    const char *second = kry_arena_take(&arena, 100, 1);
    ck_assert_uint_eq((uintptr_t)first % KRY_ALIGNMENT, 0);
    ck_assert_int_eq(second - first, KRY_ALIGNMENT);
    arena.used = 0;
    ck_assert_ptr_eq(kry_arena_take(&arena, 1, 1), first);
    ck_assert_uint_eq(arena.peak, 3 * KRY_ALIGNMENT);
    kry_arena_release(&arena);
}

START_TEST(what_does_not_fit_is_refused)
{
    kry_arena arena = {0};
    ck_assert_ptr_null(kry_arena_take(&arena, 1, 1));
    ck_assert(kry_arena_reserve(&arena, 128, false));
    ck_assert_ptr_null(kry_arena_take(&arena, 129, 1));
    ck_assert_ptr_null(kry_arena_take(&arena, SIZE_MAX / 8 + 2, 8));
    ck_assert_ptr_nonnull(kry_arena_take(&arena, 16, 8));
    ck_assert_uint_eq(kry_arena_left(&arena), 0);
    kry_arena_release(&arena);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, pieces_are_aligned_and_apart);
    tcase_add_test(tests, what_does_not_fit_is_refused);
}
