/* The library's own tiles, strips and trials, which only larger matrices get. */
#include "verify.h"

enum { ORDER = 603, PERIOD = 50 };

typedef enum { REGULAR, DEPENDENT, ARROW, KINDS } kind;

/* In a DEPENDENT one, the last line of each PERIOD repeats an earlier one. */
static matrix large_matrix(generator *random, int64_t n, kind k, bool hermitian) {
    const matrix a = dominant_matrix(random, n, n);
    for (int64_t j = 0; j < n; j++)
        for (int64_t i = j; i < n; i++) {
            if (hermitian)
                *at(a, j, i) = i == j ? real_part(*at(a, i, j)) : conjugate(*at(a, i, j));
            if (k == ARROW && i - j > 200 && i < n - 130)
                *at(a, i, j) = *at(a, j, i) = 0;
        }
    for (int64_t j = PERIOD - 1; k == DEPENDENT && j < n; j += PERIOD) {
        TYPED(copy)(column_range(a, j - 7, j - 6), column_range(a, j, j + 1));
        TYPED(copy)(row_range(a, j - 7, j - 6), row_range(a, j, j + 1));
    }
    return a;
}

/* In single precision, auto can leave the rank of such a matrix in doubt. */
static ordlu_options options_in(ordlu_form form) {
    ordlu_options options = options_for(form, IS_DOUBLE ? ORDLU_ZERO_AUTO : ORDLU_ZERO_THRESHOLD);
    options.threshold = 0.05;
    return options;
}

static void verify_residual(matrix a, outcome result) {
    const matrix original = laid_out(a);
    double residual = NAN;
    TYPED(residual)
    (result.factors, result.packed.data, result.packed.stride, original.data, original.stride,
     &residual);
    assert_at_most(residual, 100 * UNIT_ROUNDOFF);
    free_matrix(original);
}

static void verify_same_bits(matrix a, ordlu_form form, int64_t rank, const int *threads,
                             int count) {
    const ordlu_options options = options_in(form);
    use_threads(1);
    const outcome alone = run_factor(a, options);
    assert_int_equal(alone.status, ORDLU_OK);
    assert_int_equal(ordlu_rank(alone.factors), rank);
    verify_residual(a, alone);
    for (int t = 0; t < count; t++) {
        use_threads(threads[t]);
        const outcome shared = run_factor(a, options);
        assert_true(same_bits(shared.packed, alone.packed));
        assert_int_equal(ordlu_certain(shared.factors), ordlu_certain(alone.factors));
        assert_near(ordlu_growth(shared.factors), ordlu_growth(alone.factors), 0);
        free_outcome(shared);
    }
    free_outcome(alone);
}

static void use_large_machine(int layout) {
    settings chosen = default_settings();
    chosen.layout = layout % 2 ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
    use_settings(chosen);
    ordlu_tuning.processors = 32;
}

ENGINE_TEST(many_threads_give_the_same_bits) {
    const int threads[] = {3, 16, 64};
    for (int trial = 0; trial < 2 * KINDS + 1; trial++) {
        const kind k = trial == 2 * KINDS ? DEPENDENT : (kind)(trial / 2);
        const int64_t n = ORDER + trial;
        const matrix a = large_matrix(random, n, k, trial % 2);
        use_large_machine(trial + (int)k + IS_COMPLEX);
        verify_same_bits(a, trial == 2 * KINDS ? ORDLU_FORM_PIVOTED : ORDLU_FORM_GENERAL,
                         k == DEPENDENT ? n - n / PERIOD : n, threads, COUNT_OF(threads));
        free_matrix(a);
    }
}

/* From this order on panels narrow, and there is work for all 64. */
ENGINE_TEST(many_threads_give_the_same_bits_as_panels_narrow) {
    const matrix a = large_matrix(random, 1205, REGULAR, false);
    for (int layout = 0; layout < 2 - IS_COMPLEX; layout++) {
        use_large_machine(layout + IS_DOUBLE);
        const matrix alone = laid_out(a), shared = laid_out(a);
        assert_int_equal(getrfnp(alone), 0);
        use_threads(64);
        assert_int_equal(getrfnp(shared), 0);
        assert_true(same_bits(shared, alone));
        free_matrix(alone);
        free_matrix(shared);
    }
    free_matrix(a);
}

/* A column that repeats another but for one entry far down has its pivot there. */
ENGINE_TEST(many_threads_find_a_pivot_far_below_the_top) {
    const int64_t column = 2 * PERIOD - 1, row = 11 * PERIOD - 1;
    for (int trial = 0; trial < 4; trial++) {
        const bool hermitian = trial / 2;
        const matrix a = large_matrix(random, ORDER, DEPENDENT, hermitian);
        *at(a, row, column) += ORDER;
        *at(a, column, row) += hermitian ? ORDER : 0;
        use_large_machine(trial);
        use_threads(5);
        const outcome result = run_analyze(a, options_in(ORDLU_FORM_PIVOTED));
        const outcome topmost = run_analyze(a, options_in(ORDLU_FORM_GENERAL));
        const int64_t rank = ORDER - ORDER / PERIOD + 1 + hermitian;
        assert_int_equal(ordlu_rank(result.factors), rank);
        assert_int_equal(ordlu_rank(topmost.factors), rank);
        int found = 0;
        for (int64_t t = 0; t < rank; t++) {
            const ordlu_pivot pivot = ordlu_pivots(topmost.factors)[t];
            found += pivot.row == row && pivot.column == column;
        }
        assert_int_equal(found, 1);
        free_outcome(result);
        free_outcome(topmost);
        free_matrix(a);
    }
}
