/* The driver. It grows a space, by Lanczos until the operator shows asymmetry, and examines it now and then. An
 * examination ends the work, hands over to the Chebyshev recurrence, takes a substep, or sets the next one. */
#include "krylov/krylov.h"

#include "krylov/chebyshev.h"
#include "krylov/stage.h"

enum {
    FIRST_EXAMINATION = 3,
    /* Steps beyond a space that looks invariant: its remainder may be a mode that grows. Without symmetry even rounding
     * may grow there, and it takes more steps to see the field of values of the rest. */
    LOOK_AHEAD = 2,
    FAR_LOOK_AHEAD = 8,
    /* Recurrences that may escape before Lanczos or Arnoldi does all the work. */
    MAX_CAUTION = 2,
    /* Matvecs spent before the rest is predicted, and the multiple of the budget at which that ends the call. */
    PATIENCE = 2000,
    HOPELESS_FACTOR = 3,
    /* The same while substeps still lengthen, as they do by up to a hundredfold while a transient dies. */
    TRANSIENT_FACTOR = 1000
};

/* A subdiagonal entry below the first part of |H| looks like an invariant space. Most are above the second. */
static const double NEARLY_INVARIANT = 1e-6, USUAL_PART = 0.125;

/* A Ritz value that moves by less than this part of |H| in a step has cost about 1e-11 of orthogonality. */
static const double SETTLED = 1e-9;

/* Substeps whose mean length has grown by less than this are past their transient. */
static const double STEADY = 1.2;

/* The cost model: nanoseconds for a pass over one double and for a step's fixed work, and passes in a matvec. */
static const double PASS_COST = 0.15, STEP_COST = 100, MATVEC_PASSES = 4, COSTLY_MATVEC_PASSES = 1000;

/* Examinations may take this share of the steps' time, and the eigenvalue route this share or these nanoseconds. */
static const double EXAMINATION_SHARE = 0.05, EIGENVALUE_SHARE = 0.1, EIGENVALUE_ALLOWANCE = 30000;

/* The projected problem may lose this share of the tolerance. */
static const double PROJECTED_SHARE = 0.01;

/* What earlier attempts at the problem have ruled out. */
typedef struct {
    bool lanczos;
    int caution;
} plan;

typedef struct {
    kry_stage stage;
    plan *plan;
    bool abandoned;                   /* the plan has changed, and the work starts again */
    size_t due, hold;                 /* the size at the next examination, and below which there is none */
    size_t invariant;                 /* the size at which the space first looked so, or 0 */
    size_t examined;                  /* the size at the last one, */
    double gap;                       /* and its gap */
    size_t matvecs_at_start, checked; /* the matvecs since, at the last check of hope, */
    double pace;                      /* and the time gained for each */
    double lowest;                    /* Ritz value of Lanczos at the last step, for a costly operator */
    bool settled;
} attempt;

size_t kry_krylov_least_bytes(const kry_space *space, int last)
{
    return kry_basis_least_bytes(space, last);
}

static double step_cost(const kry_basis *b)
{
    const double sweeps = b->h.tridiagonal ? 7 : 4 + 3 * (double)b->h.size;
    const double matvec = b->call->op.costly ? COSTLY_MATVEC_PASSES : MATVEC_PASSES;
    return STEP_COST + PASS_COST * (double)b->call->space.longest * (sweeps + matvec);
}

/* Examines as often as is cheap, and otherwise when the trend of the gap says that it closes. */
static void schedule(attempt *a, double gap)
{
    const kry_basis *b = &a->stage.basis;
    const double m = (double)b->h.size, origin = a->stage.origin;
    const bool falling = a->examined > 0 && gap < a->gap;
    const double remaining = falling ? gap * (m - (double)a->examined) / (a->gap - gap) : m;
    const double cheap = kry_projected_begin_cost(&b->h, b->system.phase) / (EXAMINATION_SHARE * step_cost(b));
    a->due = b->h.size + (size_t)ceil(fmax(1, fmin(fmin(cheap, remaining), m / 2 + 2)));
    a->examined = b->h.size;
    a->gap = gap;
    kry_call_advance(b->call, origin > 0 ? origin : m / fmax(m + remaining, 3 * sqrt(b->h.norm)));
}

/* Each time the matvecs have doubled. */
static kryphi_status check_hope(attempt *a)
{
    const kry_basis *b = &a->stage.basis;
    kry_call *call = b->call;
    const size_t spent = call->stats.matvecs - a->matvecs_at_start;
    if (spent < kry_max(PATIENCE / 2, 2 * a->checked))
        return KRYPHI_OK;
    const double stiffness = a->stage.problem->stiffness, pace = a->stage.origin / (double)spent;
    const double doubt = a->checked == 0 ? INFINITY : pace <= STEADY * a->pace ? HOPELESS_FACTOR : TRANSIENT_FACTOR;
    a->checked = spent;
    a->pace = pace;
    /* Lanczos needs about the root of 10 |hA| steps, unless it exhausts the space first. */
    const double needed = pace > 0 ? 1 / pace : fmin(sqrt(10 * stiffness), 10 * (double)call->op.order);
    if (needed <= doubt * (double)call->budget)
        return KRYPHI_OK;
    return kry_fail(
        &call->message, KRYPHI_BUDGET_EXHAUSTED,
        "the norm of hA is at least %.1e, which would take about %.0e matvecs against a budget of %zu; "
        "shorten the time, raise the budget and the memory limit, or if the operator damps, give it shifted solves "
        "with kryphi_operator_set_solve",
        stiffness, needed, call->budget);
}

static kryphi_status try_chebyshev(attempt *a, const kry_region *region)
{
    kry_chebyshev_outcome outcome;
    KRY_TRY(kry_chebyshev_solve(a->stage.problem, &a->stage.basis, region, &outcome));
    if (outcome == KRY_CHEBYSHEV_DONE)
        a->stage.written = a->stage.problem->count;
    a->plan->caution = outcome == KRY_CHEBYSHEV_ESCAPED ? a->plan->caution + 1 : MAX_CAUTION;
    a->abandoned = outcome == KRY_CHEBYSHEV_ESCAPED || outcome == KRY_CHEBYSHEV_CANCELLED;
    a->due = a->stage.basis.h.size; /* if it declined, a substep may be needed instead */
    return KRYPHI_OK;
}

static void abandon_lanczos(attempt *a)
{
    a->plan->lanczos = false;
    a->abandoned = true;
}

static kry_projected projected_problem(attempt *a)
{
    const kry_problem *problem = a->stage.problem;
    kry_basis *b = &a->stage.basis;
    const double spare = fmax(EIGENVALUE_ALLOWANCE, EIGENVALUE_SHARE * (double)b->h.size * step_cost(b));
    return (kry_projected){.h = &b->h,
                           .phase = problem->phase,
                           .order = b->system.order,
                           .wishes = {problem->projection, problem->fixed_rule,
                                      PROJECTED_SHARE * problem->strictness * problem->rtol, spare},
                           .arena = &b->call->arena};
}

/* Takes workspace, which the caller gives back. */
static kryphi_status examine(attempt *a, size_t mark)
{
    kry_stage *stage = &a->stage;
    kry_basis *b = &stage->basis;
    const bool full = !kry_basis_can_step(b), may_store = kry_basis_can_store(b);
    kry_projected projected = projected_problem(a);
    if (!kry_projected_begin(&projected))
        return kry_fail(&b->call->message, KRYPHI_INACCURATE,
                        "LAPACK found no eigenvalues of a projected matrix of dimension %zu; change the time slightly",
                        b->h.size);
    double gap;
    const size_t begun = b->call->arena.used;
    KRY_TRY(kry_stage_finish(stage, &projected, &gap));
    if (stage->unrepeatable || (full && b->h.tridiagonal && gap > 0))
        abandon_lanczos(a);
    if (a->abandoned || stage->written == stage->problem->count)
        return KRYPHI_OK;
    schedule(a, gap);
    b->call->arena.used = begun; /* only Lanczos keeps anything of the projected problem there, and has no more use */

    if (stage->origin == 0 && a->plan->caution < MAX_CAUTION) {
        const kry_region region = kry_region_advise(stage->problem, b, &projected, a->plan->caution, !may_store);
        a->due = kry_min(a->due, kry_max(region.steps, b->h.size + 1));
        if (region.steps == b->h.size) {
            b->call->arena.used = mark;
            return try_chebyshev(a, &region);
        }
    }
    if (full) {
        KRY_TRY(kry_stage_substep(stage, &projected));
        a->due = a->examined; /* the next space will need no fewer steps, unless it is the last */
        a->examined = a->hold = a->invariant = 0;
        if (kry_problem_end(stage->problem) - stage->origin < stage->origin / (double)(b->call->stats.restarts))
            a->due = FIRST_EXAMINATION;
    }
    return check_hope(a);
}

/* Once a Ritz value has converged, Lanczos loses orthogonality and finds it again and again. That is worth preventing
 * only if matvecs are costly. Arnoldi then needs at most the steps of a polynomial on the whole interval. */
static void keep_orthogonal(attempt *a)
{
    kry_basis *b = &a->stage.basis;
    const double before = a->lowest;
    a->lowest = -kry_hessenberg_edge(&b->h, -1, -INFINITY, 0, 0, NULL);
    if (b->h.size > 1 && before - a->lowest < SETTLED * b->h.norm && !kry_basis_is_invariant(b)) {
        const double half = b->h.norm, depth = -log(fmax(a->stage.problem->rtol, DBL_EPSILON));
        const double degree = kry_series_degree(&(kry_ellipse){0, half / 2, half / 2}, b->system.phase, depth);
        a->settled = true;
        kry_basis_widen(b, b->h.size + (size_t)fmin(degree, KRY_MAX_DOTS - 1 - (double)b->h.size));
    }
}

/* The size at which the space looked invariant, or 0. Each small entry magnifies the share of rounding in the next
 * vector, so where that share matters, several add up. */
static size_t find_invariance(const kry_hessenberg *h, bool cumulative)
{
    double product = 1;
    for (size_t j = cumulative ? 0 : h->size - 1; j < h->size; j++) {
        const double part = kry_subdiagonal(h, j) / h->norm;
        product *= cumulative ? fmin(part / USUAL_PART, 1) : part;
        if (fmin(product, part) < NEARLY_INVARIANT)
            return j + 1;
    }
    return 0;
}

static void look_ahead(attempt *a)
{
    const kry_basis *b = &a->stage.basis;
    const bool far = !b->h.tridiagonal && !b->declared && !b->system.lenient;
    a->invariant = a->invariant > 0 ? a->invariant : find_invariance(&b->h, far);
    const size_t hold = a->invariant + (far ? FAR_LOOK_AHEAD : LOOK_AHEAD);
    if (a->invariant > 0 && hold > a->hold) {
        a->due = kry_max(hold, b->h.size);
        a->hold = hold;
    }
}

static kryphi_status step(attempt *a)
{
    kry_basis *b = &a->stage.basis;
    kry_problem *problem = a->stage.problem;
    bool again = false;
    kry_basis_extend(b);
    KRY_TRY(kry_matvec(b->call, b->vector[b->h.size], b->vector[b->h.size + 1]));
    KRY_TRY(kry_basis_orthogonalise(b, &again));
    if (again) {
        abandon_lanczos(a);
        return KRYPHI_OK;
    }
    if (b->h.tridiagonal && b->call->op.costly && !a->settled && b->h.size < KRY_MAX_DOTS)
        keep_orthogonal(a);
    problem->stiffness = fmax(problem->stiffness, b->h.norm);
    look_ahead(a);
    return KRYPHI_OK;
}

static bool is_due(const attempt *a)
{
    const kry_basis *b = &a->stage.basis;
    const size_t m = b->h.size;
    if (m == 0 || (m == a->examined && m < a->due))
        return false;
    if (kry_basis_is_invariant(b) || !kry_basis_can_step(b) || b->call->stats.matvecs == b->call->budget)
        return true;
    return m >= a->hold && (m >= a->due || (m + 1 == b->stored && !kry_basis_can_store(b)));
}

static kryphi_status run(kry_call *call, kry_problem *problem, plan *p, bool *abandoned)
{
    attempt a = {
        .stage.problem = problem, .plan = p, .due = FIRST_EXAMINATION, .matvecs_at_start = call->stats.matvecs};
    kry_basis_create(&a.stage.basis, call, problem, p->lanczos);
    for (size_t i = 0; i < problem->count; i++)
        problem->outputs[i].log_guess = INFINITY;
    while (!a.abandoned && a.stage.written < problem->count && problem->stiffness <= problem->stiffness_limit) {
        if (is_due(&a)) {
            const size_t mark = call->arena.used;
            KRY_TRY(examine(&a, mark));
            call->arena.used = mark;
        } else {
            KRY_TRY(step(&a));
        }
    }
    *abandoned = a.abandoned;
    return KRYPHI_OK;
}

kryphi_status kry_krylov_solve(kry_call *call, kry_problem *problem)
{
    const size_t mark = call->arena.used;
    plan p = {.lanczos = true,
              .caution = problem->projection == KRYPHI_PROJECTION_AUTO && !problem->fixed_rule ? 0 : MAX_CAUTION};
    for (bool abandoned = true; abandoned; call->stats.restarts += abandoned) {
        KRY_TRY(run(call, problem, &p, &abandoned));
        call->arena.used = mark;
    }
    return KRYPHI_OK;
}
