! Calls every interface of the module in double precision, and one in each other precision.
program fortran_module
  use ordlu
  implicit none

  integer, parameter :: wide = c_int64_t
  integer(ordlu_int), parameter :: one = 1, two = 2, three = 3
  real(c_double), parameter :: regular(3, 3) = reshape([1, 4, 8, 2, 10, 22, 3, 17, 43], [3, 3])
  real(c_double), parameter :: packed(3, 3) = reshape([1, 4, 8, 2, 2, 3, 3, 5, 4], [3, 3])
  ! Its second column is twice its first, and its third row the sum of the others.
  real(c_double), parameter :: singular(3, 3) = reshape([1, 2, 3, 2, 4, 6, 1, 3, 4], [3, 3])

  call lapack_style()
  call other_precisions()
  call factor_and_query()
  call use_factors()
  call refusal()
  call options_and_errors()
  call pivoted_with_tolerance()
  call solve_in_one_call()
  call markov_chain()
  call static_pivots()
  call symmetric()
  call batch()

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  subroutine lapack_style()
    real(c_double) :: a(3, 3), b(3)
    integer(ordlu_int) :: ipiv(3), info
    external :: dgetrs

    a = regular
    info = ordlu_dgetrf(ORDLU_COL_MAJOR, three, three, a, three, ipiv)
    call expect(info == 0 .and. all(a == packed) .and. all(ipiv == [1, 2, 3]), 'dgetrf')
    b = matmul(regular, [1, 2, 3])
    call dgetrs('N', three, one, a, three, ipiv, b, three, info)
    call expect(info == 0 .and. all(b == [1, 2, 3]), 'dgetrs')

    a = regular
    info = ordlu_dgetrfnpi(ORDLU_COL_MAJOR, three, three, one, a, three)
    call expect(info == 0 .and. all(a(2:, 2:) == reshape([2, 6, 5, 19], [2, 2])), 'dgetrfnpi')

    a = singular
    call expect(ordlu_dgetrfnp(ORDLU_COL_MAJOR, three, three, a, two) == -5, 'a bad lda')
    call expect(ordlu_dgetrfnp(ORDLU_COL_MAJOR, three, three, a, three) == 2, 'a zero pivot')
  end subroutine

  subroutine other_precisions()
    real(c_float) :: s(3, 3)
    complex(c_float_complex) :: c(3, 3)
    complex(c_double_complex) :: z(3, 3)
    integer(ordlu_int) :: info

    s = real(regular)
    info = ordlu_sgetrfnp(ORDLU_COL_MAJOR, three, three, s, three)
    call expect(info == 0 .and. all(s == packed), 'sgetrfnp')
    c = real(regular) * (0, 1)
    info = ordlu_cgetrfnp(ORDLU_COL_MAJOR, three, three, c, three)
    call expect(info == 0 .and. c(3, 2) == 3 .and. c(3, 3) == (0, 4), 'cgetrfnp')
    z = regular * (0, 1)
    info = ordlu_zgetrfnp(ORDLU_COL_MAJOR, three, three, z, three)
    call expect(info == 0 .and. z(3, 2) == 3 .and. z(3, 3) == (0, 4), 'zgetrfnp')
  end subroutine

  function factor_singular(lu) result(factors)
    real(c_double), intent(out) :: lu(3, 3)
    type(c_ptr) :: factors
    lu = singular
    call expect(ordlu_dfactor(ORDLU_COL_MAJOR, 3_wide, 3_wide, lu, 3_wide, result=factors) &
                == ORDLU_OK, 'dfactor')
  end function

  subroutine factor_and_query()
    real(c_double) :: lu(3, 3)
    type(c_ptr) :: factors
    type(ordlu_pivot), pointer :: pivots(:)
    integer(wide), pointer :: rows(:), columns(:)

    factors = factor_singular(lu)
    call expect(ordlu_rank(factors) == 2, 'rank')
    call expect(ordlu_slots(factors) == 2, 'slots')
    call expect(logical(ordlu_certain(factors)), 'certain')
    call expect(ordlu_growth(factors) == 1, 'growth')
    call expect(logical(ordlu_exists(factors, ORDLU_FORM_UNIT_LOWER)), 'unit-lower exists')
    call expect(logical(.not. ordlu_exists(factors, ORDLU_FORM_UNIT_UPPER)), 'no unit-upper')
    call c_f_pointer(ordlu_pivots(factors), pivots, [2])
    call expect(all(pivots%row == [0, 1]) .and. all(pivots%column == [0, 2]), 'pivots')
    call c_f_pointer(ordlu_independent_rows(factors), rows, [2])
    call c_f_pointer(ordlu_independent_columns(factors), columns, [2])
    call expect(all(rows == [0, 1]) .and. all(columns == [0, 2]), 'independent indices')
    call ordlu_free(factors)
  end subroutine

  subroutine use_factors()
    real(c_double) :: lu(3, 3), l(3, 2), u(2, 3), b(3), x(3), error
    type(c_ptr) :: f
    integer(c_int) :: status

    f = factor_singular(lu)
    status = ordlu_dunpack(f, lu, 3_wide, l=l, ldl=3_wide, ldu=1_wide)
    call expect(status == ORDLU_OK, 'dunpack of L')
    status = ordlu_dunpack(f, lu, 3_wide, ldl=1_wide, u=u, ldu=2_wide)
    call expect(status == ORDLU_OK .and. all(matmul(l, u) == singular), 'dunpack of U')
    status = ordlu_dresidual(f, lu, 3_wide, singular, 3_wide, error)
    call expect(status == ORDLU_OK .and. error == 0, 'dresidual')

    b = matmul(singular, [1, 0, 2])
    status = ordlu_dsolve(f, lu, 3_wide, ORDLU_NO_TRANSPOSE, 1_wide, b, 3_wide, x, 3_wide)
    call expect(status == ORDLU_OK .and. all(x == [1, 0, 2]), 'dsolve')
    x(1) = 1.5
    status = ordlu_drefine(f, lu, 3_wide, singular, 3_wide, ORDLU_NO_TRANSPOSE, 1_wide, &
                           b, 3_wide, x, 3_wide, error)
    call expect(status == ORDLU_OK .and. all(x == [1, 0, 2]) .and. error == 0, 'drefine')
    b(3) = 0
    status = ordlu_dsolve(f, lu, 3_wide, ORDLU_NO_TRANSPOSE, 1_wide, b, 3_wide, x, 3_wide)
    call expect(status == ORDLU_INCONSISTENT, 'an inconsistent system')

    status = ordlu_dnull_space(f, lu, 3_wide, ORDLU_TRANSPOSE, x, 3_wide)
    call expect(status == ORDLU_OK .and. all(x == [-1, -1, 1]), 'dnull_space')
    call ordlu_free(f)
  end subroutine

  subroutine refusal()
    real(c_double), parameter :: exchange(2, 2) = reshape([0, 1, 1, 0], [2, 2])
    type(c_ptr) :: factors
    type(ordlu_witness), pointer :: why

    call expect(ordlu_danalyze(ORDLU_COL_MAJOR, 2_wide, 2_wide, exchange, 2_wide, result=factors) &
                == ORDLU_NO_LU, 'danalyze')
    call c_f_pointer(ordlu_find_witness(factors, ORDLU_FORM_GENERAL), why)
    call expect(all([why%k, why%nullity_leading, why%nullity_columns, why%nullity_rows] &
                    == [1, 1, 0, 0]), 'witness')
    call ordlu_free(factors)
  end subroutine

  subroutine options_and_errors()
    real(c_double) :: a(2, 2)
    type(ordlu_options) :: options
    type(c_ptr) :: factors
    type(ordlu_error), pointer :: error
    character(kind=c_char), pointer :: version(:)
    integer(c_int) :: status

    options = ORDLU_OPTIONS_INIT
    options%form = ORDLU_FORM_UNIT_UPPER
    options%zero = ORDLU_ZERO_THRESHOLD
    options%threshold = 0.5
    a = reshape([1.0, 0.0, 0.0, 0.25], [2, 2])
    status = ordlu_dfactor(ORDLU_COL_MAJOR, 2_wide, 2_wide, a, 2_wide, options, factors)
    call expect(status == ORDLU_OK, 'options')
    call expect(ordlu_rank(factors) == 1, 'the threshold')
    call expect(ordlu_slots(factors) == 2, 'the form')
    call ordlu_free(factors)

    a(2, 1) = transfer(-1_wide, a(2, 1)) ! a NaN
    status = ordlu_dfactor(ORDLU_COL_MAJOR, 2_wide, 2_wide, a, 2_wide, options, factors)
    call c_f_pointer(ordlu_last_error(), error)
    call expect(status == ORDLU_ERROR_NOT_FINITE .and. error%status == status, 'NaN')
    call expect(error%row == 1 .and. error%column == 0, 'the place of the NaN')

    call c_f_pointer(ordlu_version(), version, [5])
    call expect(any(version == '.'), 'version')
  end subroutine

  subroutine pivoted_with_tolerance()
    real(c_double) :: a(2, 2)
    type(ordlu_options) :: options
    type(c_ptr) :: factors
    type(ordlu_pivot), pointer :: pivot

    options = ORDLU_OPTIONS_INIT
    options%form = ORDLU_FORM_PIVOTED
    options%zero = ORDLU_ZERO_RELATIVE
    options%threshold = 0.125
    a = reshape([0.0, 1.0, 0.25, 4.0], [2, 2])
    call expect(ordlu_dfactor(ORDLU_COL_MAJOR, 2_wide, 2_wide, a, 2_wide, options, factors) &
                == ORDLU_OK, 'the pivoted form')
    call expect(ordlu_rank(factors) == 1, 'the tolerance')
    call expect(ordlu_dropped(factors) == 0.0625, 'dropped')
    call c_f_pointer(ordlu_pivots(factors), pivot)
    call expect(pivot%row == 1 .and. pivot%column == 0, 'the chosen row')
    call ordlu_free(factors)
  end subroutine

  subroutine solve_in_one_call()
    real(c_double) :: b(3), x(3)
    integer(wide), target :: columns(3)
    type(ordlu_solve_report) :: report
    integer(c_int) :: status

    report = ORDLU_SOLVE_REPORT_INIT
    report%independent_columns = c_loc(columns)
    b = matmul(singular, [1, 0, 2])
    status = ordlu_dlinsolve(ORDLU_COL_MAJOR, 3_wide, 3_wide, 1_wide, singular, 3_wide, &
                             b, 3_wide, x, 3_wide, report=report)
    call expect(status == ORDLU_OK .and. all(abs(x - [1, 0, 2]) < 1d-14), 'dlinsolve')
    call expect(report%rank == 2 .and. all(columns(:2) == [0, 2]), 'its rank')
    call expect(report%certain .and. report%backward_error < 1d-15 .and. report%condition >= 1, &
                'its accuracy')
    b(3) = 0
    status = ordlu_dlinsolve(ORDLU_COL_MAJOR, 3_wide, 3_wide, 1_wide, singular, 3_wide, &
                             b, 3_wide, x, 3_wide, report=report)
    call expect(status == ORDLU_INCONSISTENT .and. report%way == ORDLU_WAY_PIVOTED .and. &
                report%equation >= 0 .and. report%right_hand_side == 0, 'its refusal')
  end subroutine

  subroutine markov_chain()
    ! State 1 drains into the other two.
    real(c_double), parameter :: rates(3, 3) = reshape([0, 0, 0, 1, 0, 3, 0, 1, 0], [3, 3])
    real(c_double) :: probabilities(3)
    real(c_float) :: single(3)
    integer(wide) :: classes(3)
    integer(c_int) :: status

    status = ordlu_dstationary(ORDLU_COL_MAJOR, 3_wide, rates, 3_wide, probabilities, classes)
    call expect(status == ORDLU_OK .and. all(abs(probabilities - [0.0, 0.75, 0.25]) < 1d-15) &
                .and. all(classes == [-1, 0, 0]), 'dstationary')
    status = ordlu_sstationary(ORDLU_COL_MAJOR, 3_wide, real(rates), 3_wide, single)
    call expect(status == ORDLU_OK .and. all(abs(single - probabilities) < 1e-6), 'sstationary')
  end subroutine

  subroutine static_pivots()
    real(c_double) :: a(2, 2), added(2)
    complex(c_float_complex) :: c(2, 2), c_added(2)
    integer(ordlu_int) :: info

    a = reshape([0, 1, 1, 0], [2, 2])
    c = real(a)
    info = ordlu_dgetrfnpi_static(ORDLU_COL_MAJOR, two, two, two, a, two, 0.25d0, added)
    call expect(info == 0 .and. all(added == [0.25, 0.0]) .and. a(2, 2) == -4, 'dgetrfnpi_static')
    info = ordlu_cgetrfnpi_static(ORDLU_COL_MAJOR, two, two, two, c, two, 0.25, c_added)
    call expect(info == 0 .and. all(c_added == added) .and. all(c == a), 'cgetrfnpi_static')
  end subroutine

  subroutine symmetric()
    real(c_double) :: a(3, 3)
    type(ordlu_inertia) :: inertia
    integer(ordlu_int) :: ipiv(3), info

    a = reshape([1, 2, 0, 9, 3, 0, 9, 9, 5], [3, 3])
    info = ordlu_dldl(ORDLU_COL_MAJOR, three, a, three, ipiv, inertia)
    call expect(info == 0 .and. all(a == reshape([1, 2, 0, 9, -1, 0, 9, 9, 5], [3, 3])), 'dldl')
    call expect(all([inertia%positive, inertia%negative, inertia%zero] == [2, 1, 0]) .and. &
                all(ipiv == [1, 2, 3]), 'inertia')
  end subroutine

  subroutine batch()
    integer(wide), parameter :: count = 19, n = 3, bad = 7
    type(ordlu_strides), parameter :: strides = ordlu_strides(count, count * n, 1)
    real(c_double) :: a(count, n, n), b(count, n), stacked(n, n, count), product(n, n)
    integer(ordlu_int) :: info(count)
    integer(c_int) :: status
    integer :: k, i

    do k = 1, count
      a(k, :, :) = k * regular
      stacked(:, :, k) = regular
      b(k, :) = matmul(a(k, :, :), [1, 2, k])
    end do
    a(bad, 1, 1) = 0

    status = ordlu_dgetrfnp_batch(n, count, stacked, ordlu_strides(1, n, n * n), info)
    call expect(status == ORDLU_OK .and. all(stacked(:, :, count) == packed), 'a(n, n, count)')
    status = ordlu_dgetrfnp_batch(n, count, a, strides, info)
    call expect(status == ORDLU_OK .and. info(bad) == n + 1 .and. sum(abs(info)) == info(bad), &
                'dgetrfnp_batch')
    status = ordlu_dgetrsnp_batch(ORDLU_NO_TRANSPOSE, n, 1_wide, count, a, strides, b, strides, &
                                  info)
    call expect(status == ORDLU_OK .and. info(bad) == 1, 'dgetrsnp_batch')
    status = ordlu_dgetrinp_batch(n, count, a, strides, info)
    call expect(status == ORDLU_OK .and. info(bad) == 1, 'dgetrinp_batch')

    do k = 1, count
      if (k == bad) cycle
      call expect(all(abs(b(k, :) - [1, 2, k]) < 1d-11), 'a solution in the batch')
      product = matmul(a(k, :, :), k * regular)
      do i = 1, n
        product(i, i) = product(i, i) - 1
      end do
      call expect(all(abs(product) < 1d-12), 'an inverse in the batch')
    end do
  end subroutine
end program
