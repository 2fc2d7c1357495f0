/* A displaced wave packet in a harmonic well, psi(t) = exp(-iHt) psi(0), at several times in one call.
 * Its mean position follows the classical path, 2 cos t. */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <kryphi/kryphi.h>

enum {
    N = 1000,
    TIMES = 6
};

static const double DX = 0.02;

static double position(int i)
{
    return (i - (N - 1) / 2.0) * DX;
}

/* H = -(1/2) d^2/dx^2 + x^2 / 2. */
static int hamiltonian(void *user, const double *x, double *y)
{
    const double complex *psi = (const double complex *)x;
    (void)user;
    for (int i = 0; i < N; i++) {
        const double complex bend = (i > 0 ? psi[i - 1] : 0) - 2 * psi[i] + (i < N - 1 ? psi[i + 1] : 0);
        ((double complex *)y)[i] = (position(i) * position(i) * psi[i] - bend / (DX * DX)) / 2;
    }
    return 0;
}

static double mean_position(const double complex *psi)
{
    double moment = 0, mass = 0;
    for (int i = 0; i < N; i++) {
        moment += position(i) * pow(cabs(psi[i]), 2);
        mass += pow(cabs(psi[i]), 2);
    }
    return moment / mass;
}

int main(void)
{
    static double complex start[N], psi[TIMES][N];
    double t[TIMES], *outputs[TIMES];
    for (int i = 0; i < N; i++)
        start[i] = exp(-pow(position(i) - 2, 2) / 2);
    for (int i = 0; i < TIMES; i++) {
        t[i] = 0.5 * (i + 1);
        outputs[i] = (double *)psi[i];
    }

    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    kryphi_status status = kryphi_operator_create(&op, KRYPHI_COMPLEX, N, hamiltonian, NULL);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_scale(op, 0, -1);
    if (status == KRYPHI_OK)
        status = kryphi_solver_create(&solver, op);
    if (status == KRYPHI_OK)
        status = kryphi_phiv_sum(solver, 0, (const double *[]){(double *)start}, TIMES, t, outputs);

    if (status == KRYPHI_OK) {
        printf("  t  mean position  2 cos t\n");
        for (int i = 0; i < TIMES; i++)
            printf("%.1f  %13.3f  %7.3f\n", t[i], mean_position(psi[i]), 2 * cos(t[i]));
    } else {
        (void)fprintf(stderr, "%s: %s\n", kryphi_status_string(status), kryphi_solver_message(solver));
    }
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("cannot write standard output");
        return EXIT_FAILURE;
    }
    return status == KRYPHI_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
