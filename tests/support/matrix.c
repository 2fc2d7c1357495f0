#include "support/matrix.h"

#include <stdlib.h>

enum {
    BALANCING_ROUNDS = 20
};

static void *zeros(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

matrix matrix_new(size_t n, bool is_complex)
{
    const size_t room = 12 * n;
    return (matrix){.n = n,
                    .is_complex = is_complex,
                    .room = room,
                    .entries = zeros(room, sizeof(matrix_entry)),
                    .work = zeros(n, sizeof(double complex))};
}

void matrix_free(matrix *a)
{
    free(a->entries);
    free(a->mirror);
    free(a->units);
    free(a->work);
}

void matrix_add(matrix *a, size_t row, size_t column, double complex value)
{
    if (a->count == a->room)
        abort();
    if (row < a->n && column < a->n && value != 0)
        a->entries[a->count++] = (matrix_entry){row, column, a->is_complex ? value : creal(value)};
}

matrix matrix_tridiagonal(size_t n, bool is_complex, double complex below, double complex on, double complex above)
{
    matrix a = matrix_new(n, is_complex);
    for (size_t i = 0; i < n; i++) {
        matrix_add(&a, i + 1, i, below);
        matrix_add(&a, i, i, on);
        matrix_add(&a, i, i + 1, above);
    }
    return a;
}

void matrix_reflect(matrix *a)
{
    long double sum = 0;
    a->mirror = zeros(a->n, sizeof *a->mirror);
    for (size_t i = 0; i < a->n; i++) {
        a->mirror[i] = 1.5 + sin((double)(i * i));
        sum += a->mirror[i] * a->mirror[i];
    }
    for (size_t i = 0; i < a->n; i++)
        a->mirror[i] = (double)(a->mirror[i] / sqrtl(sum));
}

void matrix_scale_unknown(matrix *a, size_t i, double factor)
{
    if (!a->units) {
        a->units = zeros(a->n, sizeof *a->units);
        for (size_t j = 0; j < a->n; j++)
            a->units[j] = 1;
    }
    a->units[i] *= factor;
}

static long double unit(const matrix *a, size_t i)
{
    return a->units ? a->units[i] : 1;
}

/* Exactly a reflection, though the mirror's norm is 1 only to rounding. */
static void reflect_wide(const matrix *a, wide *x)
{
    wide dot = 0;
    long double square = 0;
    for (size_t i = 0; a->mirror && i < a->n; i++) {
        dot += a->mirror[i] * x[i];
        square += (long double)a->mirror[i] * a->mirror[i];
    }
    for (size_t i = 0; a->mirror && i < a->n; i++)
        x[i] -= 2 * a->mirror[i] / square * dot;
}

double matrix_norm(const matrix *a)
{
    double *sums = zeros(2 * a->n, sizeof *sums), norm = 0;
    for (size_t e = 0; e < a->count; e++) {
        norm = fmax(norm, sums[a->entries[e].row] += cabs(a->entries[e].value));
        norm = fmax(norm, sums[a->n + a->entries[e].column] += cabs(a->entries[e].value));
    }
    free(sums);
    return norm;
}

/* In the best units the norm of |S| is its Perron root, which any positive vector bounds from above. */
double matrix_least_norm(const matrix *a)
{
    double least = matrix_norm(a);
    long double *x = zeros(2 * a->n, sizeof *x), *y = x + a->n;
    for (int round = 0; round < BALANCING_ROUNDS && !a->mirror && least > 0; round++) {
        long double bound = 0;
        for (size_t i = 0; i < a->n; i++) {
            x[i] = round == 0 ? 1 : x[i] / 8 + y[i] / least;
            y[i] = 0;
        }
        for (size_t e = 0; e < a->count; e++)
            y[a->entries[e].row] += cabs(a->entries[e].value) * x[a->entries[e].column];
        for (size_t i = 0; i < a->n; i++)
            bound = fmaxl(bound, y[i] / x[i]);
        least = fmin(least, (double)bound);
    }
    free(x);
    return least;
}

double *vector_new(const matrix *a)
{
    return zeros(a->is_complex ? 2 * a->n : a->n, sizeof(double));
}

double complex vector_get(const matrix *a, const double *x, size_t i)
{
    return a->is_complex ? CMPLX(x[2 * i], x[2 * i + 1]) : x[i];
}

void vector_set(const matrix *a, double *x, size_t i, double complex value)
{
    x[a->is_complex ? 2 * i : i] = creal(value);
    if (a->is_complex)
        x[2 * i + 1] = cimag(value);
}

static long double square(wide z)
{
    return creall(z) * creall(z) + cimagl(z) * cimagl(z);
}

long double vector_norm(const matrix *a, const double *x)
{
    long double sum = 0;
    for (size_t i = 0; i < a->n; i++)
        sum += square(vector_get(a, x, i));
    return sqrtl(sum);
}

void vector_reflect(const matrix *a, double *x)
{
    wide dot = 0;
    for (size_t i = 0; a->mirror && i < a->n; i++)
        dot += a->mirror[i] * vector_get(a, x, i);
    for (size_t i = 0; a->mirror && i < a->n; i++)
        vector_set(a, x, i, vector_get(a, x, i) - 2 * a->mirror[i] * (double complex)dot);
}

void vector_convert(const matrix *a, int power, double *x)
{
    for (size_t i = 0; a->units && i < a->n; i++)
        vector_set(a, x, i, power > 0 ? vector_get(a, x, i) * a->units[i] : vector_get(a, x, i) / a->units[i]);
}

int matrix_apply(void *user, const double *x, double *y)
{
    matrix *a = user;
    a->calls++;
    for (size_t i = 0; i < a->n; i++) {
        vector_set(a, y, i, vector_get(a, x, i));
        a->work[i] = 0;
    }
    vector_convert(a, -1, y);
    vector_reflect(a, y);
    for (size_t e = 0; e < a->count; e++)
        a->work[a->entries[e].row] += a->entries[e].value * vector_get(a, y, a->entries[e].column);
    for (size_t i = 0; i < a->n; i++)
        vector_set(a, y, i, a->work[i]);
    vector_reflect(a, y);
    vector_convert(a, 1, y);
    return 0;
}

/* The series near 0, and the recurrence from e^z where it is stable. */
static wide scalar_phi(int k, wide z)
{
    const bool near = cabsl(z) < k;
    wide value = near ? 1 : cexpl(z);
    long double inverse_factorial = 1;
    for (int j = 150; near && j > 0; j--)
        value = 1 + value * z / (k + j);
    for (int j = 0; j < k; j++) {
        value = near ? value / (j + 1) : (value - inverse_factorial) / z;
        inverse_factorial /= j + 1;
    }
    return value;
}

static bool is_diagonal(const matrix *a)
{
    for (size_t e = 0; e < a->count; e++)
        if (a->entries[e].row != a->entries[e].column)
            return false;
    return true;
}

/* b holds p + 1 vectors, and the first becomes the sum. */
static void exact_diagonal(const matrix *a, wide z, int p, wide *b)
{
    wide *diagonal = zeros(a->n, sizeof *diagonal);
    for (size_t e = 0; e < a->count; e++)
        diagonal[a->entries[e].row] += z * a->entries[e].value;
    for (size_t i = 0; i < a->n; i++) {
        b[i] *= cexpl(diagonal[i]);
        for (int k = 1; k <= p; k++)
            if (b[(size_t)k * a->n + i] != 0)
                b[i] += scalar_phi(k, diagonal[i]) * b[(size_t)k * a->n + i];
    }
    free(diagonal);
}

/* One step of u' = z S u + sum of b_k s^(k-1) / (k-1)! by its Taylor series, which also moves b to the new origin.
 * Units may magnify what it leaves out by twenty orders. */
static void taylor_step(const matrix *a, wide z, int p, long double step, wide *b, wide *term, wide *next)
{
    const size_t n = a->n;
    long double power = 1;
    for (size_t i = 0; i < n; i++)
        term[i] = b[i];
    for (int degree = 1; degree <= (a->units ? 44 : 26) + p; degree++) {
        power *= step / degree;
        for (size_t i = 0; i < n; i++)
            next[i] = 0;
        for (size_t e = 0; e < a->count; e++)
            next[a->entries[e].row] += a->entries[e].value * term[a->entries[e].column];
        for (size_t i = 0; i < n; i++) {
            term[i] = z * (step / degree) * next[i] + (degree <= p ? power * b[(size_t)degree * n + i] : 0);
            b[i] += term[i];
        }
    }
    for (int k = 1; k <= p; k++) {
        power = 1;
        for (int j = k + 1; j <= p; j++) {
            power *= step / (j - k);
            for (size_t i = 0; i < n; i++)
                b[(size_t)k * n + i] += power * b[(size_t)j * n + i];
        }
    }
}

static void exact_by_steps(const matrix *a, wide z, int p, wide *b)
{
    const size_t steps = 1 + (size_t)(cabsl(z) * matrix_norm(a) / 2);
    wide *work = zeros(2 * a->n, sizeof *work);
    for (size_t i = 0; i < steps; i++)
        taylor_step(a, z, p, 1 / (long double)steps, b, work, work + a->n);
    free(work);
}

wide *matrix_exact(const matrix *a, wide z, int p, const double *const v[], const long double weights[])
{
    wide *b = zeros(((size_t)p + 1) * a->n, sizeof *b);
    for (int k = 0; k <= p; k++) {
        for (size_t i = 0; v[k] && i < a->n; i++)
            b[(size_t)k * a->n + i] = weights[k] / unit(a, i) * vector_get(a, v[k], i);
        reflect_wide(a, b + (size_t)k * a->n);
    }
    (is_diagonal(a) ? exact_diagonal : exact_by_steps)(a, z, p, b);
    reflect_wide(a, b);
    for (size_t i = 0; i < a->n; i++)
        b[i] *= unit(a, i);
    return b;
}

comparison matrix_compare(const matrix *a, wide z, int p, const double *const v[], const long double weights[],
                          const double *w)
{
    wide *exact = matrix_exact(a, z, p, v, weights);
    comparison c = {.stiffness = (double)cabsl(z) * matrix_least_norm(a)};
    for (size_t i = 0; i < a->n; i++) {
        c.error += square(vector_get(a, w, i) - exact[i]);
        c.exact += square(exact[i]);
    }
    c.error = sqrtl(c.error);
    c.exact = sqrtl(c.exact);
    for (int k = 0; k <= p; k++)
        c.data = v[k] ? hypotl(c.data, weights[k] * vector_norm(a, v[k])) : c.data;
    free(exact);
    return c;
}

double contract_ratio(comparison c, double rtol, double atol)
{
    const long double rounding = fmin(20 * DBL_EPSILON * (1 + c.stiffness), 1e-6) * fmaxl(c.data, c.exact);
    return (double)(c.error / (atol + rtol * c.exact + rounding + 1e3 * DBL_TRUE_MIN)); /* results may underflow */
}
