/* The evaluator for any matrix: scaling and squaring, as in Moler and Van Loan (2003). A Taylor polynomial of a scaled
 * matrix is applied many times to the vector, or formed and squared where that is cheaper. As in Sidje (1998), the
 * exponential of the augmented matrix
 *
 *     [ Z  e_1 e_1^T ]
 *     [ 0  J         ],   J = the superdiagonal (2, 3, ..., q),
 *
 * has k! phi_k(Z) e_1, which is of order 1, at the top of its k-th added column. */
#include <string.h>

#include "projected/evaluators.h"
#include "projected/lapack.h"

enum {
    /* Terms of the series for a norm of at most 1, which 1/20! < 1e-18 ends. */
    MAX_DEGREE = 20,
    /* OpenBLAS starts its threads for larger products, and they would spin against those of the sweeps. */
    TILE = 32
};

/* More nanoseconds than a caller would wait for. */
static const double HOPELESS = 1e11;

typedef struct {
    const kry_projected *p;
    int order;
    size_t rows;
    double time, shift;
} augmented_matrix;

static size_t count_pieces(const kry_function *f)
{
    return f->mapping ? f->mapping->count : 1;
}

/* That of one piece of the time. */
static augmented_matrix augment(const kry_projected *p, double time, double shift)
{
    const int order = kry_augmented_rows(&p->function);
    const double pieces = (double)count_pieces(&p->function);
    return (augmented_matrix){p, order, p->h->size + (size_t)order, time / pieces, shift / pieces};
}

/* The 1-norm of the matrix less the shift. */
static double norm_of(const augmented_matrix *b)
{
    const kry_hessenberg *h = b->p->h;
    double norm = b->order > 0 ? b->order + fabs(b->shift) : 0;
    for (size_t j = 0; j < h->size; j++) {
        const double complex *column = kry_column(h, j);
        double sum = sqrt(kry_abs2(b->time * b->p->phase * column[j] - b->shift));
        for (size_t i = kry_top(h, j); i < kry_bottom(h, j); i++)
            sum += i == j ? 0 : b->time * sqrt(kry_abs2(column[i]));
        norm = fmax(norm, sum);
    }
    return fmax(norm, 1);
}

/* y = factor (the matrix - shift) x. */
static void multiply(const augmented_matrix *b, double factor, const double complex *x, double complex *y)
{
    const size_t m = b->p->h->size;
    for (size_t i = 0; i < b->rows; i++)
        y[i] = -factor * b->shift * x[i];
    kry_hessenberg_multiply(b->p->h, factor * b->time * b->p->phase, x, y);
    for (size_t i = m; i < b->rows; i++)
        y[i == m ? 0 : i - 1] += factor * (double)(i - m + 1) * x[i];
}

/* x = exp(step (the matrix - shift)) x. */
static void taylor_step(const augmented_matrix *b, double step, double complex *x)
{
    double complex *term = b->p->work + b->rows, *next = term + b->rows;
    memcpy(term, x, b->rows * sizeof *x);
    for (int degree = 1; degree <= MAX_DEGREE; degree++) {
        multiply(b, step / degree, term, next);
        for (size_t i = 0; i < b->rows; i++)
            x[i] += term[i] = next[i];
    }
}

static void square(size_t rows, const double complex *a, double complex *product)
{
    const double complex one = 1, zero = 0;
    const int n = (int)rows;
    for (size_t j = 0; j < rows; j += TILE)
        for (size_t i = 0; i < rows; i += TILE)
            for (size_t k = 0; k < rows; k += TILE) {
                const int height = (int)kry_min(TILE, rows - i), width = (int)kry_min(TILE, rows - j);
                const int depth = (int)kry_min(TILE, rows - k);
                zgemm_("N", "N", &height, &width, &depth, &one, a + k * rows + i, &n, a + j * rows + k, &n,
                       k == 0 ? &zero : &one, product + j * rows + i, &n, 1, 1);
            }
}

static void unit_vector(size_t rows, size_t index, double complex *x)
{
    memset(x, 0, rows * sizeof *x);
    x[index] = 1;
}

/* The 2-norm is at most the Frobenius norm, and at most the root of the product of the 1-norm and the infinity norm.
 * The weight says how often an error in this power enters the result, beside the first power. */
static void raise_transient(size_t rows, const double complex *a, double weight, kry_transient *transient)
{
    double by_columns = 0, by_rows = 0;
    for (size_t j = 0; j < rows; j++) {
        double column = 0, row = 0;
        for (size_t i = 0; i < rows; i++) {
            column += sqrt(kry_abs2(a[j * rows + i]));
            row += sqrt(kry_abs2(a[i * rows + j]));
        }
        by_columns = fmax(by_columns, isnan(column) ? INFINITY : column);
        by_rows = fmax(by_rows, row);
    }
    const double norm = isinf(by_columns) ? INFINITY : fmin(sqrt(by_columns * by_rows), kry_small_norm(rows * rows, a));
    transient->any = fmax(transient->any, norm);
    transient->own = fmax(transient->own, kry_small_norm(rows, a));
    transient->squaring += weight * norm * norm;
}

/* Returns the exponential, which lies within dense. Unless it is NULL, *transient takes in each square. */
static double complex *form_and_square(const augmented_matrix *b, double norm, double complex *dense,
                                       kry_transient *transient)
{
    const int squarings = (int)ceil(log2(norm));
    double complex *power = dense, *other = dense + b->rows * b->rows;
    for (size_t j = 0; j < b->rows; j++) {
        unit_vector(b->rows, j, power + j * b->rows);
        taylor_step(b, ldexp(1, -squarings), power + j * b->rows);
    }
    for (int i = 0; i < squarings; i++) {
        square(b->rows, power, other);
        double complex *const spent = power;
        power = other;
        other = spent;
        if (transient)
            raise_transient(b->rows, power, ldexp(1, -i - 1), transient);
    }
    return power;
}

void kry_projected_find_transient(kry_projected *p, double time, double rate)
{
    p->transient = (kry_transient){rate, 1, 1, 0};
    const augmented_matrix b = {p, 0, p->h->size, time, time * p->transient.rate};
    form_and_square(&b, 2 * norm_of(&b), p->dense, &p->transient);
}

/* x = the exponential times x, by its matrix, or by steps if that is NULL. */
static void propagate(const augmented_matrix *b, double norm, const double complex *exponential, double complex *x)
{
    if (!exponential) {
        for (size_t i = 0, steps = (size_t)ceil(norm); i < steps; i++)
            taylor_step(b, 1 / (double)steps, x);
        return;
    }
    double complex *before = memcpy(b->p->work + b->rows, x, b->rows * sizeof *x);
    memset(x, 0, b->rows * sizeof *x);
    for (size_t j = 0; j < b->rows; j++)
        for (size_t i = 0; i < b->rows && before[j] != 0; i++)
            x[i] += exponential[j * b->rows + i] * before[j];
}

/* Sets the augmented components that give this piece's sum of phi-functions. */
static void load_piece(const augmented_matrix *b, size_t piece, double complex *x)
{
    const kry_mapping *mapping = b->p->function.mapping;
    double factor = exp(-b->shift * (double)piece);
    for (int k = 1; k <= b->order; k++) {
        factor /= k;
        x[b->p->h->size + (size_t)k - 1] = factor * (mapping ? mapping->weight[piece][k - 1] : k == b->order);
    }
}

double kry_squaring_cost(const kry_projected *p, double time)
{
    const augmented_matrix b = augment(p, time, 0);
    const kry_shape shape = kry_hessenberg_shape(p->h);
    const double norm = 1 + b.order + 2 * b.time * p->h->norm;
    return fmin(kry_cost_by_taylor_steps(shape, b.rows, norm * (double)count_pieces(&p->function)),
                kry_cost_by_squaring(shape, b.rows, norm));
}

bool kry_solve_by_squaring(kry_projected *p, double time, kry_projection *result)
{
    const augmented_matrix b = augment(p, time, result->shift);
    const kry_shape shape = kry_hessenberg_shape(p->h);
    const size_t mark = p->arena->used, pieces = count_pieces(&p->function);
    const double norm = norm_of(&b), steps_cost = kry_cost_by_taylor_steps(shape, b.rows, norm * (double)pieces);
    double complex *dense = NULL, *x = p->work;
    if (kry_cost_by_squaring(shape, b.rows, norm) < fmin(steps_cost, HOPELESS))
        dense = p->dense ? p->dense : kry_arena_take(p->arena, KRY_WORK_MATRICES * b.rows, b.rows * sizeof *dense);
    if (!dense && steps_cost > HOPELESS)
        return false;

    const double complex *exponential = dense ? form_and_square(&b, norm, dense, NULL) : NULL;
    memset(x, 0, b.rows * sizeof *x);
    x[0] = b.order == 0;
    for (size_t piece = 0; piece < pieces; piece++) {
        load_piece(&b, piece, x);
        propagate(&b, norm, exponential, x);
    }
    memcpy(result->y, x, p->h->size * sizeof *x);
    result->squared = true; /* it loses no more than rounding H and its squares costs, which the caller counts */
    p->arena->used = mark;
    return true;
}
