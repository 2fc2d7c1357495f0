#include "line.h"

#include <math.h>

bool everywhere(bool holds)
{
    int all = holds;
    MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, PETSC_COMM_WORLD);
    return all;
}

int own_rank(void)
{
    int rank = 0;
    MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
    return rank;
}

int all_ranks(void)
{
    int ranks = 0;
    MPI_Comm_size(PETSC_COMM_WORLD, &ranks);
    return ranks;
}

static PetscInt first_row(int rank, int variant)
{
    const int idle = (variant & EMPTY_RANK) && all_ranks() > 1, busy = all_ranks() - idle;
    const int before = rank > idle ? rank - idle : 0;
    return POINTS * before * before / (busy * busy);
}

/* By the recurrence, which for p <= 2 and these z loses few digits of a long double. */
static double blend(long double z, int p, const double weights[])
{
    long double phi = expl(z), sum = weights[0] * phi, factorial = 1;
    for (int k = 1; k <= p; k++) {
        phi = (phi - 1 / factorial) / z;
        factorial *= k;
        sum += weights[k] * phi;
    }
    return (double)sum;
}

static PetscScalar amplitude(int mode)
{
#if defined(PETSC_USE_COMPLEX)
    return PetscCMPLX(cos(mode), sin(3 * mode));
#else
    return cos(mode);
#endif
}

static void set_exact(Vec x, double t, int p, const double weights[])
{
    PetscInt begin = 0, end = 0;
    PetscScalar *entries = NULL;
    OK(VecSet(x, 0) || VecGetOwnershipRange(x, &begin, &end) || VecGetArray(x, &entries));
    for (int mode = 1; mode <= POINTS; mode++) {
        const double angle = PETSC_PI * mode / (POINTS + 1);
        const PetscScalar height = amplitude(mode) * blend(-4 * t * pow(sin(angle / 2), 2), p, weights);
        for (PetscInt i = begin; entries && i < end; i++)
            entries[i - begin] += height * sin(angle * (i + 1));
    }
    OK(VecRestoreArray(x, &entries));
}

double line_error(Vec w, double t, int p, const double weights[])
{
    Vec exact = NULL;
    PetscReal size = 1, error = 1;
    OK(VecDuplicate(w, &exact));
    set_exact(exact, t, p, weights);
    OK(VecNorm(exact, NORM_2, &size) || VecAXPY(exact, -1, w) || VecNorm(exact, NORM_2, &error) || VecDestroy(&exact));
    return error / size;
}

int line_identity(void *user, const double *x, double *y)
{
    PetscInt n = 0;
    PetscCall(VecGetLocalSize(((line *)user)->v, &n));
    return PetscMemcpy(y, x, (size_t)n * sizeof(PetscScalar));
}

int line_growth(void *user, double t, const double *u, double *f)
{
    (void)t;
    return line_identity(user, u, f);
}

double line_growth_error(line *l, kryphi_integrator *integrator, double t)
{
    PetscScalar *u = NULL;
    OK(VecGetArray(l->v, &u) || kryphi_integrator_set_state(integrator, 0, (double *)u));
    const kryphi_status status = kryphi_integrator_advance(integrator, t);
    ck_assert_msg(everywhere(status == KRYPHI_OK), "%s", kryphi_integrator_message(integrator));
    OK(line_identity(l, kryphi_integrator_state(integrator), (double *)u) || VecRestoreArray(l->v, &u));
    return line_error(l->v, t, 0, (const double[]){exp(t)});
}

static PetscErrorCode assemble(PetscInt begin, PetscInt end, Mat *A)
{
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, end - begin, end - begin, POINTS, POINTS, 3, NULL, 2, NULL, A));
    for (PetscInt i = begin; i < end; i++) {
        const PetscInt columns[] = {i - 1, i, i + 1 < POINTS ? i + 1 : -1};
        PetscCall(MatSetValues(*A, 1, &i, 3, columns, (const PetscScalar[]){1, -2, 1}, INSERT_VALUES));
    }
    PetscCall(MatAssemblyBegin(*A, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(*A, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode note_array(Vec x, const void **seen)
{
    const PetscScalar *entries = NULL;
    PetscCall(VecGetArrayRead(x, &entries));
    *seen = entries;
    return VecRestoreArrayRead(x, &entries);
}

static PetscErrorCode note_norm(line *l, Vec x)
{
    PetscReal norm = 0;
    PetscScalar square = 0;
    PetscCall(VecNorm(x, NORM_2, &norm));
    PetscCall(VecDot(x, x, &square));
    l->stale_norm |= fabs(norm - sqrt(PetscRealPart(square))) > 1e-12 * norm;
    return 0;
}

static PetscErrorCode multiply(Mat shell, Vec x, Vec y)
{
    line *l = NULL;
    PetscCall(MatShellGetContext(shell, &l));
    const void *before = l->seen_in;
    PetscCall(note_array(x, &l->seen_in));
    l->moved_inputs += l->seen_in != before;
    PetscCall(note_array(y, &l->seen_out));
    if (l->calls < 3) /* sums are slow where ranks outnumber cores */
        PetscCall(note_norm(l, x));
    PetscCall(MatMult(l->stored, x, y));
    l->calls++;
    if (l->calls == l->failing_call) /* the failure leaves a vector with a cached norm */
        PetscCall(note_norm(l, y));
    PetscCheck(l->calls != l->failing_call || own_rank() != l->failing_rank, PETSC_COMM_SELF, PETSC_ERR_USER, "asked");
    return 0;
}

static PetscErrorCode get_diagonal(Mat shell, Vec diagonal)
{
    (void)shell;
    return VecSet(diagonal, -2);
}

static PetscErrorCode wrap(line *l, PetscInt rows)
{
    PetscCall(MatCreateShell(PETSC_COMM_WORLD, rows, rows, POINTS, POINTS, l, &l->matrix));
    PetscCall(MatShellSetOperation(l->matrix, MATOP_MULT, (void (*)(void))multiply));
    return MatShellSetOperation(l->matrix, MATOP_GET_DIAGONAL, (void (*)(void))get_diagonal);
}

void line_open(line *l, int variant)
{
    const PetscInt begin = first_row(own_rank(), variant), end = first_row(own_rank() + 1, variant);
    *l = (line){0};
    OK(assemble(begin, end, &l->stored));
    l->matrix = l->stored;
    OK(variant & SHELL ? wrap(l, end - begin) : PetscObjectReference((PetscObject)l->stored));
    OK(MatCreateVecs(l->matrix, &l->v, &l->w));
    set_exact(l->v, 0, 0, (const double[]){1});
    OK(kryphi_operator_create_petsc(&l->op, l->matrix));
    OK(kryphi_solver_create(&l->solver, l->op));
}

void line_close(line *l)
{
    PetscInt references = 0;
    kryphi_solver_destroy(l->solver);
    kryphi_operator_destroy(l->op);
    OK(VecDestroy(&l->v) || VecDestroy(&l->w) || MatDestroy(&l->matrix));
    OK(PetscObjectGetReference((PetscObject)l->stored, &references) || MatDestroy(&l->stored));
    EXPECT(references == 1);
}
