! Evaluates any problem at its start, through CUTEst's routines.
!
!     cutegrad export HS71 --to c --out .
!     cc -O3 -c HS71.c
!     gfortran start.f90 HS71.o -o start
program start
  implicit none
  ! The file reads no OUTSDIF.d, so the input unit need not be open.
  integer, parameter :: dp = kind(1.0d0), input = 55, messages = 6, buffer = 11
  integer :: status, n, m
  real(dp) :: f
  real(dp), allocatable :: x(:), x_lower(:), x_upper(:), y(:), c(:), c_lower(:), c_upper(:)
  logical, allocatable :: is_equation(:), is_linear(:)

  call cutest_cdimen(status, input, n, m)
  allocate (x(n), x_lower(n), x_upper(n), y(m), c(m), c_lower(m), c_upper(m), is_equation(m), is_linear(m))
  call cutest_csetup(status, input, messages, buffer, n, m, x, x_lower, x_upper, &
                     y, c_lower, c_upper, is_equation, is_linear, 1, 0, 0)
  if (status /= 0) error stop 'the problem could not be set up'
  call cutest_cfn(status, n, m, x, f, c)
  print '(a, f0.1, a, *(1x, f4.1))', 'f = ', f, ', c =', c
  call cutest_cterminate(status)
end program
