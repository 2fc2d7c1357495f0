/* Kryphi on MPI, in libkryphi-mpi. <kryphi/parallel.h> has the rules for several ranks. */
#ifndef KRYPHI_MPI_H
#define KRYPHI_MPI_H

#include <mpi.h>

#include "kryphi.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes op this rank's part of an operator on comm, with global sums and, if this library was built with PARPACK, the
 * functions of <kryphi/spectrum.h>. All ranks call it together, and before they make an integrator. op keeps a
 * duplicate of comm, so all ranks destroy it together too.
 *
 * KRYPHI_INVALID_ARGUMENT for a NULL op, a null communicator or an intercommunicator, ranks that differ in the field,
 * and outside MPI_Init and MPI_Finalize; KRYPHI_OUT_OF_MEMORY; KRYPHI_CALLBACK_FAILED if MPI returns an error. */
KRYPHI_API kryphi_status kryphi_operator_set_communicator(kryphi_operator *op, MPI_Comm comm);

/* The same, with the same statuses, for the Fortran handle of a communicator. */
KRYPHI_API kryphi_status kryphi_operator_set_fortran_communicator(kryphi_operator *op, MPI_Fint comm);

#ifdef __cplusplus
}
#endif

#endif
