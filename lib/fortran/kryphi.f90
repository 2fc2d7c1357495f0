! The module that users use. The C headers state the contract of each function.
module kryphi
    use kry_constants
    use kry_names
    use kry_handles, only: kryphi_operator, kryphi_solver, kryphi_integrator, kryphi_c_handle
    use kry_factors
    use kry_real_callbacks, only: kryphi_real_matrix, kryphi_real_mass, kryphi_real_factor, kryphi_real_rhs, &
                                  kryphi_real_observer, kryphi_real_row_matrix
    use kry_complex_callbacks, only: kryphi_complex_matrix, kryphi_complex_mass, kryphi_complex_factor, &
                                     kryphi_complex_rhs, kryphi_complex_observer, kryphi_complex_row_matrix
    use kry_operators
    use kry_rows
    use kry_sparse
    use kry_solves
    use kry_solvers
    use kry_spectrum
    use kry_integrators
    use kry_real_vectors
    use kry_complex_vectors
    implicit none
    private :: copy_text, create_operator, finish_operator, create_integrator

    ! It is in libkryphi-mpi, which only a program that calls it must link. op is kryphi_c_handle of the operator.
    interface
        integer(c_int) function kryphi_operator_set_fortran_communicator(op, comm) bind(c)
            use, intrinsic :: iso_c_binding, only: c_int, c_ptr
            type(c_ptr), value :: op
            integer(c_int), value :: comm
        end function
    end interface
end module
