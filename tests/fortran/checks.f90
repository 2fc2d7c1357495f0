! Counts checks, and reports them as Check does.
module checks
    use kryphi
    implicit none
    integer, parameter :: dp = kind(1d0), INVALID = KRYPHI_INVALID_ARGUMENT
    integer, private :: total = 0, failures = 0
    character(20) :: suite = ''
contains
    subroutine check(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        total = total + 1
        if (holds) return
        failures = failures + 1
        print '(a, ": check ", i0, " failed: ", a)', trim(suite), total, what
    end subroutine

    subroutine expect(wanted, status)
        integer, intent(in) :: wanted, status
        call check(status == wanted, kryphi_status_string(status)//', not '//kryphi_status_string(wanted))
    end subroutine

    subroutine ok(status)
        integer, intent(in) :: status
        call expect(KRYPHI_OK, status)
    end subroutine

    subroutine says(message, words)
        character(*), intent(in) :: message, words
        call check(index(message, words) > 0, '"'//message//'" lacks "'//words//'"')
    end subroutine

    subroutine small(errors, what)
        real(dp), intent(in) :: errors(:)
        character(*), intent(in) :: what
        call check(all(errors < 1e-7_dp), what)
    end subroutine

    subroutine report()
        print '(i0, "%: Checks: ", i0, ", Failures: ", i0, ", Errors: 0")', &
            100*(total - failures)/total, total, failures
        if (failures > 0) error stop
    end subroutine
end module
