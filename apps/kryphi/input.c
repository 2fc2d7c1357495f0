#include "input.h"

#include <math.h>

#include "fields.h"
#include "market.h"
#include "plain.h"

/* Every row costs memory, entry or not, so a size line alone must not be able to claim many. Vectors of this length
 * take 8 MB each, and the solver may keep 48. */
static const size_t MAX_EMPTY_ROWS = 1000000;

/* Moves past comments and titles to a banner or to the first line of numbers. */
static bool find_start(lines *file, title *heading)
{
    const line *at = &file->current;
    *heading = (title){0};
    while (lines_next(file)) {
        if (is_banner(at->text) || is_numeric(at->text))
            return true;
        if (has_content(at->text))
            *heading = title_of(at);
    }
    if (file->failed)
        return false;
    if (heading->line)
        return FAIL_AT(at, "found no %%%%MatrixMarket banner and no line of numbers alone; line %zu has '%s'",
                       heading->line, heading->word.text);
    return FAIL_AT(at, "the file is empty, or holds only comments");
}

static bool check_sums(const lines *file, const double *value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(value[i]))
            return FAIL_AT(&file->current, "the sum of some repeated entries overflows");
    return true;
}

static bool read_matrix_header(lines *file, header *head)
{
    const line *at = &file->current;
    title heading;
    if (!find_start(file, &heading))
        return false;
    if (!is_banner(at->text))
        return FAIL_AT(at, "a banner such as '%%%%MatrixMarket matrix coordinate real general' must come first");
    if (!header_read(file, head))
        return false;
    if (head->rows != head->columns)
        return FAIL_AT(at, "the matrix must be square, not %zu x %zu", head->rows, head->columns);
    if (head->rows > 2 * head->count + MAX_EMPTY_ROWS)
        return FAIL_AT(at, "order %zu with %zu entries is beyond the limit of %zu empty rows", head->rows, head->count,
                       MAX_EMPTY_ROWS);
    return true;
}

static bool load_matrix(lines *file, entries *list, csr *matrix)
{
    header head;
    if (!read_matrix_header(file, &head) || !market_read(file, &head, list))
        return false;
    if (!csr_assemble(matrix, head.rows, list))
        return FAIL_AT(&file->current, "out of memory");
    matrix->hermitian = head.symmetry == HERMITIAN || (head.symmetry == SYMMETRIC && !matrix->is_complex);
    return check_sums(file, matrix->value, matrix->start[matrix->n] * list->parts);
}

bool read_matrix(const char *path, csr *matrix, failure *why)
{
    *matrix = (csr){0};
    lines file;
    if (!lines_open(&file, path, why))
        return false;
    entries list = {0};
    const bool loaded = load_matrix(&file, &list, matrix);
    entries_release(&list);
    lines_close(&file);
    if (!loaded)
        csr_release(matrix);
    return loaded;
}

static bool read_market_vector(lines *file, size_t n, entries *list)
{
    header head;
    if (!header_read(file, &head))
        return false;
    if (!(head.rows == n && head.columns == 1) && !(head.rows == 1 && head.columns == n))
        return FAIL_AT(&file->current, "the vector must be %zu x 1 or 1 x %zu to fit the matrix, not %zu x %zu", n, n,
                       head.rows, head.columns);
    return market_read(file, &head, list);
}

static bool load_vector(lines *file, size_t n, entries *list, vector *v)
{
    title heading;
    if (!find_start(file, &heading))
        return false;
    if (!(is_banner(file->current.text) ? read_market_vector(file, n, list) : plain_read(file, &heading, n, list)))
        return false;
    if (!vector_assemble(v, n, list))
        return FAIL_AT(&file->current, "out of memory");
    return check_sums(file, v->value, vector_doubles(v));
}

bool read_vector(const char *path, size_t n, vector *v, failure *why)
{
    *v = (vector){0};
    lines file;
    if (!lines_open(&file, path, why))
        return false;
    entries list = {0};
    const bool loaded = load_vector(&file, n, &list, v);
    entries_release(&list);
    lines_close(&file);
    if (!loaded)
        vector_release(v);
    return loaded;
}
