! Shifted solves. The field of a factor depends on its shift, so this serves both fields.
module kry_solves
    use kry_c
    use kry_constants
    use kry_handles
    use kry_factors
    use kry_real_callbacks, only: kryphi_real_factor
    use kry_complex_callbacks, only: kryphi_complex_factor
    implicit none
    private
    public :: kryphi_operator_set_solve

    type :: box
        class(kryphi_factor), allocatable :: factor
        integer :: field
    end type

    interface kryphi_operator_set_solve
        module procedure set_solve, remove_solve
    end interface
contains
    integer function set_solve(op, shifts, factoriser) result(status)
        type(kryphi_operator), intent(in) :: op
        integer, intent(in) :: shifts
        class(kryphi_factoriser), intent(inout), target :: factoriser
        type(c_funptr) :: prepare, solve, free
        prepare = c_funloc(call_prepare)
        solve = c_funloc(call_solve)
        free = c_funloc(release)
        status = passed(op, c_operator_set_solve(kryphi_c_handle(op), shifts, prepare, solve, free, &
                                                 link_to(op, SHIFTED_LINK)))
        if (status == KRYPHI_OK) call set_link(op, SHIFTED_LINK, factoriser)
    end function

    integer function remove_solve(op) result(status)
        type(kryphi_operator), intent(in) :: op
        status = passed(op, c_operator_set_solve(kryphi_c_handle(op), KRYPHI_REAL, c_null_funptr, c_null_funptr, &
                                                 c_null_funptr, c_null_ptr))
    end function

    recursive integer(c_int) function call_prepare(address, shift, factor) result(code) &
        bind(c, name='kry_fortran_prepare')
        type(c_ptr), value :: address
        complex(c_double), intent(in) :: shift
        type(c_ptr), intent(out) :: factor
        type(link), pointer :: l
        type(box), pointer :: made
        call c_f_pointer(address, l)
        allocate (made, stat=code)
        if (code /= 0) return
        made%field = merge(KRYPHI_COMPLEX, l%field, abs(aimag(shift)) > 0)
        code = KRYPHI_NO_PROCEDURE
        select type (user => l%user)
        class is (kryphi_factoriser)
            code = user%prepare(shift, made%factor)
        end select
        factor = c_loc(made)
        if (code /= 0) deallocate (made)
    end function

    recursive integer(c_int) function call_solve(address, factor, b, x) result(code) bind(c, name='kry_fortran_solve')
        type(c_ptr), value :: address, factor, b, x
        type(link), pointer :: l
        type(box), pointer :: made
        real(c_double), pointer :: real_b(:), real_x(:)
        complex(c_double), pointer :: complex_b(:), complex_x(:)
        call c_f_pointer(address, l)
        call c_f_pointer(factor, made)
        code = KRYPHI_NO_PROCEDURE
        if (.not. allocated(made%factor)) return
        select type (user => made%factor)
        class is (kryphi_real_factor)
            call c_f_pointer(b, real_b, [l%n])
            call c_f_pointer(x, real_x, [l%n])
            if (made%field == KRYPHI_REAL) code = user%solve(real_b, real_x)
        class is (kryphi_complex_factor)
            call c_f_pointer(b, complex_b, [l%n])
            call c_f_pointer(x, complex_x, [l%n])
            if (made%field == KRYPHI_COMPLEX) code = user%solve(complex_b, complex_x)
        end select
    end function

    recursive subroutine release(address, factor) bind(c, name='kry_fortran_release')
        type(c_ptr), value :: address, factor
        type(box), pointer :: made
        associate (unused => address)
        end associate
        call c_f_pointer(factor, made)
        deallocate (made)
    end subroutine
end module
