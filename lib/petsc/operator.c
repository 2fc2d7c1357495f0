/* A Mat as an operator. */
#include "binding.h"

static int multiply(const kry_binding *b, void *context)
{
    (void)context;
    return MatMult(b->matrix, b->in, b->out);
}

static int matvec(void *user, const double *x, double *y)
{
    return kry_binding_call(user, multiply, NULL, x, y);
}

static bool is_known_hermitian(Mat matrix)
{
    PetscBool known = PETSC_FALSE, holds = PETSC_FALSE;
#if !defined(PETSC_USE_COMPLEX)
    if (!MatIsSymmetricKnown(matrix, &known, &holds) && known && holds)
        return true;
#endif
    return !MatIsHermitianKnown(matrix, &known, &holds) && known && holds;
}

kryphi_status kryphi_operator_create_petsc(kryphi_operator **op, Mat A)
{
    if (op)
        *op = NULL;
    if (!op || !A || !kry_petsc_is_running())
        return KRYPHI_INVALID_ARGUMENT;
    kry_binding *binding = NULL;
    kryphi_status status = kry_binding_create(&binding, A, NULL, NULL);
    if (status != KRYPHI_OK)
        return status;

    /* A failure leaves *op NULL, which the next call tells all ranks. */
    (void)kryphi_operator_create(op, KRY_PETSC_FIELD, (size_t)binding->length, matvec, binding);
    status = kry_binding_give(binding, *op);
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_communicator(*op, PetscObjectComm((PetscObject)A));
    if (status == KRYPHI_OK)
        status = kryphi_operator_set_hermitian(*op, is_known_hermitian(A));
    if (status != KRYPHI_OK) {
        kryphi_operator_destroy(*op);
        *op = NULL;
    }
    return status;
}
