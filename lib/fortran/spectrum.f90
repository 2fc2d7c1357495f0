! The rightmost eigenpairs of <kryphi/spectrum.h>. They are complex for both fields.
module kry_spectrum
    use kry_c
    use kry_constants
    use kry_handles
    implicit none
    private
    public :: kryphi_solver_find_rightmost

    type, bind(c) :: c_eigenpairs
        integer(c_size_t) :: count
        type(c_ptr) :: values, residuals
        real(c_double) :: h
    end type

    interface
        integer(c_int) function c_find(solver, k, h, vectors, found) bind(c, name='kryphi_solver_find_rightmost')
            import
            type(c_ptr), value :: solver, vectors
            integer(c_size_t), value :: k
            real(c_double), value :: h
            type(c_ptr), intent(out) :: found
        end function
    end interface
contains
    ! It finds size(values) pairs. h is the first time to try or 0, and then the one that was used.
    ! C hears of a refusal as a count of 0, so that all ranks fail together.
    recursive integer function kryphi_solver_find_rightmost(solver, values, vectors, residuals, h) result(status)
        type(kryphi_solver), intent(in) :: solver
        complex(c_double), intent(out) :: values(:)
        complex(c_double), intent(out), contiguous, target, optional :: vectors(:, :)
        real(c_double), intent(out), optional :: residuals(:)
        real(c_double), intent(inout), optional :: h
        type(c_ptr) :: columns, found
        columns = c_null_ptr
        status = KRYPHI_OK
        if (present(residuals)) status = &
            agree(solver, 'the number of residuals', size(residuals, 1, c_size_t), 'that of the values', size(values))
        if (status == KRYPHI_OK .and. present(vectors)) &
            status = check_vectors(solver, size(values), size(vectors, 1, c_size_t), size(vectors, 2, c_size_t))
        if (status /= KRYPHI_OK) then
            status = c_find(kryphi_c_handle(solver), 0_c_size_t, 0.0_c_double, columns, found)
            return
        end if
        if (present(vectors)) then
            if (size(vectors, kind=c_size_t) > 0) columns = c_loc(vectors)
        end if
        status = passed(solver, c_find(kryphi_c_handle(solver), size(values, 1, c_size_t), or_zero(h), columns, found))
        if (status == KRYPHI_OK) call copy_pairs(found, values, residuals, h)
    end function

    integer function check_vectors(solver, k, length, count) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer, intent(in) :: k
        integer(c_size_t), intent(in) :: length, count
        type(record), pointer :: r
        status = KRYPHI_OK
        r => record_of(solver)
        if (.not. associated(r)) return
        status = agree(solver, 'the number of vectors', count, 'that of the values', k)
        if (status == KRYPHI_OK) status = fits(solver, 'vectors', r%field, length)
    end function

    subroutine copy_pairs(found, values, residuals, h)
        type(c_ptr), intent(in) :: found
        complex(c_double), intent(out) :: values(:)
        real(c_double), intent(out), optional :: residuals(:), h
        type(c_eigenpairs), pointer :: pairs
        complex(c_double), pointer :: own_values(:)
        real(c_double), pointer :: own_residuals(:)
        call c_f_pointer(found, pairs)
        call c_f_pointer(pairs%values, own_values, [pairs%count])
        call c_f_pointer(pairs%residuals, own_residuals, [pairs%count])
        values = own_values
        if (present(residuals)) residuals = own_residuals
        if (present(h)) h = pairs%h
    end subroutine
end module
