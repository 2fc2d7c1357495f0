! The heat equation u' = u_xx on (0, 1), from a sum of two sine modes, each of which decays at a known rate.
module heat
    use, intrinsic :: iso_fortran_env, only: real64
    use kryphi
    implicit none

    type, extends(kryphi_real_matrix) :: laplacian
        real(real64) :: dx
    contains
        procedure :: matvec
    end type
contains
    integer function matvec(self, x, y)
        class(laplacian), intent(inout) :: self
        real(real64), intent(in) :: x(:)
        real(real64), intent(out) :: y(:)
        y = (eoshift(x, -1) - 2*x + eoshift(x, 1))/self%dx**2
        matvec = 0
    end function
end module

program example
    use heat
    implicit none
    integer, parameter :: n = 99
    real(real64), parameter :: pi = acos(-1.0_real64), dx = 1.0_real64/(n + 1), t = 0.01_real64
    type(laplacian), target :: matrix
    type(kryphi_operator) :: op
    type(kryphi_solver) :: solver
    real(real64) :: u(n), exact(n)

    matrix%dx = dx
    u = mode(1, 0.0_real64) + mode(3, 0.0_real64)
    exact = mode(1, t) + mode(3, t)

    if (kryphi_operator_create(op, n, matrix) /= KRYPHI_OK) error stop 'no operator'
    if (kryphi_solver_create(solver, op) /= KRYPHI_OK) error stop 'no solver'
    if (kryphi_phiv(solver, 0, t, u) /= KRYPHI_OK) then
        print '(a)', kryphi_solver_message(solver)
        error stop
    end if
    call kryphi_solver_destroy(solver)
    call kryphi_operator_destroy(op)

    call show('u(1/2) =', u((n + 1)/2))
    call show('exact  =', exact((n + 1)/2))
    if (norm2(u - exact) > 1e-8_real64*norm2(exact)) error stop 'the error is above the tolerance'
contains
    function mode(k, time)
        integer, intent(in) :: k
        real(real64), intent(in) :: time
        real(real64) :: mode(n)
        integer :: i
        mode = exp(-time*(2*sin(k*pi*dx/2)/dx)**2)*sin(k*pi*dx*[(i, i=1, n)])
    end function

    ! Through C, because gfortran reports no error when standard output is a full disk.
    subroutine show(label, number)
        use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char, c_null_ptr, c_ptr
        character(*), intent(in) :: label
        real(real64), intent(in) :: number
        character(len(label) + 9) :: line
        interface
            integer(c_int) function puts(text) bind(c)
                import :: c_char, c_int
                character(kind=c_char), intent(in) :: text(*)
            end function
            integer(c_int) function fflush(stream) bind(c)
                import :: c_int, c_ptr
                type(c_ptr), value :: stream
            end function
        end interface
        write (line, '(a, f9.6)') label, number
        if (puts(line//c_null_char) < 0) error stop 'cannot write standard output'
        if (fflush(c_null_ptr) /= 0) error stop 'cannot write standard output'
    end subroutine
end program
