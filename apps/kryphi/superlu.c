/* The only caller of SuperLU. After a zero pivot it carries on, and reads out of bounds if a column then has no row
 * left. A stored diagonal rules that out, so a singular matrix is an ordinary failure here. */
#include "lu.h"

#include <float.h>
#include <unistd.h>

#include <slu_ddefs.h>
#include <slu_zdefs.h>

/* SuperLU counts in int: about 340 bytes of workspace a row, and room for 30 times the entries. From release 6 its
 * int_t, which indexes the entries, may have 64 bits. The permutations are always int. */
static const size_t MAX_ORDER = 6000000, MAX_ENTRIES = 70000000;

/* The least share of its column's largest entry at which the diagonal is the pivot. A tenth is the usual compromise
 * between fill and growth, and a definite matrix needs no exchanges. */
static const double PIVOT_THRESHOLD[] = {[LU_GENERAL] = 1, [LU_SYMMETRIC] = 0.1, [LU_DEFINITE] = 0};

/* A pivot that should be 0 comes out as up to about n eps times its diagonal entry. This leaves a margin. */
static const double LOST_PIVOT = 8 * DBL_EPSILON;

struct lu {
    int n;
    bool is_complex;
    int *column_place, *row_place;
    double *split; /* for real factors: the real parts of a vector, then its imaginary parts */
    SuperMatrix lower, upper;
    SuperLUStat_t stat;
};

bool lu_available(size_t n, size_t count, failure *why)
{
    return (n <= MAX_ORDER && count <= MAX_ENTRIES) ||
           FAIL(why, "sparse solves by SuperLU are limited to order %zu and %zu entries", MAX_ORDER, MAX_ENTRIES);
}

static SuperMatrix describe(const lu *factors, Stype_t layout, int columns, void *store)
{
    return (SuperMatrix){layout, factors->is_complex ? SLU_Z : SLU_D, SLU_GE, factors->n, columns, store};
}

/* SuperLU reports a lack of memory on standard output, where the result goes. Returns the descriptor to put back. */
static int divert_output(void)
{
    (void)fflush(stdout);
    const int saved = dup(STDOUT_FILENO);
    if (saved >= 0)
        (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    return saved;
}

static void restore_output(int saved)
{
    (void)fflush(stdout);
    if (saved >= 0) {
        (void)dup2(saved, STDOUT_FILENO);
        (void)close(saved);
    }
}

/* Returns SuperLU's info: 0, the column of a zero pivot from 1, or something else if memory ran out. */
static int_t factorise(lu *factors, NCformat *store, lu_kind kind)
{
    superlu_options_t options;
    set_default_options(&options);
    options.ColPerm = kind == LU_GENERAL ? COLAMD : MMD_AT_PLUS_A;
    options.SymmetricMode = kind == LU_GENERAL ? NO : YES;
    options.DiagPivotThresh = PIVOT_THRESHOLD[kind];

    /* The simple driver also solves, so it gets a vector of zeros. */
    SuperMatrix a = describe(factors, SLU_NC, factors->n, store);
    SuperMatrix b = describe(factors, SLU_DN, 1, &(DNformat){factors->n, factors->split});
    int_t info = 0;
    const int saved = divert_output();
    (factors->is_complex ? zgssv : dgssv)(&options, &a, factors->column_place, factors->row_place, &factors->lower,
                                          &factors->upper, &b, &factors->stat, &info);
    restore_output(saved);
    return info;
}

/* The real part. The diagonal of U is stored with L, in dense blocks of columns that start at their diagonal. */
static double pivot_at(const lu *factors, int place)
{
    const SCformat *store = factors->lower.Store;
    const int_t k = store->nzval_colptr[place] + place - store->sup_to_col[store->col_to_sup[place]];
    return ((const double *)store->nzval)[(size_t)k * (factors->is_complex ? 2 : 1)];
}

/* Without exchanges, the pivots of a Hermitian matrix have the signs of its eigenvalues. Those after the first bad one
 * mean nothing. */
static bool check_definite(const lu *factors, const csr *matrix, const char *name, failure *why)
{
    int first = factors->n;
    bool singular = false;
    for (int i = 0; i < factors->n; i++) {
        const int place = factors->column_place[i];
        const double pivot = factors->row_place[i] == place ? pivot_at(factors, place) : -INFINITY;
        const double noise = LOST_PIVOT * factors->n * cabs(csr_at(matrix, (size_t)i, (size_t)i));
        if (place < first && !(pivot > noise)) {
            first = place;
            singular = pivot >= -noise;
        }
    }
    return first == factors->n ||
           FAIL(why, "%s is %s", name, singular ? "singular to working precision" : "not positive definite");
}

/* Factorises the matrix through a copy of its indices in SuperLU's type. Returns as factorise does. */
static int_t factorise_columns(lu *factors, const csr *columns, lu_kind kind)
{
    const size_t n = columns->n, count = columns->start[n];
    int_t *start = calloc(n + 1 + count, sizeof *start);
    if (!start)
        return -1;
    int_t *row = start + n + 1;
    for (size_t j = 0; j <= n; j++)
        start[j] = (int_t)columns->start[j];
    for (size_t k = 0; k < count; k++)
        row[k] = columns->column[k];
    const int_t info = factorise(factors, &(NCformat){start[n], columns->value, row, start}, kind);
    free(start);
    return info;
}

static bool fill(lu *factors, const csr *columns, lu_kind kind, const char *name, failure *why)
{
    const size_t n = columns->n;
    factors->column_place = calloc(n, sizeof(int));
    factors->row_place = calloc(n, sizeof(int));
    factors->split = calloc(2 * n, sizeof(double));
    const bool allocated = factors->column_place && factors->row_place && factors->split;
    const int_t info = allocated ? factorise_columns(factors, columns, kind) : -1;
    if (info < 0 || info > factors->n || !factors->lower.Store)
        return FAIL(why, "out of memory for the factors of %s", name);
    if (info > 0)
        return FAIL(why, "%s is singular", name);
    return kind != LU_DEFINITE || check_definite(factors, columns, name, why);
}

lu *lu_create(const csr *columns, lu_kind kind, const char *name, failure *why)
{
    if (!lu_available(columns->n, columns->start[columns->n], why))
        return NULL;
    lu *factors = malloc(sizeof *factors);
    if (!factors) {
        failure_set(why, "out of memory");
        return NULL;
    }
    *factors = (lu){.n = (int)columns->n, .is_complex = columns->is_complex};
    StatInit(&factors->stat);
    if (fill(factors, columns, kind, name, why))
        return factors;
    lu_destroy(factors);
    return NULL;
}

/* info can only report an illegal argument. */
static void solve_in_place(lu *factors, int count, double *vectors)
{
    SuperMatrix b = describe(factors, SLU_DN, count, &(DNformat){factors->n, vectors});
    int info = 0;
    (factors->is_complex ? zgstrs : dgstrs)(NOTRANS, &factors->lower, &factors->upper, factors->column_place,
                                            factors->row_place, &b, &factors->stat, &info);
}

void lu_solve(lu *factors, bool complex_vectors, const double *b, double *x)
{
    const size_t n = (size_t)factors->n;
    if (factors->is_complex || !complex_vectors) {
        memcpy(x, b, (factors->is_complex ? 2 * n : n) * sizeof *x);
        solve_in_place(factors, 1, x);
        return;
    }
    for (size_t k = 0; k < 2 * n; k++)
        factors->split[k % 2 * n + k / 2] = b[k];
    solve_in_place(factors, 2, factors->split);
    for (size_t k = 0; k < 2 * n; k++)
        x[k] = factors->split[k % 2 * n + k / 2];
}

void lu_destroy(lu *factors)
{
    if (!factors)
        return;
    if (factors->lower.Store) {
        Destroy_SuperNode_Matrix(&factors->lower);
        Destroy_CompCol_Matrix(&factors->upper);
    }
    StatFree(&factors->stat);
    free(factors->column_place);
    free(factors->row_place);
    free(factors->split);
    free(factors);
}
