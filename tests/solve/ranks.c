/* Matrices whose rank the columns in order hide, or which are only near a singular one. */
#include "fixture.h"

/* b = A x must be fitted closely, at this rank. Frees `a`. */
static void check_fit(generator *random, matrix a, int64_t rank) {
    const matrix b = image_of_random(random, a, 2);
    for (int layout = ORDLU_ROW_MAJOR; layout <= ORDLU_COL_MAJOR; layout++) {
        const outcome out = linsolve(layout, a, b, NULL);
        assert_int_equal(out.status, ORDLU_OK);
        assert_int_equal(out.report.rank, rank);
        const matrix fit = product(a, out.x);
        assert_at_most(relative_distance(fit, b), IS_DOUBLE ? 1e-10 : 1e-3);
        free_matrix(fit);
        free_matrix(out.x);

        const factored f =
            factor_as(clone_matrix(a, layout, 0), layout, ORDLU_FORM_TWO_SIDED, ORDLU_ZERO_AUTO);
        assert_int_equal(ordlu_rank(f.factors), rank);
        assert_at_most(residual_against(f, f.a), 50 * UNIT_ROUNDOFF);
        const matrix basis = null_space(f, ORDLU_NO_TRANSPOSE), zero = product(a, basis);
        assert_at_most(frobenius_norm(basis), 30 * sqrt((double)basis.cols));
        assert_at_most(frobenius_norm(zero), 100 * UNIT_ROUNDOFF * frobenius_norm(a));
        free_matrix(zero);
        free_matrix(basis);
        free_factored(f);
    }
    free_matrix(a);
    free_matrix(b);
}

TEST(wide_matrices_whose_first_columns_are_almost_equal) {
    generator random = {50};
    const matrix kernel = new_matrix(ORDLU_COL_MAJOR, 8, 100, 0);
    const matrix moments = new_matrix(ORDLU_COL_MAJOR, 16, 100, 0);
    for (int64_t j = 0; j < 100; j++)
        for (int64_t i = 0; i < 16; i++) {
            const double t = (double)j / 99;
            *at(moments, i, j) = (real)cos((double)i * acos(2 * t - 1));
            if (i < 8)
                *at(kernel, i, j) = (real)exp(-50 * pow((double)i / 7 - t, 2));
        }
    check_fit(&random, kernel, 8);
    check_fit(&random, clone_matrix(row_range(moments, 0, 10), ORDLU_COL_MAJOR, 0), 10);
    check_fit(&random, moments, 16);
}

TEST(queues_have_one_null_vector) {
    generator random = {51};
    for (int64_t n = 16; n < 200; n *= 3)
        check_fit(&random, queue(n, 0.75), n - 1);
    const int64_t side = 7;
    const matrix one = queue(side, 32), two = new_matrix(ORDLU_COL_MAJOR, 49, 49, 0);
    for (int64_t i = 0; i < two.rows; i++)
        for (int64_t k = 0; k < side; k++) {
            *at(two, i, i / side * side + k) += *at(one, i % side, k);
            *at(two, i, k * side + i % side) += *at(one, i / side, k);
        }
    check_fit(&random, two, two.rows - 1);
    free_matrix(one);
}

TEST(the_earliest_columns_stay_where_they_serve) {
    const matrix a = matrix_of(2, 4, (double[]){1, 2, 1, 900, 1, 2, 2, -700});
    const matrix b = matrix_of(2, 1, (double[]){3, 5});
    const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
    assert_true(out.status == ORDLU_OK && out.columns[0] == 0 && out.columns[1] == 2);
    assert_true(*at(out.x, 0, 0) == 1 && *at(out.x, 2, 0) == 2);
    free_matrix(out.x);
    free_matrix(a);
    free_matrix(b);
}

TEST(a_stiff_third_of_a_bar_is_a_real_pivot) {
    generator random = {52};
    double stiffness[101];
    for (int k = 0; k <= 100; k++)
        stiffness[k] = 33 < k && k < 67 ? (IS_DOUBLE ? 1e12 : 2e3) : 1;
    const matrix a = bar(100, stiffness), b = image_of_random(&random, a, 1);
    const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
    assert_int_equal(out.status, ORDLU_OK);
    assert_int_equal(out.report.rank, 100);
    assert_at_most(out.report.forward_error, 16 * UNIT_ROUNDOFF);
    assert_at_most(0.001 / UNIT_ROUNDOFF, out.report.condition);
    free_matrix(out.x);
    free_matrix(a);
    free_matrix(b);
}

TEST(a_stiffer_third_leaves_the_rank_in_doubt) {
    double stiffness[101];
    for (int k = 0; k <= 100; k++)
        stiffness[k] = 33 <= k && k < 67 ? (IS_DOUBLE ? 1e13 : 1e4) : 1;
    const matrix a = bar(100, stiffness), b = new_matrix(ORDLU_COL_MAJOR, 100, 1, 0);
    TYPED(fill)(b, 1);
    const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
    assert_true(out.report.rank == 100 || !out.report.certain);
    assert_int_not_equal(out.status, ORDLU_INCONSISTENT);
    free_matrix(out.x);
    free_matrix(a);
    free_matrix(b);
}

/* The eigenvectors of second differences are sines. */
TEST(inverse_iteration_gets_its_eigenvector) {
    enum { N = 40, MODE = 17 };
    generator random = {53};
    double ones[N + 1];
    for (int k = 0; k <= N; k++)
        ones[k] = 1;
    const double angle = acos(-1) * MODE / (N + 1), shift = IS_DOUBLE ? 1e-13 : 5e-5;
    const matrix a = bar(N, ones), b = random_matrix(&random, N, 1),
                 sines = clone_matrix(b, ORDLU_COL_MAJOR, 0);
    for (int k = 0; k < N; k++)
        *at(a, k, k) = (real)(2 * cos(angle) - shift);
    const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
    assert_int_equal(out.status, ORDLU_OK);
    for (int k = 0; k < N; k++)
        sines.data[k] = *out.x.data * (real)(sin((k + 1) * angle) / sin(angle));
    assert_at_most(relative_distance(out.x, sines), 1e3 * shift);
    free_matrix(out.x);
    free_matrix(sines);
    free_matrix(a);
    free_matrix(b);
}

TEST(rounded_normal_equations_get_the_fit_on_the_kept_columns) {
    generator random = {54};
    const double unit = IS_DOUBLE ? 1e4 : 1e2;
    const ordlu_options options = with_zero(ORDLU_ZERO_RELATIVE, 1 / (unit * unit));
    for (int trial = 0; trial < 50; trial++) {
        const matrix data = new_matrix(ORDLU_COL_MAJOR, 100, 5, 0);
        for (int64_t i = 0; i < data.rows; i++) {
            const double v[] = {random_normal(&random), random_normal(&random),
                                random_normal(&random)};
            const double row[] = {v[0], v[1], v[2], v[0] + v[1],
                                  trial % 2 * v[2] + random_normal(&random)};
            for (int j = 0; j < 5; j++)
                *at(data, i, j) = (real)(round(row[j] * unit) / unit);
        }
        const matrix gram = product(transposed(data), data);
        const outcome out =
            linsolve(ORDLU_COL_MAJOR, block(gram, 0, 0, 4, 4), block(gram, 0, 4, 4, 1), &options);
        assert_int_equal(out.status, ORDLU_OK);
        assert_true(out.report.rank == 3 && *at(out.x, 3, 0) == 0);
        assert_at_most(backward_error_of(block(gram, 0, 0, 3, 3), row_range(out.x, 0, 3),
                                         block(gram, 0, 4, 3, 1)),
                       UNIT_ROUNDOFF);
        free_matrix(out.x);
        free_matrix(gram);
        free_matrix(data);
    }
}

TEST(a_matrix_with_no_clear_rank_fits_what_it_can_and_contradicts_nothing) {
    generator random = {55};
    for (int64_t n = 25; n <= 200; n *= 2) {
        const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0), rough = random_matrix(&random, n, 1);
        const matrix smooth = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
        for (int64_t j = 0; j < n; j++)
            for (int64_t i = 0; i < n; i++)
                smooth.data[i] += *at(a, i, j) = (real)1 / (real)(i + j + 1);
        const outcome refused = linsolve(ORDLU_COL_MAJOR, a, rough, NULL);
        assert_int_equal(refused.status, ORDLU_SINGULAR);
        const outcome unasked = linsolve(ORDLU_COL_MAJOR, a, column_range(smooth, 0, 0), NULL);
        assert_int_equal(unasked.status, ORDLU_OK);
        const outcome out = linsolve(ORDLU_COL_MAJOR, a, smooth, NULL);
        assert_int_equal(out.status, ORDLU_OK);
        assert_true(!out.report.certain && isinf(out.report.forward_error));
        const matrix fit = product(a, out.x);
        assert_at_most(relative_distance(fit, smooth), IS_DOUBLE ? 1e-10 : 2e-4);
        const matrix all[] = {fit, out.x, refused.x, unasked.x, smooth, rough, a};
        for (int k = 0; k < COUNT_OF(all); k++)
            free_matrix(all[k]);
    }
}

TEST(a_huge_x_does_not_fit_the_noise_in_a_smooth_problem) {
    const int64_t n = IS_DOUBLE ? 120 : 40;
    const matrix a = new_matrix(ORDLU_COL_MAJOR, n, n, 0), b = new_matrix(ORDLU_COL_MAJOR, n, 1, 0);
    for (double width = 0.15; width < 1; width += 0.1) {
        for (int64_t i = 0; i < n; i++) {
            b.data[i] = (real)((i % 2 ? n : -n) * (IS_DOUBLE ? 1e-5 : 2e-3));
            for (int64_t j = 0; j < n; j++)
                b.data[i] += *at(a, i, j) = (real)exp(-pow((double)(i - j) / (n - 1), 2) / width);
        }
        const outcome out = linsolve(ORDLU_COL_MAJOR, a, b, NULL);
        assert_true(out.status == ORDLU_SINGULAR || out.status == ORDLU_INCONSISTENT);
        free_matrix(out.x);
    }
    free_matrix(a);
    free_matrix(b);
}

/* Four corners of a field, in metres on a map, and the pixels that they go to. */
TEST(a_homography_from_map_coordinates_is_right_or_in_doubt) {
    const double corners[4][4] = {
        {0, 0, 12, 30}, {800, 50, 1900, 80}, {750, 900, 1750, 1040}, {30, 820, 60, 990}};
    double entries[64], pixels[8];
    for (int k = 0; k < 8; k++) {
        const double x = 4.5e5 + corners[k / 2][0], y = 5e6 + corners[k / 2][1];
        const double pixel = pixels[k] = corners[k / 2][2 + k % 2], first = k % 2 == 0,
                     second = k % 2;
        const double row[] = {first * x,  first * y, first,      second * x,
                              second * y, second,    -pixel * x, -pixel * y};
        for (int j = 0; j < 8; j++)
            entries[8 * k + j] = row[j];
    }
    const matrix a = matrix_of(8, 8, entries), b = matrix_of(8, 1, pixels);
    const outcome out = linsolve(ORDLU_ROW_MAJOR, a, b, NULL);
    assert_true(out.report.rank == 8 || !out.report.certain);
    assert_at_most(1e3, out.report.condition);
    if (out.status == ORDLU_OK) {
        const matrix fit = product(a, out.x);
        assert_at_most(relative_distance(fit, b), 1e5 * UNIT_ROUNDOFF);
        free_matrix(fit);
    }
    free_matrix(out.x);
    free_matrix(a);
    free_matrix(b);
}

int run_rank_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wide_matrices_whose_first_columns_are_almost_equal),
        cmocka_unit_test(queues_have_one_null_vector),
        cmocka_unit_test(the_earliest_columns_stay_where_they_serve),
        cmocka_unit_test(a_stiff_third_of_a_bar_is_a_real_pivot),
        cmocka_unit_test(inverse_iteration_gets_its_eigenvector),
        cmocka_unit_test(rounded_normal_equations_get_the_fit_on_the_kept_columns),
        cmocka_unit_test(a_matrix_with_no_clear_rank_fits_what_it_can_and_contradicts_nothing),
        cmocka_unit_test(a_huge_x_does_not_fit_the_noise_in_a_smooth_problem),
        cmocka_unit_test(a_homography_from_map_coordinates_is_right_or_in_doubt),
        cmocka_unit_test(a_stiffer_third_leaves_the_rank_in_doubt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
