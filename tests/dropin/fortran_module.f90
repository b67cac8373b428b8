! Calls every interface of the module in double precision, and one in each other precision.
program fortran_module
  use ordlu
  implicit none

  integer, parameter :: wide = c_int64_t
  integer(ordlu_int), parameter :: one = 1, two = 2, three = 3, four = 4
  real(c_double), parameter :: regular(3, 3) = reshape([1, 4, 8, 2, 10, 22, 3, 17, 43], [3, 3])
  real(c_double), parameter :: packed(3, 3) = reshape([1, 4, 8, 2, 2, 3, 3, 5, 4], [3, 3])
  ! Its second column is twice its first, and its third row the sum of the others.
  real(c_double), parameter :: singular(3, 3) = reshape([1, 2, 3, 2, 4, 6, 1, 3, 4], [3, 3])
  ! The bands of three springs: with a fourth to a wall, and free. The corners hold 9.
  real(c_double), parameter :: fixed_bar(3, 4) = &
    reshape([9, 1, -1, -1, 2, -1, -1, 2, -1, -1, 2, 9], [3, 4])
  real(c_double), parameter :: free_bar(3, 4) = &
    reshape([9, 1, -1, -1, 2, -1, -1, 2, -1, -1, 1, 9], [3, 4])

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
  call two_sided()
  call determinants()
  call save_and_load()
  call lapack_style_band()
  call singular_band()
  call solve_band_in_one_call()
  call band_batch()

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

  subroutine two_sided()
    real(c_double) :: lu(3, 3), l(3, 2), u(2, 3)
    type(ordlu_options) :: options
    type(c_ptr) :: f
    integer(c_int) :: status

    options = ORDLU_OPTIONS_INIT
    options%form = ORDLU_FORM_TWO_SIDED
    lu = singular
    status = ordlu_dfactor(ORDLU_COL_MAJOR, 3_wide, 3_wide, lu, 3_wide, options, f)
    call expect(status == ORDLU_OK, 'the two-sided form')
    call expect(ordlu_rank(f) == 2, 'its rank')
    status = ordlu_dunpack(f, lu, 3_wide, l, 3_wide, u, 2_wide)
    call expect(status == ORDLU_OK .and. all(abs(matmul(l, u) - singular) < 1d-14), 'its factors')
    call ordlu_free(f)
  end subroutine

  subroutine determinants()
    real(c_double) :: lu(3, 3), signs(3), logarithms(3), logarithm
    complex(c_float_complex) :: c(3, 3), phase
    type(c_ptr) :: f
    integer(c_int) :: status

    lu = -regular
    status = ordlu_dfactor(ORDLU_COL_MAJOR, 3_wide, 3_wide, lu, 3_wide, result=f)
    status = ordlu_dlog_minors(f, lu, 3_wide, signs, logarithms)
    call expect(status == ORDLU_OK .and. all(signs == [-1, 1, -1]) .and. &
                all(abs(exp(logarithms) - [1, 2, 8]) < 1d-14), 'dlog_minors')
    call ordlu_free(f)

    c = real(regular) * (0, 1)
    status = ordlu_cfactor(ORDLU_COL_MAJOR, 3_wide, 3_wide, c, 3_wide, result=f)
    status = ordlu_clog_determinant(f, c, 3_wide, phase, logarithm)
    call expect(status == ORDLU_OK .and. phase == (0, -1) .and. abs(logarithm - log(8d0)) < 1d-14, &
                'clog_determinant')
    call ordlu_free(f)
  end subroutine

  subroutine save_and_load()
    real(c_double) :: lu(3, 3), x(3)
    integer(c_int8_t), allocatable :: bytes(:)
    integer(c_size_t) :: length
    type(c_ptr) :: f
    integer(c_int) :: status

    f = factor_singular(lu)
    length = ordlu_save(f, room=0_c_size_t)
    allocate(bytes(length))
    call expect(ordlu_save(f, bytes, length) == length, 'save')
    call ordlu_free(f)
    call expect(ordlu_load(bytes, length - 1, f) == ORDLU_ERROR_ARGUMENT, 'bytes cut short')
    call expect(ordlu_load(bytes, length, f) == ORDLU_OK, 'load')
    status = ordlu_dnull_space(f, lu, 3_wide, ORDLU_NO_TRANSPOSE, x, 3_wide)
    call expect(status == ORDLU_OK .and. all(x == [-2, 1, 0]), 'a loaded result')
    call ordlu_free(f)
  end subroutine

  subroutine lapack_style_band()
    real(c_double) :: ab(3, 4), tall(4, 4), b(4)
    integer(ordlu_int) :: ipiv(4), info
    external :: dgbtrs

    ab = fixed_bar
    call expect(ordlu_dgbtrfnp(ORDLU_COL_MAJOR, four, four, one, one, ab, three) == 0, 'dgbtrfnp')
    b = [1, 0, 0, 0]
    info = ordlu_dgbtrsnp(ORDLU_COL_MAJOR, ORDLU_NO_TRANSPOSE, four, one, one, one, ab, three, &
                          b, four)
    call expect(info == 0 .and. all(b == [4, 3, 2, 1]), 'dgbtrsnp')

    tall = 9
    tall(2:, :) = fixed_bar
    call expect(ordlu_dgbtrf(ORDLU_COL_MAJOR, four, four, one, one, tall, four, ipiv) == 0, 'dgbtrf')
    b = [1, 0, 0, 0]
    call dgbtrs('N', four, one, one, one, tall, four, ipiv, b, four, info)
    call expect(info == 0 .and. all(b == [4, 3, 2, 1]), 'dgbtrs')
  end subroutine

  subroutine singular_band()
    real(c_double) :: ab(3, 4), values(6)
    integer(wide) :: starts(4), indices(6)
    type(c_ptr) :: f
    integer(c_int) :: status

    ab = free_bar
    status = ordlu_dfactor_band(ORDLU_COL_MAJOR, 4_wide, 4_wide, 1_wide, 1_wide, ab, 3_wide, &
                                result=f)
    call expect(status == ORDLU_OK, 'dfactor_band')
    call expect(ordlu_rank(f) == 3, 'the rank of a free bar')
    status = ordlu_dunpack_band(f, ab, 3_wide, .false._c_bool, starts)
    call expect(status == ORDLU_OK .and. all(starts == [0, 2, 4, 6]), 'the size of a sparse L')
    status = ordlu_dunpack_band(f, ab, 3_wide, .true._c_bool, starts, indices, values)
    call expect(status == ORDLU_OK .and. all(indices == [0, 1, 1, 2, 2, 3]) .and. &
                all(values == [1, -1, 1, -1, 1, -1]), 'dunpack_band')
    call ordlu_free(f)
  end subroutine

  subroutine solve_band_in_one_call()
    real(c_double) :: b(4), x(4)
    type(ordlu_solve_report) :: report
    integer(c_int) :: status

    report = ORDLU_SOLVE_REPORT_INIT
    report%forward_error = -1
    b = [1, 0, 0, 0]
    status = ordlu_dlinsolve_band(ORDLU_COL_MAJOR, 4_wide, 4_wide, 1_wide, 1_wide, 1_wide, &
                                  fixed_bar, 3_wide, b, 4_wide, x, 4_wide, report=report)
    call expect(status == ORDLU_OK .and. all(x == [4, 3, 2, 1]), 'dlinsolve_band')
    call expect(report%forward_error >= 0 .and. report%forward_error < 1d-14, 'the forward error')
    status = ordlu_dlinsolve_band(ORDLU_COL_MAJOR, 4_wide, 4_wide, 1_wide, 1_wide, 1_wide, &
                                  free_bar, 3_wide, b, 4_wide, x, 4_wide, report=report)
    call expect(status == ORDLU_INCONSISTENT .and. report%rank == 3, 'a free bar under a load')
  end subroutine

  subroutine band_batch()
    integer(wide), parameter :: count = 11, n = 4, free = 5
    real(c_double) :: ab(count, 3, n), b(count, n)
    integer(ordlu_int) :: info(count)
    integer(c_int) :: status
    integer :: k

    do k = 1, count
      ab(k, :, :) = merge(free_bar, fixed_bar, k == free)
      b(k, :) = k * [1, 0, 0, -1]
    end do
    status = ordlu_dgbsvnp_batch(n, 1_wide, 1_wide, count, ab, ordlu_strides(count, 3 * count, 1), &
                                 b, ordlu_strides(count, 0, 1), 1d-12, info)
    call expect(status == ORDLU_OK .and. info(free) == n .and. sum(abs(info)) == n, 'dgbsvnp_batch')
    do k = 1, count
      call expect(all(b(k, :) == k * [3, 2, 1, 0]), 'a band in the batch')
    end do
  end subroutine
end program
