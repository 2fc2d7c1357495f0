/* Linear finite elements on a graded mesh for u_t = u_xx + g on 0 < x < 1, where g makes e^-t sin(pi x) the solution.
 * They give E u' = -K u + f, with the mass matrix E and the stiffness matrix K. The smallest elements make that very
 * stiff, so Kryphi also gets shifted solves, and the work of a step does not grow with the mesh. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <kryphi/kryphi.h>

enum {
    MOST_ELEMENTS = 1024,
    STEPS = 16
};

static const double PI = 3.14159265358979323846;

/* The unknowns are at the n inner nodes. Unknown i is at x[i + 1], between the elements i and i + 1. */
typedef struct {
    int n;
    double x[MOST_ELEMENTS + 1];
} mesh;

/* The matrix mass E + stiffness K, which is tridiagonal. */
typedef struct {
    double mass, stiffness;
} blend;

/* What an element adds to the diagonal at both its nodes, and what it puts between them. */
static double own(const mesh *m, blend a, int element)
{
    const double width = m->x[element + 1] - m->x[element];
    return a.mass * width / 3 + a.stiffness / width;
}

static double coupling(const mesh *m, blend a, int element)
{
    const double width = m->x[element + 1] - m->x[element];
    return a.mass * width / 6 - a.stiffness / width;
}

static int multiply(const mesh *m, blend a, const double *u, double *y)
{
    for (int i = 0; i < m->n; i++)
        y[i] = (own(m, a, i) + own(m, a, i + 1)) * u[i] + (i > 0 ? coupling(m, a, i) * u[i - 1] : 0) +
               (i < m->n - 1 ? coupling(m, a, i + 1) * u[i + 1] : 0);
    return 0;
}

/* Gaussian elimination. A larger code would factorise in prepare, and only substitute here. */
static int eliminate(const mesh *m, blend a, const double *b, double *u)
{
    double ratio[MOST_ELEMENTS] = {0};
    for (int i = 0; i < m->n; i++) {
        const double pivot = own(m, a, i) + own(m, a, i + 1) - (i > 0 ? coupling(m, a, i) * ratio[i - 1] : 0);
        ratio[i] = coupling(m, a, i + 1) / pivot;
        u[i] = (b[i] - (i > 0 ? coupling(m, a, i) * u[i - 1] : 0)) / pivot;
    }
    for (int i = m->n - 2; i >= 0; i--)
        u[i] -= ratio[i] * u[i + 1];
    return 0;
}

static int minus_stiffness(void *user, const double *u, double *y)
{
    return multiply(user, (blend){0, -1}, u, y);
}

static int times_mass(void *user, const double *u, double *y)
{
    return multiply(user, (blend){1, 0}, u, y);
}

static int solve_mass(void *user, const double *b, double *u)
{
    return eliminate(user, (blend){1, 0}, b, u);
}

/* The handle stands for shift E + K, with a real shift. */
static int prepare(void *user, const double shift[2], void **factor)
{
    blend *a = *factor = malloc(sizeof *a);
    (void)user;
    if (a)
        *a = (blend){shift[0], 1};
    return a ? 0 : 1;
}

static int solve_shifted(void *user, void *factor, const double *b, double *u)
{
    return eliminate(user, *(const blend *)factor, b, u);
}

static void release(void *user, void *factor)
{
    (void)user;
    free(factor);
}

static void sample(const mesh *m, double height, double *u)
{
    for (int i = 0; i < m->n; i++)
        u[i] = height * sin(PI * m->x[i + 1]);
}

/* The load of the interpolant of g. */
static int load(void *user, double t, const double *u, double *f)
{
    double g[MOST_ELEMENTS];
    (void)u;
    sample(user, (PI * PI - 1) * exp(-t), g);
    return times_mass(user, g, f);
}

static kryphi_status make_operator(kryphi_operator **op, mesh *m)
{
    kryphi_status status = kryphi_operator_create(op, KRYPHI_REAL, (size_t)m->n, minus_stiffness, m);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_hermitian(*op, true);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_mass(*op, times_mass, solve_mass, m);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_solve(*op, KRYPHI_REAL, prepare, solve_shifted, release, m);
    return status == KRYPHI_OK ? kryphi_operator_set_constant(*op, true) : status;
}

static kryphi_status integrate(kryphi_integrator *integrator, const mesh *m)
{
    double u[MOST_ELEMENTS];
    sample(m, 1, u);
    kryphi_status status = kryphi_integrator_set_step(integrator, 1.0 / STEPS);
    if (status == KRYPHI_OK)
        status = kryphi_integrator_set_action_tolerance(integrator, 1e-8, 0);
    if (status == KRYPHI_OK)
        status = kryphi_integrator_set_state(integrator, 0, u);
    return status == KRYPHI_OK ? kryphi_integrator_advance(integrator, 1) : status;
}

static void print_row(const kryphi_integrator *integrator, const mesh *m)
{
    const kryphi_step_stats *stats = kryphi_integrator_stats(integrator);
    double exact[MOST_ELEMENTS], error = 0;
    sample(m, exp(-1), exact);
    for (int i = 0; i < m->n; i++)
        error = fmax(error, fabs(kryphi_integrator_state(integrator)[i] - exact[i]));
    printf("%8d  %9.2e  %6zu  %14zu\n", m->n + 1, error, stats->solves, stats->factorisations);
}

static kryphi_status run(int elements)
{
    mesh m = {.n = elements - 1};
    for (int i = 0; i <= elements; i++)
        m.x[i] = pow((double)i / elements, 2);

    kryphi_operator *op = NULL;
    kryphi_integrator *integrator = NULL;
    kryphi_status status = make_operator(&op, &m);
    if (status == KRYPHI_OK)
        status = kryphi_integrator_create(&integrator, op, load, &m);
    if (status == KRYPHI_OK)
        status = integrate(integrator, &m);
    if (status == KRYPHI_OK)
        print_row(integrator, &m);
    else
        (void)fprintf(stderr, "%s: %s\n", kryphi_status_string(status), kryphi_integrator_message(integrator));
    kryphi_integrator_destroy(integrator);
    kryphi_operator_destroy(op);
    return status;
}

int main(void)
{
    printf("elements      error  solves  factorisations\n");
    for (int elements = MOST_ELEMENTS / 16; elements <= MOST_ELEMENTS; elements *= 2)
        if (run(elements) != KRYPHI_OK)
            return EXIT_FAILURE;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("cannot write standard output");
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
