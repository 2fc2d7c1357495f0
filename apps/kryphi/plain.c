#include "plain.h"

#include <stdlib.h>
#include <string.h>

#include "fields.h"
#include "values.h"

typedef struct {
    entries *list;
    size_t n, count;
    bool commas_separate;
    decimal_marks marks;
} reader;

title title_of(const line *at)
{
    /* In prose a blank follows the comma. */
    const char *comma = strchr(at->text, ',');
    const bool names_columns = comma && comma[1] != ' ' && *first_field(comma) != '\0';
    return (title){at->number, excerpt_of(at->text), first_word(at->text), names_columns};
}

/* Numbers beyond the nth are only counted, for the message. */
static bool read_numbers(reader *in, const line *at, bool several)
{
    fields cursor;
    fields_start(&cursor, at->text, several);
    while (fields_next(&cursor)) {
        double value[2];
        if (!value_read(at, cursor.text, 2, &in->marks, value))
            return false;
        if (in->count < in->n && !entries_add(in->list, in->count, 0, value))
            return FAIL_AT(at, "out of memory");
        in->count++;
    }
    return true;
}

static bool read_cell(reader *in, const line *at)
{
    if (fields_count(at->text, in->commas_separate) > 1)
        return FAIL_AT(at, "expected one number, but found '%s'; keep one column, and write complex numbers as 1+2i",
                       excerpt_of(first_field(at->text)).text);
    return read_numbers(in, at, in->commas_separate);
}

/* Only a second line tells whether the first is a row, and so whether "1,5" is one number or two. */
static bool read_row_or_column(reader *in, lines *file, const line *first)
{
    if (!next_content(file))
        return !file->failed && read_numbers(in, first, in->n > 1 || in->commas_separate);
    bool read = read_cell(in, first) && read_cell(in, &file->current);
    while (read && next_content(file))
        read = read_cell(in, &file->current);
    return read && !file->failed;
}

static bool check_length(const reader *in, const line *at, const title *heading)
{
    if (in->count == in->n)
        return true;
    if (in->count < in->n && heading->line)
        return FAIL_AT(
            at, "the vector has length %zu, but the matrix has order %zu; '%s' on line %zu was taken for a title",
            in->count, in->n, heading->text.text, heading->line);
    return FAIL_AT(at, "the vector has length %zu, but the matrix has order %zu%s", in->count, in->n,
                   in->count == in->n + 1 ? "; remove any count or numeric header above it" : "");
}

bool plain_read(lines *file, const title *heading, size_t n, entries *list)
{
    *list = (entries){.parts = 2};
    reader in = {.list = list, .n = n, .commas_separate = heading->names_columns};
    line first = file->current;
    first.text = strdup(first.text);
    if (!first.text)
        return FAIL_AT(&first, "out of memory");
    const bool read = read_row_or_column(&in, file, &first);
    free(first.text);
    return read && check_length(&in, &file->current, heading) && decimal_marks_agree(&file->current, &in.marks);
}
