#include "command.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

void write_chain(const char *path, int diagonal, int beside)
{
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    (void)fprintf(file, "%s%d %d %d\n1 1 %d\n", BANNER "integer symmetric\n", CHAIN, CHAIN, 2 * CHAIN - 1, diagonal);
    for (int i = 2; i <= CHAIN; i++)
        (void)fprintf(file, "%d %d %d\n%d %d %d\n", i, i - 1, beside, i, i, diagonal);
    ck_assert_int_eq(fclose(file), 0);
}

double chain_eigenvalue(int mode, int mass)
{
    const double angle = mode * acos(-1) / (CHAIN + 1);
    return -4 * pow(sin(angle / 2), 2) / (1 + mass * (3 + 2 * cos(angle)));
}

void chain_phi_1_of_ones(double complex t, int mass, double complex w[CHAIN])
{
    memset(w, 0, CHAIN * sizeof *w);
    for (int mode = 1; mode <= CHAIN; mode += 2) {
        const double angle = mode * acos(-1) / (CHAIN + 1);
        const double complex z = t * chain_eigenvalue(mode, mass);
        for (int i = 0; i < CHAIN; i++)
            w[i] += (cexp(z) - 1) / z * 2 / (CHAIN + 1) / tan(angle / 2) * sin((i + 1) * angle);
    }
}

void assert_result(run_result run, const char *field, int n, const double complex expected[], double tolerance)
{
    ck_assert_msg(run.code == 0, "%s", run.err);
    char head[80];
    const size_t length =
        (size_t)snprintf(head, sizeof head, "%%%%MatrixMarket matrix array %s general\n%d 1", field, n);
    ck_assert_msg(strncmp(run.out, head, length) == 0, "%.80s", run.out);
    char *at = run.out + length;
    for (int i = 0; i < n; i++) {
        ck_assert_double_eq_tol(strtod(at, &at), creal(expected[i]), tolerance);
        ck_assert_double_eq_tol(field[0] == 'c' ? strtod(at, &at) : 0, cimag(expected[i]), tolerance);
    }
    ck_assert_str_eq(at, "\n");
    run_release(&run);
}

double number_after(const char *text, const char *label)
{
    const char *at = strstr(text, label);
    ck_assert_msg(at != NULL, "no \"%s\" in \"%.900s\"", label, text);
    return at ? strtod(at + strlen(label), NULL) : NAN;
}
