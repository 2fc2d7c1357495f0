#include "market.h"

#include "fields.h"
#include "values.h"

typedef struct {
    size_t row, column; /* from 0 */
    double value[2];
} entry;

typedef struct {
    const header *head;
    const line *at;
    decimal_marks marks;
    size_t triangle_line[2]; /* where an entry was last seen below and above the diagonal, or 0 */
} reader;

static bool wrong_layout(const reader *in)
{
    const header *head = in->head;
    const char *indices = !head->coordinate ? "" : head->is_vector ? " INDEX" : " ROW COLUMN";
    const char *value = head->parts == 0 ? "" : head->parts == 1 ? " VALUE" : " REAL IMAGINARY";
    return FAIL_AT(in->at, "the banner calls for%s%s on each line, but this one has '%s'", indices, value,
                   excerpt_of(first_field(in->at->text)).text);
}

static bool read_index(const reader *in, fields *cursor, const char *name, size_t size, size_t *index)
{
    if (!fields_next(cursor))
        return wrong_layout(in);
    if (!parse_count(cursor->text, index) || *index < 1 || *index > size)
        return FAIL_AT(in->at, "the %s is '%s', but must be a whole number from 1 to %zu", name,
                       excerpt_of(cursor->text).text, size);
    --*index;
    return true;
}

/* Fills in what the line gives, and leaves the rest of the entry. */
static bool read_entry(reader *in, entry *item)
{
    const header *head = in->head;
    const size_t indices = !head->coordinate ? 0 : head->is_vector ? 1 : 2;
    fields cursor;
    fields_start(&cursor, in->at->text, indices + head->parts > 1);
    if (indices > 0 && !read_index(in, &cursor, "row", head->rows, &item->row))
        return false;
    if (indices > 1 && !read_index(in, &cursor, "column", head->columns, &item->column))
        return false;
    for (size_t part = 0; part < head->parts; part++) {
        if (!fields_next(&cursor))
            return wrong_layout(in);
        if (!value_read(in->at, cursor.text, 1, &in->marks, &item->value[part]))
            return false;
    }
    return !fields_next(&cursor) || wrong_layout(in);
}

/* Either triangle alone defines the matrix. With both, a pair might be meant once or as a sum. */
static bool check_symmetry(reader *in, const entry *item)
{
    const symmetry kind = in->head->symmetry;
    if (item->row == item->column) {
        if (kind == SKEW_SYMMETRIC && (item->value[0] != 0 || item->value[1] != 0))
            return FAIL_AT(in->at, "the diagonal of a skew-symmetric matrix must be zero");
        return kind != HERMITIAN || item->value[1] == 0 ||
               FAIL_AT(in->at, "the diagonal of a hermitian matrix must be real");
    }
    const bool above = item->row < item->column;
    in->triangle_line[above] = in->at->number;
    if (kind != GENERAL && in->triangle_line[!above])
        return FAIL_AT(in->at,
                       "this entry and that on line %zu lie in opposite triangles of a %s matrix; keep one triangle, "
                       "or declare the matrix general",
                       in->triangle_line[!above], symmetry_name(kind));
    return true;
}

static bool store(const reader *in, const entry *item, entries *list)
{
    static const double signs[][2] = {[SYMMETRIC] = {1, 1}, [SKEW_SYMMETRIC] = {-1, -1}, [HERMITIAN] = {1, -1}};
    const symmetry kind = in->head->symmetry;
    const double mirrored[2] = {signs[kind][0] * item->value[0], signs[kind][1] * item->value[1]};
    const bool has_mirror = kind != GENERAL && item->row != item->column;
    if (!entries_add(list, item->row, item->column, item->value) ||
        (has_mirror && !entries_add(list, item->column, item->row, mirrored)))
        return FAIL_AT(in->at, "out of memory");
    return true;
}

/* An array runs down its columns, and lists only the lower triangle if it has a symmetry. */
static size_t top_row(const header *head, size_t column)
{
    return head->symmetry == GENERAL ? 0 : column + (head->symmetry == SKEW_SYMMETRIC);
}

static void step_through_array(const header *head, entry *item)
{
    if (++item->row == head->rows)
        item->row = top_row(head, ++item->column);
}

static bool too_many(const reader *in)
{
    const bool triangle = !in->head->coordinate && in->head->symmetry != GENERAL;
    return FAIL_AT(in->at, "more than the %zu entries that the size line calls for%s", in->head->count,
                   triangle ? "; an array with a symmetry lists its lower triangle only" : "");
}

bool market_read(lines *file, const header *head, entries *list)
{
    *list = (entries){.parts = head->parts == 2 ? 2 : 1};
    reader in = {.head = head, .at = &file->current};
    entry item = {.row = top_row(head, 0), .value = {1, 0}};
    size_t count = 0;
    while (next_content(file)) {
        if (count++ == head->count)
            return too_many(&in);
        if (!read_entry(&in, &item) || !check_symmetry(&in, &item) || !store(&in, &item, list))
            return false;
        if (!head->coordinate)
            step_through_array(head, &item);
    }
    if (file->failed)
        return false;
    if (count < head->count)
        return FAIL_AT(in.at, "the file ends after %zu of its %zu entries", count, head->count);
    return decimal_marks_agree(in.at, &in.marks);
}
