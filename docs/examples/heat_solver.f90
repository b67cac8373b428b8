! Implicit time steps of convection and diffusion on a ring. The matrix is diagonally dominant, so it
! needs no pivoting, and ordlu_dgetrf can take the place of dgetrf.
program heat_solver
  use ordlu
  implicit none
  integer, parameter :: n = 200, steps = 50
  real(c_double), parameter :: diffusion = 2, wind = 0.5d0
  real(c_double), allocatable :: a(:, :), lu(:, :)
  real(c_double) :: heat(n), before(n), checked(n)
  integer :: ipiv(n), info, i

  allocate(a(n, n), source=0d0)
  do i = 1, n
    a(i, i) = 1 + 2 * diffusion + wind
    a(i, modulo(i - 2, n) + 1) = -diffusion - wind
    a(i, modulo(i, n) + 1) = -diffusion
  end do

  lu = a
  info = ordlu_dgetrf(ORDLU_COL_MAJOR, n, n, lu, n, ipiv) ! was call dgetrf(n, n, lu, n, ipiv, info)
  if (info /= 0) error stop 'singular, or it needs pivoting'

  heat = 0
  heat(50) = 1
  do i = 1, steps
    before = heat
    call dgetrs('N', n, 1, lu, n, ipiv, heat, n, info) ! unchanged
  end do
  print '(a, f8.6, a, f8.6, a, i0)', 'total ', sum(heat), ', peak ', maxval(heat), ' at ', maxloc(heat)

  ! Where you are not sure of a matrix, ordlu_dlinsolve pivots if it must, and checks its answer.
  block
    integer(c_int64_t), parameter :: order = n, one = 1
    if (ordlu_dlinsolve(ORDLU_COL_MAJOR, order, order, one, a, order, before, order, checked, &
                        order) /= ORDLU_OK) error stop 'no solution'
  end block
  print '(a, l1)', 'the last step agrees with the checked solver: ', all(abs(heat - checked) < 1d-14)
end program
