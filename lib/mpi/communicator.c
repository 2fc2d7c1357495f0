/* Global sums over a communicator. */
#include <stdlib.h>

#include "ranks.h"

static int sum(void *user, size_t count, double values[])
{
    const kry_ranks *ranks = user;
    return MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, ranks->all) != MPI_SUCCESS;
}

static bool is_running(void)
{
    int begun = 0, ended = 0;
    return MPI_Initialized(&begun) == MPI_SUCCESS && MPI_Finalized(&ended) == MPI_SUCCESS && begun && !ended;
}

static void release(void *object)
{
    kry_ranks *ranks = object;
    if (is_running() && ranks->workers != MPI_COMM_NULL)
        MPI_Comm_free(&ranks->workers);
    if (is_running() && ranks->all != MPI_COMM_NULL)
        MPI_Comm_free(&ranks->all);
    free(ranks);
}

/* On success op owns *ranks, which has no communicator yet. */
static kryphi_status attach(kryphi_operator *op, kry_ranks **ranks)
{
    *ranks = malloc(sizeof **ranks);
    if (!*ranks)
        return KRYPHI_OUT_OF_MEMORY;
    **ranks = (kry_ranks){.all = MPI_COMM_NULL, .workers = MPI_COMM_NULL};
    const kryphi_status status = kryphi_operator_adopt(op, release, *ranks);
    if (status != KRYPHI_OK) {
        free(*ranks);
        *ranks = NULL;
    }
    return status;
}

static kryphi_status agree(MPI_Comm comm, kryphi_status own)
{
    int worst = (int)own;
    if (MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, comm) != MPI_SUCCESS)
        return KRYPHI_CALLBACK_FAILED;
    return (kryphi_status)worst;
}

kryphi_status kryphi_operator_set_communicator(kryphi_operator *op, MPI_Comm comm)
{
    int between = 0, rank = 0, size = 0;
    if (!is_running() || comm == MPI_COMM_NULL || MPI_Comm_test_inter(comm, &between) != MPI_SUCCESS || between)
        return KRYPHI_INVALID_ARGUMENT;
    kry_ranks *ranks = NULL;
    kryphi_status status = agree(comm, attach(op, &ranks));
    if (status != KRYPHI_OK || !ranks)
        return status;
    if (MPI_Comm_dup(comm, &ranks->all) != MPI_SUCCESS || MPI_Comm_rank(comm, &rank) != MPI_SUCCESS ||
        MPI_Comm_size(comm, &size) != MPI_SUCCESS)
        return KRYPHI_CALLBACK_FAILED;
    status = kryphi_operator_set_global_sum(op, rank, size, sum, ranks);
#ifdef KRY_PARPACK
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_arpack(op, kry_parpack, ranks);
#endif
    return status;
}

kryphi_status kryphi_operator_set_fortran_communicator(kryphi_operator *op, MPI_Fint comm)
{
    return is_running() ? kryphi_operator_set_communicator(op, MPI_Comm_f2c(comm)) : KRYPHI_INVALID_ARGUMENT;
}
