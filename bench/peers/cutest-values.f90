! Writes what Fortran CUTEst makes of a problem, for ../agreement.ts. It reads y, v and two points from inputs.bin.
program cutest_values
  implicit none
  integer, parameter :: dp = kind(1.0d0), description = 55
  integer :: status, n, m, inputs, results, names, point
  real(dp) :: f
  real(dp), allocatable, dimension(:) :: x, x_lower, x_upper, v, g, hv, jty, y, c, c_lower, c_upper, jv
  logical, allocatable :: equations(:), linear(:)
  character(10) :: problem_name
  character(10), allocatable :: x_names(:), c_names(:)

  open (description, file='OUTSDIF.d', status='old')
  call cutest_cdimen(status, description, n, m)
  allocate (x(n), x_lower(n), x_upper(n), v(n), g(n), hv(n), jty(n), x_names(n))
  allocate (y(m), c(m), c_lower(m), c_upper(m), jv(m), equations(m), linear(m), c_names(m))
  if (m == 0) then
    call cutest_usetup(status, description, 6, 11, n, x, x_lower, x_upper)
    call cutest_unames(status, n, problem_name, x_names)
  else
    call cutest_csetup(status, description, 6, 11, n, m, x, x_lower, x_upper, y, c_lower, c_upper, &
                       equations, linear, 0, 0, 0)
    call cutest_cnames(status, n, m, problem_name, x_names, c_names)
  end if
  open (newunit=names, file='names.txt', status='replace')
  write (names, '(a)') x_names, c_names
  open (newunit=results, file='results.bin', access='stream', status='replace')
  write (results) x, x_lower, x_upper, c_lower, c_upper

  open (newunit=inputs, file='inputs.bin', access='stream', status='old')
  read (inputs) y, v
  do point = 1, 2
    read (inputs) x
    jty = 0
    if (m == 0) then
      call cutest_uofg(status, n, x, f, g, .true.)
      call cutest_uhprod(status, n, .false., x, v, hv)
    else
      call cutest_cfn(status, n, m, x, f, c)
      call cutest_cofg(status, n, x, f, g, .true.)
      call cutest_cjprod(status, n, m, .false., .false., x, v, n, jv, m)
      call cutest_cjprod(status, n, m, .false., .true., x, y, m, jty, n)
      call cutest_chprod(status, n, m, .false., x, y, v, hv)
    end if
    if (status /= 0) error stop 'a CUTEst evaluation failed'
    write (results) f, c, g, jv, jty, hv
  end do
end program
