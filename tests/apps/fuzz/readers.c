#include "readers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kryphi/input.h"

#define REQUIRE(condition) require(condition, #condition)

static void require(bool holds, const char *condition)
{
    if (holds)
        return;
    (void)fprintf(stderr, "the readers broke a promise: %s\n", condition);
    abort();
}

static void check_message(const failure *why, const char *path)
{
    REQUIRE(strncmp(why->text, path, strlen(path)) == 0);
    for (const char *at = why->text; *at; at++)
        REQUIRE((unsigned char)*at >= ' ');
}

static void check_row(const csr *a, size_t i)
{
    REQUIRE(a->start[i] <= a->start[i + 1]);
    for (size_t k = a->start[i]; k < a->start[i + 1]; k++) {
        const double complex value = csr_value(a, k);
        REQUIRE(a->column[k] >= 0 && (size_t)a->column[k] < a->n);
        REQUIRE(k == a->start[i] || a->column[k - 1] < a->column[k]);
        REQUIRE(isfinite(creal(value)) && isfinite(cimag(value)));
        REQUIRE(!a->hermitian || value == conj(csr_at(a, (size_t)a->column[k], i)));
    }
}

static void try_matrix(const char *path)
{
    csr a;
    failure why = {""};
    if (!read_matrix(path, &a, &why)) {
        check_message(&why, path);
        return;
    }
    for (size_t i = 0; i < a.n; i++)
        check_row(&a, i);
    csr_release(&a);
}

static void try_vector(const char *path, size_t n)
{
    vector v;
    failure why = {""};
    if (!read_vector(path, n, &v, &why)) {
        check_message(&why, path);
        return;
    }
    REQUIRE(v.n == n);
    for (size_t i = 0; i < vector_doubles(&v); i++)
        REQUIRE(isfinite(v.value[i]));
    vector_release(&v);
}

/* A vector of length 1 has its own rule for commas. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *file = tmpfile();
    REQUIRE(file && fwrite(data, 1, size, file) == size && fflush(file) == 0);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    try_matrix(path);
    try_vector(path, 1);
    try_vector(path, 3);
    (void)fclose(file);
    return 0;
}
