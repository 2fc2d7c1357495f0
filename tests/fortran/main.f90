! Runs the tests of both fields, and those that belong to neither.
program main
    use checks
    use real_action
    use complex_action
    use real_rows
    use complex_rows
    use real_stepping
    use complex_stepping
    implicit none
    call names()
    call scalars()
    call rotation()
    call test_real_action()
    call test_complex_action()
    call test_real_rows()
    call test_complex_rows()
    call test_real_stepping()
    call test_complex_stepping()
    call report()
contains
    subroutine names()
        type(kryphi_integrator_method) :: method
        call says(kryphi_version(), '.')
        call says(kryphi_backend_name(KRYPHI_BACKEND_CONTOUR), 'contour')
        call says(kryphi_basis_name(KRYPHI_BASIS_LANCZOS), 'lanczos')
        call says(kryphi_projection_name(KRYPHI_PROJECTION_SQUARING), 'squaring')
        method = kryphi_integrator_method_at(1)
        call check(method%name == 'ms1' .and. index(method%description, 'Calvo') == 1, 'the first method')
        method = kryphi_integrator_method_named('exprk4s6 ')
        call check(method%stages == 6 .and. method%adaptive .and. .not. method%rosenbrock, 'a method by name')
        method = kryphi_integrator_method_at(0)
        call check(method%name == '', 'no method')
    end subroutine

    subroutine scalars()
        complex(dp), parameter :: z = (1, 2)
        complex(dp) :: w
        real(dp) :: x
        call ok(kryphi_phi(1, z, w))
        call ok(kryphi_phi(2, 1.0_dp, x))
        call expect(KRYPHI_OVERFLOW, kryphi_phi(0, 1e4_dp, x))
        call expect(INVALID, kryphi_phi(-1, z, w))
        call small([abs(w - (exp(z) - 1)/z), abs(x - exp(1.0_dp) + 2)], 'phi')
    end subroutine

    ! Also with no unknowns at all.
    subroutine rotation()
        use complex_models, only: diagonal, n, D, V
        complex(dp), parameter :: scale = (0, -1)
        type(diagonal), target :: a
        type(kryphi_operator) :: op
        type(kryphi_solver) :: solver
        complex(dp) :: w(n)
        integer :: m
        do m = 0, n, n
            call ok(kryphi_operator_create(op, m, a))
            call ok(kryphi_operator_set_scale(op, scale))
            call ok(kryphi_solver_create(solver, op))
            call ok(kryphi_phiv(solver, 0, 1.0_dp, V(:m), w(:m)))
            call small(abs(w(:m) - exp(scale*D(:m))*V(:m)), 'a complex scale')
            call kryphi_solver_destroy(solver)
            call kryphi_operator_destroy(op)
        end do
    end subroutine
end program
