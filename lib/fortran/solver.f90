! The functions of <kryphi/solver.h> that are the same for both fields.
module kry_solvers
    use kry_c
    use kry_constants
    use kry_handles
    implicit none
    private
    public :: kryphi_solver_create, kryphi_solver_operator, kryphi_solver_set_memory_limit
    public :: kryphi_solver_set_tolerance, kryphi_solver_set_threads, kryphi_solver_set_backend
    public :: kryphi_solver_set_projection, kryphi_solver_set_budget, kryphi_solver_set_quadrature
    public :: kryphi_solver_destroy, kryphi_solver_message, kryphi_solver_stats, kryphi_solver_set_monitor
    public :: kryphi_solver_set_monitor_interval

    type, abstract, extends(callback), public :: kryphi_monitor
    contains
        procedure(monitor_fn), deferred :: monitor
    end type

    abstract interface
        integer function monitor_fn(self, stats)
            import
            class(kryphi_monitor), intent(inout) :: self
            type(kryphi_stats), intent(in) :: stats
        end function
    end interface

    interface kryphi_solver_set_monitor
        module procedure set_monitor, remove_monitor
    end interface
contains
    integer function kryphi_solver_create(solver, op) result(status)
        type(kryphi_solver), intent(out) :: solver
        type(kryphi_operator), intent(in) :: op
        type(record), pointer :: r
        status = new_record(solver, r)
        if (status /= KRYPHI_OK) return
        status = c_solver_create(r%c, kryphi_c_handle(op))
        if (status == KRYPHI_OK) call serve(r, op)
        if (status /= KRYPHI_OK) call kryphi_solver_destroy(solver)
    end function

    type(kryphi_operator) function kryphi_solver_operator(solver) result(op)
        type(kryphi_solver), intent(in) :: solver
        type(record), pointer :: r
        op = kryphi_operator()
        r => record_of(solver)
        if (c_associated(c_solver_operator(kryphi_c_handle(solver)))) call attach(op, r%op)
    end function

    integer function kryphi_solver_set_memory_limit(solver, bytes) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer(c_size_t), intent(in) :: bytes
        status = refuse(solver, 'the memory limit must not be negative')
        if (bytes >= 0) status = passed(solver, c_solver_set_memory_limit(kryphi_c_handle(solver), bytes))
    end function

    integer function set_monitor(solver, monitor) result(status)
        type(kryphi_solver), intent(in) :: solver
        class(kryphi_monitor), intent(inout), target :: monitor
        type(c_funptr) :: bridge
        bridge = c_funloc(call_monitor)
        status = passed(solver, c_solver_set_monitor(kryphi_c_handle(solver), bridge, link_to(solver, WATCH_LINK)))
        if (status == KRYPHI_OK) call set_link(solver, WATCH_LINK, monitor)
    end function

    integer function remove_monitor(solver) result(status)
        type(kryphi_solver), intent(in) :: solver
        status = passed(solver, c_solver_set_monitor(kryphi_c_handle(solver), c_null_funptr, c_null_ptr))
    end function

    integer function kryphi_solver_set_monitor_interval(solver, calls) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer, intent(in) :: calls
        status = passed(solver, c_solver_set_monitor_interval(kryphi_c_handle(solver), int(max(calls, 0), c_size_t)))
    end function

    recursive integer(c_int) function call_monitor(address, stats) result(code) bind(c, name='kry_fortran_monitor')
        type(c_ptr), value :: address
        type(kryphi_stats), intent(in) :: stats
        type(link), pointer :: l
        call c_f_pointer(address, l)
        code = KRYPHI_NO_PROCEDURE
        select type (user => l%user)
        class is (kryphi_monitor)
            code = user%monitor(stats)
        end select
    end function

    integer function kryphi_solver_set_tolerance(solver, rtol, atol) result(status)
        type(kryphi_solver), intent(in) :: solver
        real(c_double), intent(in) :: rtol
        real(c_double), intent(in), optional :: atol
        status = passed(solver, c_solver_set_tolerance(kryphi_c_handle(solver), rtol, or_zero(atol)))
    end function

    integer function kryphi_solver_set_threads(solver, threads) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer, intent(in) :: threads
        status = passed(solver, c_solver_set_threads(kryphi_c_handle(solver), threads))
    end function

    integer function kryphi_solver_set_backend(solver, backend) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer, intent(in) :: backend
        status = passed(solver, c_solver_set_backend(kryphi_c_handle(solver), backend))
    end function

    integer function kryphi_solver_set_projection(solver, projection) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer, intent(in) :: projection
        status = passed(solver, c_solver_set_projection(kryphi_c_handle(solver), projection))
    end function

    integer function kryphi_solver_set_budget(solver, matvecs) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer, intent(in) :: matvecs
        status = passed(solver, c_solver_set_budget(kryphi_c_handle(solver), int(max(matvecs, 0), c_size_t)))
    end function

    integer function kryphi_solver_set_quadrature(solver, k, precision) result(status)
        type(kryphi_solver), intent(in) :: solver
        integer, intent(in) :: k
        real(c_double), intent(in) :: precision
        status = passed(solver, c_solver_set_quadrature(kryphi_c_handle(solver), k, precision))
    end function

    recursive subroutine kryphi_solver_destroy(solver)
        type(kryphi_solver), intent(inout) :: solver
        call detach(solver, c_solver_destroy)
    end subroutine

    function kryphi_solver_message(solver) result(text)
        type(kryphi_solver), intent(in) :: solver
        character(:), allocatable :: text
        call copy_message(solver, text, c_solver_message)
    end function

    type(kryphi_stats) function kryphi_solver_stats(solver) result(stats)
        type(kryphi_solver), intent(in) :: solver
        type(kryphi_stats), pointer :: own
        stats = kryphi_stats()
        if (.not. c_associated(kryphi_c_handle(solver))) return
        call c_f_pointer(c_solver_stats(kryphi_c_handle(solver)), own)
        stats = own
    end function
end module
