! The types that users extend for shifted solves.
module kry_factors
    use, intrinsic :: iso_c_binding
    use kry_handles, only: callback
    implicit none
    private

    ! Users extend its children, kryphi_real_factor and kryphi_complex_factor.
    type, abstract, public :: kryphi_factor
    end type

    type, abstract, extends(callback), public :: kryphi_factoriser
    contains
        procedure(prepare_fn), deferred :: prepare
    end type

    abstract interface
        integer function prepare_fn(self, shift, factor)
            import
            class(kryphi_factoriser), intent(inout) :: self
            complex(c_double), intent(in) :: shift
            class(kryphi_factor), allocatable, intent(out) :: factor
        end function
    end interface
end module
