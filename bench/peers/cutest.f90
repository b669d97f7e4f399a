! Fortran CUTEst as a benchmark peer. The protocol is described in protocol.ts.
program cutest_peer
  implicit none
  integer, parameter :: dp = kind(1.0d0), description = 55, messages = 6, buffer = 11
  integer :: status, n, m, nnzj, nnzh, used, unit, work, k
  real(dp) :: f
  real(dp), allocatable :: x(:, :), y(:), v(:), g(:), c(:), product(:), jv(:), hv(:)
  real(dp), allocatable :: x_lower(:), x_upper(:), c_lower(:), c_upper(:), jacobian(:), hessian(:)
  integer, allocatable :: j_row(:), j_col(:), h_row(:), h_col(:)
  logical, allocatable :: is_equation(:), is_linear(:)
  character(16) :: mode

  call get_command_argument(1, mode)
  open (description, file='OUTSDIF.d', status='old')
  call cutest_cdimen(status, description, n, m)
  allocate (x(n, 0:1), y(m), v(n), g(n), c(m), product(n), jv(m), hv(n))
  allocate (x_lower(n), x_upper(n), c_lower(m), c_upper(m), is_equation(m), is_linear(m))
  if (m == 0) then
    call cutest_usetup(status, description, messages, buffer, n, x, x_lower, x_upper)
  else
    call cutest_csetup(status, description, messages, buffer, n, m, x, x_lower, x_upper, &
                       y, c_lower, c_upper, is_equation, is_linear, 0, 0, 0)
  end if
  if (status /= 0) error stop 'CUTEst could not set the problem up'
  if (mode == 'start') then
    call gradient(x(:, 0))
    stop
  end if

  nnzj = 0
  if (m == 0) then
    call cutest_udimsh(status, nnzh)
  else
    call cutest_cdimsh(status, nnzh)
    call cutest_cdimsj(status, nnzj)
  end if
  allocate (jacobian(nnzj), j_row(nnzj), j_col(nnzj), hessian(nnzh), h_row(nnzh), h_col(nnzh))
  open (newunit=unit, file='inputs.bin', access='stream', status='old')
  read (unit) x, y, v
  close (unit)

  if (mode == 'check') then
    call write_results()
  else
    write (*, *) (seconds_per_call(work), work=1, 3)
  end if

contains

  subroutine gradient(at)
    real(dp), intent(in) :: at(n)
    if (m == 0) call cutest_uofg(status, n, at, f, g, .true.)
    if (m > 0) call cutest_cofg(status, n, at, f, g, .true.)
  end subroutine

  subroutine evaluate(which, at)
    integer, intent(in) :: which
    real(dp), intent(in) :: at(n)
    select case (which)
    case (1)
      call gradient(at)
      if (m > 0) call cutest_ccfsg(status, n, m, at, c, used, nnzj, jacobian, j_col, j_row, .true.)
    case (2)
      if (m == 0) call cutest_uhprod(status, n, .false., at, v, product)
      if (m > 0) call cutest_chprod(status, n, m, .false., at, y, v, product)
    case (3)
      if (m == 0) call cutest_ush(status, n, at, used, nnzh, hessian, h_row, h_col)
      if (m > 0) call cutest_csh(status, n, m, at, y, used, nnzh, hessian, h_row, h_col)
    end select
    if (status /= 0) error stop 'a CUTEst evaluation failed'
  end subroutine

  subroutine write_results()
    jv = 0
    hv = 0
    used = 0
    call evaluate(1, x(:, 0))
    do k = 1, used
      jv(j_row(k)) = jv(j_row(k)) + jacobian(k) * v(j_col(k))
    end do
    call evaluate(2, x(:, 0))
    call evaluate(3, x(:, 0))
    do k = 1, used
      hv(h_row(k)) = hv(h_row(k)) + hessian(k) * v(h_col(k))
      if (h_row(k) /= h_col(k)) hv(h_col(k)) = hv(h_col(k)) + hessian(k) * v(h_row(k))
    end do
    open (newunit=unit, file='results.bin', access='stream', status='replace')
    write (unit) f, g, c, jv, product, hv
    close (unit)
  end subroutine

  ! The same method as timing.ts.
  real(dp) function seconds_per_call(which)
    integer, intent(in) :: which
    integer :: calls, batches
    real(dp) :: seconds, spent
    calls = 1
    do while (minval([(seconds_for(which, calls), batches=1, 2)]) < 0.001_dp)
      calls = 2 * calls
    end do
    seconds_per_call = huge(1.0_dp)
    batches = 0
    spent = 0
    do while (batches < 7 .or. spent < 0.15_dp)
      seconds = seconds_for(which, calls)
      seconds_per_call = min(seconds_per_call, seconds / calls)
      spent = spent + seconds
      batches = batches + 1
    end do
  end function

  real(dp) function seconds_for(which, calls)
    integer, intent(in) :: which, calls
    integer, save :: turn = 0
    integer(8) :: started, ended, rate
    integer :: done
    call system_clock(started, rate)
    do done = 1, calls
      turn = 1 - turn
      call evaluate(which, x(:, turn))
    end do
    call system_clock(ended)
    seconds_for = real(ended - started, dp) / rate
  end function
end program
