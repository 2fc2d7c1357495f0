/* phi_1(hA)v for the heat equation on a square, against the exact answer. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <kryphi/kryphi.h>

enum {
    SIDE = 255,
    N = SIDE * SIDE
};

static const double PI = 3.14159265358979323846, DX = 1.0 / (SIDE + 1), H = 0.005;

/* The five-point Laplacian, with zero values on the boundary. */
static int laplacian(void *user, const double *x, double *y)
{
    (void)user;
    for (int j = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++) {
            const int k = j * SIDE + i;
            const double across = (i > 0 ? x[k - 1] : 0) + (i < SIDE - 1 ? x[k + 1] : 0);
            const double along = (j > 0 ? x[k - SIDE] : 0) + (j < SIDE - 1 ? x[k + SIDE] : 0);
            y[k] = (across + along - 4 * x[k]) / (DX * DX);
        }
    return 0;
}

/* Products of sines are eigenvectors, so a sum of them has a known result. */
static void add_mode(int p, int q, double *v, double *exact)
{
    const double z = -4 * H * (pow(sin(p * PI * DX / 2), 2) + pow(sin(q * PI * DX / 2), 2)) / (DX * DX);
    for (int j = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++) {
            const double mode = sin(p * PI * (i + 1) * DX) * sin(q * PI * (j + 1) * DX);
            v[j * SIDE + i] += mode;
            exact[j * SIDE + i] += expm1(z) / z * mode;
        }
}

static double relative_error(const double *w, const double *exact)
{
    double error = 0, norm = 0;
    for (int k = 0; k < N; k++) {
        error += (w[k] - exact[k]) * (w[k] - exact[k]);
        norm += exact[k] * exact[k];
    }
    return sqrt(error / norm);
}

int main(void)
{
    static double v[N], w[N], exact[N];
    for (int p = 1; p <= SIDE; p++)
        add_mode(p, 1 + p * p / 7 % SIDE, v, exact);

    kryphi_operator *op = NULL;
    kryphi_solver *solver = NULL;
    kryphi_status status = kryphi_operator_create(&op, KRYPHI_REAL, N, laplacian, NULL);
    if (status == KRYPHI_OK)
        status = kryphi_solver_create(&solver, op);

    printf("phi_1(hA)v for the Laplacian on a %d x %d grid, |hA| = %.0f\n\n", SIDE, SIDE, 8 * H / (DX * DX));
    printf("tolerance      error  matvecs  method\n");
    for (int digits = 3; digits <= 12 && status == KRYPHI_OK; digits += 3) {
        kryphi_solver_set_tolerance(solver, pow(10, -digits), 0);
        status = kryphi_phiv(solver, 1, H, v, w);
        const kryphi_stats *stats = kryphi_solver_stats(solver);
        if (status == KRYPHI_OK)
            printf("%9.0e  %9.1e  %7zu  %s\n", pow(10, -digits), relative_error(w, exact), stats->matvecs,
                   kryphi_basis_name(stats->basis));
    }
    if (status != KRYPHI_OK)
        (void)fprintf(stderr, "%s: %s\n", kryphi_status_string(status), kryphi_solver_message(solver));
    kryphi_solver_destroy(solver);
    kryphi_operator_destroy(op);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("cannot write standard output");
        return EXIT_FAILURE;
    }
    return status == KRYPHI_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
