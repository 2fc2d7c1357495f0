#include "kryphi/product.h"
#include "support/suite.h"

enum {
    FILLED = 50,
    N = FILLED + 3
};

/* c in the lower triangle of the first rows, and then rows with nothing. */
static csr triangle(const double c[2])
{
    entries list = {.parts = c[1] != 0 ? 2 : 1};
    bool added = true;
    for (size_t i = 0; i < FILLED; i++)
        for (size_t j = 0; j <= i; j++)
            added = added && entries_add(&list, i, j, c);
    csr a;
    ck_assert(added && csr_assemble(&a, N, &list));
    return a;
}

/* With x_j = j z, row i gives c z i (i + 1) / 2, and all sums are exact. */
START_TEST(each_field_gives_the_closed_form)
{
    const int field = _i;
    const double c[2] = {2, field == 2 ? 3 : 0}, z[2] = {5, field > 0 ? -7 : 0};
    const double cz[2] = {c[0] * z[0] - c[1] * z[1], c[0] * z[1] + c[1] * z[0]};
    const int parts = field > 0 ? 2 : 1;
    double x[2 * N], y[2 * N];
    for (int j = 0; j < N; j++)
        for (int part = 0; part < parts; part++) {
            x[parts * j + part] = j * z[part];
            y[parts * j + part] = -1;
        }
    csr a = triangle(c);
    product_apply(&a, field > 0, x, y);
    for (int i = 0; i < N; i++)
        for (int part = 0; part < parts; part++)
            ck_assert_double_eq(y[parts * i + part], i < FILLED ? cz[part] * i * (i + 1) / 2 : 0);
    csr_release(&a);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_field_gives_the_closed_form, 0, 3);
}
