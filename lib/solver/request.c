/* From a request to problems: one for each group of times that can share a Krylov space. */
#include <stdint.h>

#include "solver/solver.h"

/* A time below this part of the furthest starts another group, so that their ratio and its powers stay in range. */
static const double LEAST_TIME_RATIO = 1e-15;

/* An input below this norm is read from a magnified copy, so that the weight that normalises it stays in range. */
static const double TINY = 1e-250, MAGNIFIED = 0x1p600;

/* However little the data matter, the modes that make up most of them are covered. */
static const double LARGEST_HIDDEN_SHARE = 0.01;

typedef struct {
    kry_call *call;
    kry_settings settings;
    kryphi_solver *solver;
    kry_request *request;
    kry_output *outputs;
    size_t least_bytes;                     /* that a problem needs */
    long double norm[KRYPHI_MAX_ORDER + 1]; /* of the inputs */
    double error;                           /* the largest of the groups so far */
} job;

typedef bool (*before_fn)(const kry_output *, const kry_output *);

static bool by_address(const kry_output *a, const kry_output *b)
{
    return (uintptr_t)a->w < (uintptr_t)b->w;
}

static bool by_sign_and_size(const kry_output *a, const kry_output *b)
{
    return (a->asked < 0) != (b->asked < 0) ? b->asked < 0 : fabs(a->asked) < fabs(b->asked);
}

/* Shell's sort, since qsort may allocate. */
static void sort(kry_output outputs[], size_t count, before_fn before)
{
    for (size_t stride = count; stride > 1;) {
        stride = (stride + 1) / 3;
        for (size_t i = stride; i < count; i++) {
            const kry_output moved = outputs[i];
            size_t j = i;
            for (; j >= stride && before(&moved, &outputs[j - stride]); j -= stride)
                outputs[j] = outputs[j - stride];
            outputs[j] = moved;
        }
    }
}

static bool overlap(const kry_space *space, const double *a, const double *b)
{
    const uintptr_t x = (uintptr_t)a, y = (uintptr_t)b;
    return (x < y ? y - x : x - y) < space->length * sizeof *a;
}

/* The first k with the same vector. */
static int first_use(const kry_request *request, int k)
{
    int first = 0;
    while (request->v[first] != request->v[k])
        first++;
    return first;
}

static bool needs_copy(const kry_space *space, const kry_request *request, int k)
{
    for (size_t i = 0; request->v[k] && first_use(request, k) == k && i < request->count; i++)
        if (overlap(space, request->v[k], request->w[i]))
            return true;
    return false;
}

static kryphi_status list_outputs(job *j)
{
    const kry_request *request = j->request;
    j->outputs = kry_arena_take(&j->call->arena, request->count, sizeof *j->outputs);
    for (size_t i = 0; i < request->count; i++)
        j->outputs[i] = (kry_output){.asked = request->t[i], .w = request->w[i]};
    sort(j->outputs, request->count, by_address);
    for (size_t i = 1; i < request->count; i++)
        if (overlap(&j->call->space, j->outputs[i - 1].w, j->outputs[i].w))
            return kry_fail(&j->call->message, KRYPHI_INVALID_ARGUMENT,
                            "the outputs for the times %g and %g overlap; each needs its own vector",
                            j->outputs[i - 1].asked, j->outputs[i].asked);
    sort(j->outputs, request->count, by_sign_and_size);
    return KRYPHI_OK;
}

static kryphi_status measure_inputs(job *j)
{
    const kry_request *request = j->request;
    for (int k = 0; k <= request->last; k++) {
        const int first = first_use(request, k);
        j->norm[k] = !request->v[k] ? 0 : first < k ? j->norm[first] : kry_norm(&j->call->space, request->v[k]);
        if (!isfinite(j->norm[k]) && request->powers)
            return kry_fail(&j->call->message, KRYPHI_NOT_FINITE, "the input v[%d] holds NaN or Inf", k);
        if (!isfinite(j->norm[k]))
            return kry_fail(&j->call->message, KRYPHI_NOT_FINITE, "the input v holds NaN or Inf");
    }
    return KRYPHI_OK;
}

static kry_problem pose(const job *j, kry_output outputs[], size_t count)
{
    const double furthest = outputs[count - 1].asked;
    const double complex scale = j->call->op.scale, turn = scale == 0 ? 1 : scale / cabs(scale);
    const double sign = creal(turn) < 0 ? -1 : 1;
    kry_problem problem = {.factor = sign * cabs(scale) * furthest,
                           .phase = sign * turn,
                           .first = KRYPHI_MAX_ORDER + 1,
                           .last = -1,
                           .outputs = outputs,
                           .count = count,
                           .rtol = j->settings.rtol,
                           .atol = j->settings.atol,
                           .lenient = j->settings.lenient,
                           .strictness = 1,
                           .dither = 1,
                           .projection = j->settings.projection,
                           .rules = j->solver->rules};
    for (int k = 0; k <= j->request->last; k++) {
        problem.weight[k] = j->request->weight[k] * (j->request->powers ? powl(furthest, k) : 1);
        problem.size[k] = j->norm[k] > 0 ? fabsl(problem.weight[k]) * j->norm[k] : 0;
        if (problem.size[k] > 0) {
            problem.v[k] = j->request->v[k];
            problem.first = k < problem.first ? k : problem.first;
            problem.last = k;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const double asked = outputs[i].asked;
        outputs[i] = (kry_output){.asked = asked, .time = furthest == 0 ? 1 : asked / furthest, .w = outputs[i].w};
        for (int k = problem.last; k >= 0; k--)
            outputs[i].data = hypotl(problem.size[k], outputs[i].time * outputs[i].data);
    }
    const long double hidden = problem.lenient ? problem.atol / fmaxl(outputs[count - 1].data, LDBL_MIN) : 0;
    problem.least_share = fmax(KRY_LEAST_SHARE, (double)fminl(hidden, LARGEST_HIDDEN_SHARE));
    return problem;
}

/* Where Z is zero or has nothing to act on, phi_k is 1/k!. */
static kryphi_status write_constant(kry_call *call, const kry_problem *problem, const kry_output *output)
{
    double complex weights[KRYPHI_MAX_ORDER + 1];
    long double factor = 1;
    for (int k = 0; k <= problem->last; k++) {
        weights[k] = problem->v[k] ? (double)(problem->weight[k] * factor) : 0;
        factor *= output->time / (long double)(k + 1);
    }
    const size_t terms = (size_t)problem->last + 1;
    if (isfinite(kry_combine(&call->space, (kry_combination){output->w, 0, terms, problem->v, weights})))
        return KRYPHI_OK;
    return kry_fail(&call->message, KRYPHI_OVERFLOW,
                    "the sum of the terms is too large for a double; scale the inputs");
}

/* *deferred is how many of the first outputs need a group of their own after all. */
static kryphi_status solve_group(job *j, kry_output outputs[], size_t count, size_t *deferred)
{
    kry_problem problem = pose(j, outputs, count);
    kry_sector_rule fixed;
    if (problem.last < 0 || problem.factor == 0) {
        for (size_t i = 0; i < count; i++)
            KRY_TRY(write_constant(j->call, &problem, &outputs[i]));
        return KRYPHI_OK;
    }
    if (!isfinite(problem.factor) || !isfinite(outputs[count - 1].data))
        return kry_fail(&j->call->message, KRYPHI_OVERFLOW,
                        "the time is so long that its product with the scale, or a power of it, overflows; "
                        "check the units of the time and the operator");
    if (j->settings.nodes > 0) {
        kry_sector_rule_init_fixed(&fixed, j->settings.nodes, j->settings.precision);
        problem.fixed_rule = &fixed;
    }
    KRY_TRY(kry_solve_and_verify(j->solver, &j->settings, &problem, deferred));
    j->error = fmax(j->error, j->call->stats.error_estimate);
    return KRYPHI_OK;
}

static bool share_space(double time, double furthest)
{
    return time == furthest || (furthest != 0 && time / furthest >= LEAST_TIME_RATIO);
}

static kryphi_status magnify_tiny_inputs(job *j)
{
    kry_request *request = j->request;
    kry_call *call = j->call;
    for (int k = 0; k <= request->last; k++) {
        if (j->norm[k] == 0 || j->norm[k] > TINY)
            continue;
        if (kry_arena_left(&call->arena) < j->least_bytes + kry_vector_bytes(&call->space))
            return kry_fail(&call->message, KRYPHI_MEMORY_LIMIT,
                            "an input of norm %.0Le needs one more vector of workspace; raise the memory limit",
                            j->norm[k]);
        double *copy = kry_vector_take(&call->space, &call->arena);
        j->norm[k] = kry_scale(&call->space, copy, MAGNIFIED, request->v[k]);
        request->v[k] = copy;
        request->weight[k] /= MAGNIFIED;
    }
    return KRYPHI_OK;
}

static kryphi_status solve_groups(job *j)
{
    KRY_TRY(magnify_tiny_inputs(j));
    for (size_t end = j->request->count, begin = end; end > 0; end = begin) {
        while (begin > 0 && share_space(j->outputs[begin - 1].asked, j->outputs[end - 1].asked))
            begin--;
        size_t deferred = 0;
        KRY_TRY(solve_group(j, j->outputs + begin, end - begin, &deferred));
        begin += deferred;
    }
    j->call->stats.error_estimate = j->error;
    return KRYPHI_OK;
}

/* Inputs that are outputs too are read from copies, which also put them back after a failure. */
static kryphi_status solve_from_copies(job *j)
{
    const kry_request given = *j->request;
    kry_space *space = &j->call->space;
    for (int k = 0; k <= given.last; k++) {
        j->request->v[k] = j->request->v[first_use(&given, k)];
        if (needs_copy(space, &given, k)) {
            double *copy = kry_vector_take(space, &j->call->arena);
            kry_copy(space, copy, given.v[k]);
            j->request->v[k] = copy;
        }
    }
    const kry_request copied = *j->request;
    const kryphi_status status = solve_groups(j);
    for (int k = 0; status != KRYPHI_OK && k <= given.last; k++)
        if (needs_copy(space, &given, k))
            kry_copy(space, (double *)given.v[k], copied.v[k]);
    return status;
}

kryphi_status kry_request_run(kryphi_solver *solver, const kry_settings *settings, kry_request *request)
{
    job j = {.solver = solver, .call = &solver->call, .settings = *settings, .request = request};
    const kry_space *space = &j.call->space;
    if (space->length == 0 || request->count == 0) {
        j.call->stats.error_estimate = 0;
        return KRYPHI_OK;
    }
    j.least_bytes = kry_backend_least_bytes(j.settings.backend, space, request->last);
    size_t needed = kry_aligned(request->count * sizeof *j.outputs) + j.least_bytes;
    for (int k = 0; k <= request->last; k++)
        needed += needs_copy(space, request, k) ? kry_vector_bytes(space) : 0;
    KRY_TRY(kry_solver_reserve(solver, needed));
    KRY_TRY(list_outputs(&j));
    KRY_TRY(measure_inputs(&j));
    return solve_from_copies(&j);
}
