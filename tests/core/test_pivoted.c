/* The pivoted form, against planted columns. */
#include "verify.h"

/* Reads the packed layout as ordlu.h describes it. */
static void assert_factors(const problem *p, outcome result) {
    const int64_t m = p->a.rows, n = p->a.cols, rank = p->rank;
    const ordlu_pivot *pivots = ordlu_pivots(result.factors);
    const int64_t *chosen = ordlu_independent_rows(result.factors);
    const matrix l = new_matrix(ORDLU_COL_MAJOR, m, rank, 0);
    const matrix u = new_matrix(ORDLU_COL_MAJOR, rank, n, 0);
    for (int64_t position = 0, other = 0, passed = 0; position < m; position++) {
        for (; position >= rank && passed < rank && chosen[passed] == other; other++)
            passed++;
        const int64_t row = position < rank ? pivots[position].row : other++;
        for (int64_t j = 0; j < n; j++) {
            const scalar entry = *at(result.packed, position, j);
            if (j < min64(position, rank)) {
                assert_at_most(magnitude(entry), IS_COMPLEX ? 1.415 : 1);
                *at(l, row, j) = entry;
            } else if (position < rank && j >= pivots[position].column) {
                *at(u, position, j) = entry;
            } else {
                assert_true(entry == 0);
            }
        }
        if (position < rank)
            *at(l, row, position) = 1;
    }
    assert_at_most(product_distance(l, u, p->a), 200 * UNIT_ROUNDOFF);
    free_matrix(l);
    free_matrix(u);
}

static void shuffle_rows(generator *random, matrix a) {
    for (int64_t i = a.rows - 1; i > 0; i--) {
        const int64_t other = random_between(random, 0, i);
        for (int64_t j = 0; j < a.cols; j++) {
            const scalar kept = *at(a, i, j);
            *at(a, i, j) = *at(a, other, j);
            *at(a, other, j) = kept;
        }
    }
}

static void assert_columns(const problem *p, const ordlu_factors *factors) {
    assert_int_equal(ordlu_rank(factors), p->rank);
    assert_int_equal(ordlu_slots(factors), p->rank);
    for (int64_t t = 0; t < p->rank; t++) {
        int64_t earlier = 0;
        for (int64_t other = 0; other < p->rank; other++)
            earlier += p->pivots[other].column < p->pivots[t].column;
        assert_int_equal(ordlu_independent_columns(factors)[earlier], p->pivots[t].column);
        assert_int_equal(ordlu_pivots(factors)[earlier].column, p->pivots[t].column);
    }
}

ENGINE_TEST(pivoted_finds_the_columns_whatever_the_order_of_the_rows) {
    const ordlu_zero tests[] = {ORDLU_ZERO_AUTO, ORDLU_ZERO_RELATIVE, ORDLU_ZERO_THRESHOLD,
                                ORDLU_ZERO_EXACT};
    for (int trial = 0; trial < 300; trial++) {
        const ordlu_zero zero = tests[trial % 4];
        const int64_t most = trial % 30 < 2 ? 300 : 40;
        const int64_t m = random_between(random, 1, most), n = random_between(random, 1, most);
        const problem p =
            random_problem(random, m, n, random_between(random, 0, min64(m, n)), PIVOTS_ANYWHERE,
                           zero == ORDLU_ZERO_EXACT ? ENTRIES_INTEGER : ENTRIES_ROUNDED);
        shuffle_rows(random, p.a);
        use_random_settings(random, max64(m, n));
        const outcome result = run_factor(p.a, options_for(ORDLU_FORM_PIVOTED, zero));
        assert_int_equal(result.status, ORDLU_OK);
        assert_columns(&p, result.factors);
        assert_true(ordlu_certain(result.factors));
        assert_factors(&p, result);
        const outcome analyzed = run_analyze(p.a, options_for(ORDLU_FORM_PIVOTED, zero));
        assert_int_equal(ordlu_rank(analyzed.factors), p.rank);
        for (int64_t t = 0; t < p.rank; t++)
            assert_int_equal(ordlu_pivots(analyzed.factors)[t].row,
                             ordlu_pivots(result.factors)[t].row);
        free_outcome(analyzed);
        free_outcome(result);
        free_problem(p);
    }
}

ENGINE_TEST(pivoted_exists_where_no_other_form_does) {
    const matrix a = matrix_of(2, 2, (const double[]){0, 1, 1, 0});
    const outcome pivoted = run_factor(a, options_for(ORDLU_FORM_PIVOTED, ORDLU_ZERO_STRICT));
    const outcome general = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_STRICT));
    assert_int_equal(pivoted.status, ORDLU_OK);
    assert_true(ordlu_exists(pivoted.factors, ORDLU_FORM_PIVOTED));
    assert_true(ordlu_exists(general.factors, ORDLU_FORM_PIVOTED));
    assert_int_equal(ordlu_pivots(pivoted.factors)[0].row, 1);
    FOR_EACH_FORM(form) {
        assert_false(ordlu_exists(pivoted.factors, form));
        assert_null(ordlu_find_witness(pivoted.factors, form));
    }
    free_outcome(pivoted);
    free_outcome(general);
    free_matrix(a);
}

/* Wilkinson's matrix doubles its last column at each step. */
ENGINE_TEST(pivoted_reports_its_growth_and_its_overflow) {
    for (int overflows = 0; overflows < 2; overflows++) {
        const int64_t n = 30;
        const matrix a = identity_times(n, n, 1);
        for (int64_t i = 0; i < n; i++) {
            for (int64_t j = 0; j < i; j++)
                *at(a, i, j) = -1;
            *at(a, i, n - 1) = overflows ? REAL_MAX / 1024 : 1;
        }
        FOR_EACH_PATH(8, 8, 8) {
            const outcome result = run_factor(a, options_for(ORDLU_FORM_PIVOTED, ORDLU_ZERO_AUTO));
            if (overflows)
                assert_error(result, ORDLU_ERROR_OVERFLOW);
            else
                assert_true(ordlu_growth(result.factors) == 0x1p29);
            free_outcome(result);
        }
        free_matrix(a);
    }
}
