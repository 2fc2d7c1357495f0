! The matvec by rows, for operators of either field.
module kry_rows
    use kry_c
    use kry_constants
    use kry_handles
    use kry_real_callbacks, only: kryphi_real_row_matrix, call_real_rows => call_rows
    use kry_complex_callbacks, only: kryphi_complex_row_matrix, call_complex_rows => call_rows
    implicit none
    private
    public :: kryphi_operator_set_rows

    integer(c_size_t), parameter :: SIZE_MAX = -1 ! Fortran's integers are signed

    interface kryphi_operator_set_rows
        module procedure set_rows, remove_rows
    end interface
contains
    ! The C function that calls the rows of an operator's matrix, or null if that has none.
    type(c_funptr) function bridge_of(r) result(bridge)
        type(record), intent(in) :: r
        bridge = c_null_funptr
        if (.not. associated(r%links(MAIN_LINK)%user)) return
        select type (user => r%links(MAIN_LINK)%user)
        class is (kryphi_real_row_matrix)
            bridge = c_funloc(call_real_rows)
        class is (kryphi_complex_row_matrix)
            bridge = c_funloc(call_complex_rows)
        end select
    end function

    integer function set_rows(op, granule, reach) result(status)
        type(kryphi_operator), intent(in) :: op
        integer, intent(in) :: granule
        integer, intent(in), optional :: reach
        type(record), pointer :: r
        type(c_funptr) :: bridge
        integer(c_size_t) :: furthest
        status = KRYPHI_INVALID_ARGUMENT
        r => record_of(op)
        if (.not. associated(r)) return
        bridge = bridge_of(r)
        furthest = SIZE_MAX
        if (present(reach)) furthest = reach
        if (.not. c_associated(bridge)) then
            status = refuse(op, 'the matrix must extend kryphi_real_row_matrix or kryphi_complex_row_matrix')
        else if (granule < 1 .or. mod(r%n, max(granule, 1)) /= 0) then
            status = refuse(op, 'the granule must be positive, and divide the length of the operator')
        else if (present(reach) .and. furthest < 0) then
            status = refuse(op, 'the reach must not be negative; leave it out if it is unknown')
        else
            status = passed(op, c_operator_set_rows(r%c, bridge, int(granule, c_size_t), furthest))
        end if
    end function

    integer function remove_rows(op) result(status)
        type(kryphi_operator), intent(in) :: op
        status = passed(op, c_operator_set_rows(kryphi_c_handle(op), c_null_funptr, 1_c_size_t, SIZE_MAX))
    end function
end module
