/* An operator's place among the ranks. */
#include "core/environment.h"
#include "operator/operator.h"
#include "vector/team.h"

/* Finds the order and the longest part. The sums of 1 and of the ranks show whether the callback reaches them all. */
static kryphi_status survey_ranks(kryphi_operator *op)
{
    kry_space space = {.team = op->team};
    const double ranks = (double)op->team.ranks;
    double sums[5] = {(double)op->n, 1, (double)op->team.rank, op->field};
    kry_global_sum(&space, 4, sums);
    if (kry_is_halted(&space))
        return KRYPHI_CALLBACK_FAILED;
    if (sums[1] != ranks || sums[2] != ranks * (ranks - 1) / 2 || (sums[3] != 0 && sums[3] != ranks) ||
        !(sums[0] >= (double)op->n && sums[0] < (double)(SIZE_MAX / 4)))
        return KRYPHI_INVALID_ARGUMENT;
    op->dimension = (size_t)sums[0];
    op->longest = (size_t)kry_global_max(&space, op->n, op->dimension);
    return kry_is_halted(&space) ? KRYPHI_CALLBACK_FAILED : KRYPHI_OK;
}

kryphi_status kryphi_operator_set_global_sum(kryphi_operator *op, int rank, int ranks, kryphi_sum_fn sum, void *user)
{
    KRY_OWN_ENVIRONMENT;
    KRY_TRY(kry_operator_change(op, !sum || (rank >= 0 && rank < ranks)));
    kryphi_operator spread = *op;
    spread.dimension = spread.longest = op->n;
    spread.team = sum ? (kry_team){sum, user, (size_t)rank, (size_t)ranks} : (kry_team){0};
    spread.arpack = NULL;
    if (sum)
        KRY_TRY(survey_ranks(&spread));
    *op = spread;
    return KRYPHI_OK;
}

kryphi_status kryphi_operator_set_arpack(kryphi_operator *op, kryphi_arpack_fn arpack, void *user)
{
    KRY_TRY(kry_operator_change(op, !arpack || (op && op->team.sum)));
    op->arpack = arpack;
    op->arpack_user = user;
    return KRYPHI_OK;
}
