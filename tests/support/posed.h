/* The problem of a fixture, posed for the layers below the solver. */
#ifndef TESTS_POSED_H
#define TESTS_POSED_H

#include "solver/solver.h"
#include "support/fixture.h"

/* t^order phi_order(t h A) v at the times of the outputs, with the call that solves it ready. */
static inline kry_problem pose(fixture *f, int order, double h, kry_output outputs[], size_t count)
{
    ASSERT_OK(f, kry_solver_begin(f->solver, NULL));
    ASSERT_OK(f, kry_solver_reserve(f->solver, 6 * kry_vector_bytes(&f->solver->call.space)));
    kry_problem problem = {.factor = h,
                           .phase = f->scale,
                           .first = order,
                           .last = order,
                           .rules = f->solver->rules,
                           .rtol = f->rtol,
                           .least_component = KRY_LEAST_COMPONENT,
                           .strictness = 1,
                           .dither = 1,
                           .precision = DBL_EPSILON};
    problem.v[order] = f->v;
    problem.weight[order] = kry_widen(1);
    problem.size[order] = (double)vector_norm(&f->a, f->v);
    for (size_t i = 0; i < count; i++)
        outputs[i].data = problem.size[order] * pow(outputs[i].time, order);
    return problem;
}

#endif
