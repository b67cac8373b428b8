/* Bands that no dense matrix could hold. */
#include "band/residual.h"
#include "fixture.h"
#include "groups.h"
#include "support/allocations.h"

static void add_spring(stored_band a, int64_t i, int64_t j, real stiffness) {
    *entry_of(a, i, i) += stiffness;
    *entry_of(a, j, j) += stiffness;
    *entry_of(a, i, j) -= stiffness;
    *entry_of(a, j, i) -= stiffness;
}

static band view_of(stored_band a) {
    const band_shape s = a.shape;
    return band_view(a.array.row_major, s.m, s.n, s.kl, s.ku, a.array.data, a.array.stride);
}

/* Frees `a`. The result has 4 words a row. */
static void check_rank(stored_band a, int64_t rank, int64_t window_bytes) {
    const stored_band lu = {a.shape, clone_matrix(a.array, layout_of(a.array), 0)};
    ordlu_factors *factors = NULL;
    watch_allocations(FAIL_NO_ALLOCATION);
    assert_int_equal(factor_stored(lu, NULL, &factors), ORDLU_OK);
    assert_at_most((double)seen_allocations().peak_bytes,
                   (double)((4 + 8) * 8 * a.shape.n + window_bytes));
    assert_int_equal(ordlu_rank(factors), rank);
    assert_true(ordlu_certain(factors));
    double residual = NAN;
    assert_int_equal(TYPED(band_residual)(factors, view_of(lu), view_of(a), &residual), ORDLU_OK);
    assert_at_most(residual, 32 * UNIT_ROUNDOFF + ordlu_dropped(factors));
    ordlu_free(factors);
    free_band(lu);
    free_band(a);
}

/* Single precision cannot tell the last pivot of a longer bar from its noise. */
TEST(a_free_bar_in_three_pieces_has_three_motions) {
    generator random = {21};
    use_cuts(0, 1);
    const int64_t n = IS_DOUBLE ? 1000000 : 300;
    for (int layout = ORDLU_ROW_MAJOR; layout <= ORDLU_COL_MAJOR; layout++) {
        const stored_band a = new_band((band_shape){n, n, 1, 1}, layout, 0);
        for (int64_t k = 1; k < n; k++)
            if (k != n / 3 && k != n / 4 * 3)
                add_spring(a, k - 1, k, (real)(1.5 + random_uniform(&random) / 2));
        check_rank(a, n - 3, 1 << 18);
    }
}

/* The wide grid would take a minute under the sanitizers. */
#if defined(ORDLU_SCALAR_D) && !defined(__SANITIZE_ADDRESS__)
enum { GRID_WIDTH = 100 };
#else
enum { GRID_WIDTH = 10 };
#endif

TEST(a_neumann_grid_has_one_constant) {
    use_cuts(0, 1);
    const int64_t width = GRID_WIDTH;
    const int64_t n = width * (IS_DOUBLE ? 2000 : 10);
    const stored_band a = new_band((band_shape){n, n, width, width}, ORDLU_COL_MAJOR, 0);
    for (int64_t k = 0; k < n; k++) {
        if (k % width > 0)
            add_spring(a, k - 1, k, 1);
        if (k >= width)
            add_spring(a, k - width, k, 1);
    }
    check_rank(a, n - 1, 1 << 22);
}

/* Nothing is allocated, or done, for the lines that the band does not reach. */
TEST(rows_beyond_the_band_cost_nothing) {
    use_cuts(0, 1);
    const stored_band a = new_band((band_shape){2000000000, 3, 1, 1}, ORDLU_COL_MAJOR, 0);
    add_spring(a, 0, 1, 1);
    add_spring(a, 1, 2, 1);
    check_rank(a, 2, 1 << 18);
}

/* Each entry of A in turn is made wrong by a known amount. */
TEST(the_residual_sees_every_entry) {
    generator random = {22};
    use_cuts(0, 1);
    for (int trial = 0; trial < 40; trial++) {
        const band_shape shape = {random_between(&random, 1, 25), random_between(&random, 1, 25),
                                  random_between(&random, 0, 4), random_between(&random, 0, 4)};
        const matrix whole = integer_band(&random, shape, 0.6);
        turn_phases(whole);
        const stored_band a = band_of(whole, shape, ORDLU_ROW_MAJOR + trial % 2, 1);
        const stored_band lu = band_of(whole, shape, ORDLU_ROW_MAJOR + trial % 2, 0);
        ordlu_factors *factors = NULL;
        assert_true(factor_stored(lu, NULL, &factors) >= 0);
        for (int64_t k = 0; k < shape.m * shape.n; k++) {
            const int64_t i = k % shape.m, j = k / shape.m;
            if (!has_entry(shape, i, j))
                continue;
            *entry_of(a, i, j) = *at(whole, i, j) += 8;
            double residual = NAN;
            assert_int_equal(TYPED(band_residual)(factors, view_of(lu), view_of(a), &residual),
                             ORDLU_OK);
            assert_near(residual, 8 / frobenius_norm(whole), 1000 * UNIT_ROUNDOFF);
            *entry_of(a, i, j) = *at(whole, i, j) -= 8;
        }
        ordlu_free(factors);
        free_band(a);
        free_band(lu);
        free_matrix(whole);
    }
}

int run_large_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_free_bar_in_three_pieces_has_three_motions),
        cmocka_unit_test(a_neumann_grid_has_one_constant),
        cmocka_unit_test(rows_beyond_the_band_cost_nothing),
        cmocka_unit_test(the_residual_sees_every_entry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
