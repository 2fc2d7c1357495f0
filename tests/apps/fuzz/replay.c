/* Gives the fuzz target every file of its corpus, cut at every length, with no need for libFuzzer. */
#include <glob.h>
#include <stdio.h>
#include <unistd.h>

#include "readers.h"
#include "support/suite.h"

static void replay(const char *path)
{
    uint8_t data[4096];
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(data, 1, sizeof data, file);
    ck_assert(feof(file) && fclose(file) == 0);
    for (size_t length = 0; length <= size; length++)
        ck_assert_int_eq(LLVMFuzzerTestOneInput(data, length), 0);
}

START_TEST(the_corpus_breaks_no_promise)
{
    glob_t files;
    ck_assert_int_eq(chdir(CORPUS), 0);
    ck_assert_int_eq(glob("*", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++)
        replay(files.gl_pathv[i]);
    globfree(&files);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_corpus_breaks_no_promise);
}
