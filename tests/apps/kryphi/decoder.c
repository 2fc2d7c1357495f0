#include <stdlib.h>
#include <unistd.h>

#include "kryphi/lines.h"
#include "support/run.h"
#include "support/scratch.h"

static failure why;

/* The lines of a file, each followed by a bar, or else the message. */
static void assert_lines(const char *path, const char *expected)
{
    char found[256] = "";
    lines file;
    ck_assert(lines_open(&file, path, &why));
    while (lines_next(&file))
        (void)snprintf(found + strlen(found), sizeof found - strlen(found), "%.20s|", file.current.text);
    ck_assert_str_eq(file.failed ? why.text : found, expected);
    lines_close(&file);
}

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t size;
    const char *expected;
} files[] = {
    {BYTES(""), ""},
    {BYTES("a\nb\r\nc\rd\r\n\n\re"), "a|b|c|d|||e|"},
    {BYTES("a\302\205b\342\200\250c\n\032"), "a|b|c|"},
    {BYTES("\357\273\277aé\n"), "aé|"},
    {BYTES("a\351\n\205\300\212\240b"), "aé|\357\277\275À\357\277\275 b|"},
    {BYTES("−１\t2\302\2403\342\200\213"), "-1 2 3|"},
    {BYTES("\377\376a\0\r\0\n\0\351\0\075\330\000\336"), "a|é\360\237\230\200|"},
    {BYTES("\376\377\0a\0\n\0\351\330\075"), "a|é\357\277\275|"},
    {BYTES("a\0b\0"), "ab|"},
    {BYTES("\0a\0b"), "ab|"},
    {BYTES("\377\376\0\0a\0\0\0"), "a|"},
    {BYTES("\0\0\376\377\0\0\0a"), "a|"},
    {BYTES("\377\376a\0b"), "f: the file ends in the middle of a character"},
    {BYTES("a\nPK\3\4\0"), "f:2: this is not text; unpack an archive, or export a sheet or array as text"},
};

static long write_gzip(const char *path, const char *bytes, size_t size)
{
    gzFile file = gzopen(path, "wb");
    ck_assert_int_eq(gzwrite(file, bytes, (unsigned)size), (int)size);
    ck_assert_int_eq(gzflush(file, Z_FINISH), Z_OK);
    const long compressed = gzoffset(file);
    ck_assert_int_eq(gzclose(file), Z_OK);
    return compressed;
}

START_TEST(every_encoding_gives_plain_lines)
{
    write_bytes("f", files[_i].bytes, files[_i].size);
    assert_lines("f", files[_i].expected);
    write_gzip("f", files[_i].bytes, files[_i].size);
    assert_lines("f", files[_i].expected);
}

START_TEST(characters_and_line_ends_may_straddle_the_buffer)
{
    static const char tail[] = "\r\n−行\r\nz";
    static char text[DECODER_BUFFER + sizeof tail];
    memset(text, 'x', sizeof text);
    memcpy(text + DECODER_BUFFER - _i, tail, sizeof tail);
    write_text("f", text);
    assert_lines("f", "xxxxxxxxxxxxxxxxxxxx|-行|z|");
}

START_TEST(gzip_cut_anywhere_is_an_error)
{
    for (long size = write_gzip("f", BYTES("1\n2\n3\n")) - 1; size >= 2; size--) {
        ck_assert_int_eq(truncate("f", size), 0);
        assert_lines("f", "f: the gzip data are cut short; fetch or compress the file again");
    }
}

START_TEST(a_wrong_checksum_is_an_error)
{
    const long size = write_gzip("f", BYTES("1\n2\n3\n"));
    FILE *file = fopen("f", "r+b");
    ck_assert(file && fseek(file, size - 8, SEEK_SET) == 0 && fputs("????", file) >= 0 && fclose(file) == 0);
    assert_lines("f", "f: the gzip data are damaged; fetch or compress the file again");
}

START_TEST(joined_gzip_files_are_one_and_padding_is_ignored)
{
    write_gzip("f", BYTES("1\n2"));
    gzFile second = gzopen("f", "ab");
    ck_assert(gzputs(second, "3\n4\n") > 0 && gzclose(second) == Z_OK);
    assert_lines("f", "1|23|4|");
    ck_assert_int_eq(truncate("f", 512), 0);
    assert_lines("f", "1|23|4|");
}

START_TEST(a_gzip_bomb_is_refused)
{
    static unsigned char block[1 << 20];
    gzFile file = gzopen("f", "wb1");
    for (int i = 0; i < 130; i++)
        ck_assert_int_eq(gzwrite(file, block, sizeof block), sizeof block);
    ck_assert_int_eq(gzclose(file), Z_OK);
    source in;
    ck_assert(source_open(&in, "f"));
    int blocks = 0;
    while (source_read(&in, block, sizeof block) > 0 && !in.error)
        blocks++;
    ck_assert_int_eq(blocks, 128);
    ASSERT_CONTAINS(in.error, "beyond the limit of 128 MiB and 100 times their size");
    source_close(&in);
}

START_TEST(errors_of_the_system_are_named)
{
    assert_lines(".", ".: Is a directory");
    lines file;
    ck_assert(!lines_open(&file, "absent", &why));
    ck_assert_str_eq(why.text, "absent: No such file or directory");
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, every_encoding_gives_plain_lines, 0, COUNT(files));
    tcase_add_loop_test(tests, characters_and_line_ends_may_straddle_the_buffer, 0, 12);
    tcase_add_test(tests, gzip_cut_anywhere_is_an_error);
    tcase_add_test(tests, a_wrong_checksum_is_an_error);
    tcase_add_test(tests, joined_gzip_files_are_one_and_padding_is_ignored);
    tcase_add_test(tests, a_gzip_bomb_is_refused);
    tcase_add_test(tests, errors_of_the_system_are_named);
}
