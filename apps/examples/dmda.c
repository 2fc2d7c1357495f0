/* u_t = u_xx + u_yy + g on the unit square, with u = 0 on the boundary and at t = 0, on a DMDA and any number of ranks.
 * One action gives u(t) = t phi_1(tA) g. Here g is two eigenvectors of A, so the answer is known.
 * Try mpirun -n 2 dmda -da_grid_x 300 -da_grid_y 200. */
#include <math.h>

#include <kryphi/petsc.h>
#include <petscdmda.h>

static const double TIME = 0.01, TOLERANCE = 1e-8;

/* The Laplacian on the inner points. PETSc drops the neighbours beyond the boundary. */
static PetscErrorCode assemble(const DMDALocalInfo *grid, Mat A)
{
    const double cx = pow(grid->mx + 1, 2), cy = pow(grid->my + 1, 2);
    for (PetscInt j = grid->ys; j < grid->ys + grid->ym; j++)
        for (PetscInt i = grid->xs; i < grid->xs + grid->xm; i++) {
            const MatStencil at[] = {{.i = i, .j = j},
                                     {.i = i - 1, .j = j},
                                     {.i = i + 1, .j = j},
                                     {.i = i, .j = j - 1},
                                     {.i = i, .j = j + 1}};
            const PetscScalar weights[] = {-2 * (cx + cy), cx, cx, cy, cy};
            PetscCall(MatSetValuesStencil(A, 1, at, 5, at, weights, INSERT_VALUES));
        }
    PetscCall(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY));
    return MatSetOption(A, MAT_SYMMETRIC, PETSC_TRUE);
}

/* Adds sin(m pi x) sin(m pi y) to g, and what it causes to the exact solution. */
static PetscErrorCode add_mode(const DMDALocalInfo *grid, int m, Vec g, Vec exact)
{
    const double ax = m * PETSC_PI / (grid->mx + 1), ay = m * PETSC_PI / (grid->my + 1);
    const double lambda = -pow(2 * (grid->mx + 1) * sin(ax / 2), 2) - pow(2 * (grid->my + 1) * sin(ay / 2), 2);
    PetscScalar **source = NULL, **solution = NULL;
    PetscCall(DMDAVecGetArray(grid->da, g, &source));
    PetscCall(DMDAVecGetArray(grid->da, exact, &solution));
    for (PetscInt j = grid->ys; j < grid->ys + grid->ym; j++)
        for (PetscInt i = grid->xs; i < grid->xs + grid->xm; i++) {
            const double mode = sin(ax * (i + 1)) * sin(ay * (j + 1));
            source[j][i] += mode;
            solution[j][i] += mode * expm1(TIME * lambda) / lambda;
        }
    PetscCall(DMDAVecRestoreArray(grid->da, g, &source));
    return DMDAVecRestoreArray(grid->da, exact, &solution);
}

/* Replaces g by u(TIME). */
static PetscErrorCode evolve(Mat A, Vec g)
{
    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    kryphi_status status = kryphi_operator_create_petsc(&op, A);
    if (status == KRYPHI_OK)
        status = kryphi_solver_create(&solver, op);
    if (status == KRYPHI_OK)
        status = kryphi_solver_set_tolerance(solver, TOLERANCE, 0);
    if (status == KRYPHI_OK)
        status = kryphi_phiv_petsc(solver, 1, TIME, g, g);
    PetscCheck(status == KRYPHI_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s: %s", kryphi_status_string(status),
               kryphi_solver_message(solver));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "matvecs         %zu\n", kryphi_solver_stats(solver)->matvecs));
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    return VecScale(g, TIME);
}

static PetscErrorCode report(Vec u, Vec exact)
{
    PetscReal size = 0, error = 0;
    PetscCall(VecNorm(exact, NORM_2, &size));
    PetscCall(VecAXPY(exact, -1, u));
    PetscCall(VecNorm(exact, NORM_2, &error));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "relative error  %.1e\n", error / size));
    PetscCheck(!ferror(stdout), PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "cannot write standard output");
    PetscCheck(error <= TOLERANCE * size, PETSC_COMM_WORLD, PETSC_ERR_LIB, "the error exceeds the tolerance");
    return 0;
}

static PetscErrorCode run(DM da)
{
    DMDALocalInfo grid;
    Mat A = NULL;
    Vec u = NULL, exact = NULL;
    PetscCall(DMDAGetLocalInfo(da, &grid));
    PetscCall(DMCreateMatrix(da, &A));
    PetscCall(DMCreateGlobalVector(da, &u));
    PetscCall(DMCreateGlobalVector(da, &exact));
    PetscCall(assemble(&grid, A));
    PetscCall(add_mode(&grid, 1, u, exact));
    PetscCall(add_mode(&grid, 7, u, exact));
    PetscCall(evolve(A, u));
    PetscCall(report(u, exact));
    PetscCall(VecDestroy(&exact));
    PetscCall(VecDestroy(&u));
    return MatDestroy(&A);
}

int main(int argc, char **argv)
{
    DM da = NULL;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_GHOSTED, DM_BOUNDARY_GHOSTED, DMDA_STENCIL_STAR, 128, 128,
                           PETSC_DECIDE, PETSC_DECIDE, 1, 1, NULL, NULL, &da));
    PetscCall(DMSetFromOptions(da));
    PetscCall(DMSetUp(da));
    PetscCall(run(da));
    PetscCall(DMDestroy(&da));
    return PetscFinalize();
}
