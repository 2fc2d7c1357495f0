/* CVODE's BDF methods with an unpreconditioned Krylov solver, on the callbacks that Kryphi gets. */
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#include <kryphi/integrator.h>

#include "nvector.h"

/* evolution.py mirrors this. */
typedef struct {
    kryphi_rhs_fn f;
    kryphi_jacobian_fn jacobian; /* NULL for CVODE's differences */
    void *user;
    size_t n, gmres, iterations; /* the most in a linear solve */
    size_t tuned;                /* use the vector operations of nvector.c */
    double tolerance, end;
} cvode_job;

/* Advances u from 0 to the end. Returns 0, or else a flag of CVODE's. */
int cvode_run(cvode_job *job, double *u);

static int right_hand_side(sunrealtype t, N_Vector u, N_Vector f, void *user)
{
    const cvode_job *job = user;
    return job->f(job->user, t, N_VGetArrayPointer(u), N_VGetArrayPointer(f));
}

static int times(N_Vector x, N_Vector y, sunrealtype t, N_Vector u, N_Vector f, void *user, N_Vector spare)
{
    const cvode_job *job = user;
    (void)f;
    (void)spare;
    return job->jacobian(job->user, t, N_VGetArrayPointer(u), N_VGetArrayPointer(x), N_VGetArrayPointer(y));
}

static int integrate(cvode_job *job, void *cvode, N_Vector u, SUNLinearSolver solver)
{
    sunrealtype reached;
    if (CVodeInit(cvode, right_hand_side, 0, u) || CVodeSStolerances(cvode, job->tolerance, job->tolerance) ||
        CVodeSetUserData(cvode, job) || CVodeSetMaxNumSteps(cvode, -1) || CVodeSetLinearSolver(cvode, solver, NULL) ||
        (job->jacobian && CVodeSetJacTimes(cvode, NULL, times)))
        return CV_ILL_INPUT;
    return CVode(cvode, job->end, u, &reached, CV_NORMAL);
}

int cvode_run(cvode_job *job, double *u)
{
    SUNContext context;
    if (SUNContext_Create(NULL, &context) != 0)
        return CV_MEM_FAIL;
    N_Vector state = N_VMake_Serial((sunindextype)job->n, u, context);
    if (state && job->tuned)
        nvector_tune(state);
    void *cvode = CVodeCreate(CV_BDF, context);
    SUNLinearSolver solver =
        state ? (job->gmres ? SUNLinSol_SPGMR : SUNLinSol_PCG)(state, SUN_PREC_NONE, (int)job->iterations, context)
              : NULL;
    const int flag = cvode && solver ? integrate(job, cvode, state, solver) : CV_MEM_FAIL;
    SUNLinSolFree(solver);
    CVodeFree(&cvode);
    N_VDestroy(state);
    SUNContext_Free(&context);
    return flag;
}
