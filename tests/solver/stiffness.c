/* Operators so stiff that rounding their fast modes may swamp the slow ones. */
#include "support/fixture.h"
#include "support/solves.h"

enum {
    NUCLIDES = 10,
    STATES = 4
};

static const double DAY = 86400, YEAR = 3.15576e7;

/* Returns the error over the norm of the result, or NaN for a refusal, which must name stiffness as its cause. */
static double error_or_refusal(fixture *f, double t, const long double exact[NUCLIDES])
{
    const kryphi_status status = kryphi_phiv(f->solver, 0, t, f->v, f->w);
    const char *message = kryphi_solver_message(f->solver);
    if (status != KRYPHI_OK) {
        ck_assert_msg(status == KRYPHI_INACCURATE || status == KRYPHI_BUDGET_EXHAUSTED, "%s", message);
        ck_assert_msg(strstr(message, "the norm of hA is at least") && !strstr(message, "memory"), "%s", message);
        return NAN;
    }
    long double error = 0, norm = 0;
    for (size_t i = 0; i < kry_min(f->a.n, NUCLIDES); i++) {
        error = hypotl(error, f->w[i] - exact[i]);
        norm = hypotl(norm, exact[i]);
    }
    ck_assert(error <= 10 * f->stats->error_estimate);
    return (double)(error / norm);
}

/* From radium 226 to lead 206, with Bateman's solution. */
static fixture *radium(double t, long double exact[NUCLIDES])
{
    const double half_lives[] = {1600 * YEAR, 3.8235 * DAY, 186,         1608,        1194,
                                 1.643e-4,    22.2 * YEAR,  5.012 * DAY, 138.4 * DAY, INFINITY};
    double rate[NUCLIDES];
    matrix a = matrix_new(NUCLIDES, false);
    for (size_t i = 0; i < NUCLIDES; i++) {
        rate[i] = log(2) / half_lives[i];
        matrix_add(&a, i, i, -rate[i]);
        matrix_add(&a, i + 1, i, rate[i]);
        exact[i] = 0;
        for (size_t k = 0; k <= i; k++) {
            long double term = expl(-(long double)rate[k] * t);
            for (size_t j = 0; j <= i; j++)
                term *= (j < i ? rate[j] : 1) / (j == k ? 1 : (long double)rate[j] - rate[k]);
            exact[i] += term;
        }
    }
    fixture *f = fixture_new(a, NULL);
    for (size_t i = 0; i < NUCLIDES; i++)
        f->v[i] = i == 0;
    return f;
}

START_TEST(a_decay_chain_is_right_or_refused_by_matvecs_and_right_by_solves)
{
    const double t = pow(1000, _i - 1) * YEAR;
    long double exact[NUCLIDES];
    fixture *f = radium(t, exact);
    const double error = error_or_refusal(f, t, exact);
    ck_assert(_i == 0 ? error <= 1e-6 : isnan(error));
    band_solves solves = {.a = &f->a};
    band_attach(&solves, f->op);
    ck_assert_double_le(error_or_refusal(f, t, exact), 1e-8);
    fixture_free(f);
}

/* Its stationary state comes from small steps of Euler's method. */
static fixture *markov(long double stationary[STATES])
{
    static const double rates[STATES][STATES] = {{0, 2, 9, 1}, {6, 0, 1, 4}, {3, 5, 0, 7}, {1, 8, 2, 0}};
    matrix a = matrix_new(STATES, false);
    for (size_t i = 0; i < STATES * STATES; i++) {
        matrix_add(&a, i / STATES, i % STATES, rates[i / STATES][i % STATES]);
        matrix_add(&a, i % STATES, i % STATES, -rates[i / STATES][i % STATES]);
    }
    fixture *f = fixture_new(a, NULL);
    for (size_t i = 0; i < STATES; i++)
        stationary[i] = f->v[i] = i == 0;
    for (int sweep = 0; sweep < 1000; sweep++) {
        long double flow[STATES] = {0};
        for (size_t e = 0; e < a.count; e++)
            flow[a.entries[e].row] += creal(a.entries[e].value) * stationary[a.entries[e].column];
        for (size_t i = 0; i < STATES; i++)
            stationary[i] += flow[i] / 32;
    }
    return f;
}

START_TEST(a_markov_chain_keeps_its_probability_or_is_refused)
{
    for (int digits = 2; digits <= 24; digits++) {
        long double stationary[NUCLIDES] = {0};
        fixture *f = markov(stationary);
        for (size_t i = 0; _i == 1 && i < STATES; i++) {
            matrix_scale_unknown(&f->a, i, ldexp(1, 15 * (int)i));
            stationary[i] *= f->a.units[i];
        }
        const double error = error_or_refusal(f, pow(10, digits), stationary);
        ck_assert_msg(error <= 2e-6 || (isnan(error) && digits > 6), "error %g at 1e%d", error, digits);
        fixture_free(f);
    }
}

/* u'' + 200 omega u' + omega^2 u = 0 creeps back at the rate omega / 200, and here has shrunk by 43 orders. */
START_TEST(an_overdamped_oscillator_is_cheap_in_any_units)
{
    const double frequencies[] = {1, 1e3, 1e6, 1e9}, omega = frequencies[_i / 2], t = 2e4 / omega;
    const long double fast = -omega * (100 + sqrtl(9999)), slow = omega * omega / fast;
    const long double u = fast / (fast - slow) * expl(slow * t);
    matrix a = matrix_tridiagonal(2, false, -omega * omega, 0, 1);
    matrix_add(&a, 1, 1, -200 * omega);
    fixture *f = fixture_new(a, NULL);
    band_solves solves = {.a = &f->a};
    if (_i % 2)
        band_attach(&solves, f->op);
    f->v[0] = 1;
    f->v[1] = 0;
    ck_assert_double_le(error_or_refusal(f, t, (const long double[NUCLIDES]){u, slow * u}), 1e-7);
    ck_assert_uint_le(f->stats->matvecs, 300);
    fixture_free(f);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_decay_chain_is_right_or_refused_by_matvecs_and_right_by_solves, 0, 5);
    tcase_add_loop_test(tests, an_overdamped_oscillator_is_cheap_in_any_units, 0, 8);
    tcase_add_loop_test(tests, a_markov_chain_keeps_its_probability_or_is_refused, 0, 2);
}
