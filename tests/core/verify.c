#include "verify.h"

ordlu_options options_for(ordlu_form form, ordlu_zero zero) {
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = form;
    options.zero = zero;
    options.threshold = IS_DOUBLE ? 1e-8 : 1e-3;
    return options;
}

outcome factor_in_place(matrix a, ordlu_options options) {
    outcome result = {.packed = a};
    result.status =
        TYPED(factor)(layout_of(a), a.rows, a.cols, a.data, a.stride, &options, &result.factors);
    return result;
}

outcome analyze_in_place(matrix a, ordlu_options options) {
    outcome result = {.packed = a};
    result.status =
        TYPED(analyze)(layout_of(a), a.rows, a.cols, a.data, a.stride, &options, &result.factors);
    return result;
}

static matrix start_case(const char *routine, matrix a, ordlu_options options) {
    latest_case = (test_case){routine, a.rows, a.cols, -1, options.form, options.zero};
    return laid_out(a);
}

outcome run_factor(matrix a, ordlu_options options) {
    return factor_in_place(start_case("factor", a, options), options);
}

outcome run_analyze(matrix a, ordlu_options options) {
    const outcome result = analyze_in_place(start_case("analyze", a, options), options);
    assert_true(same_bits(result.packed, a));
    return result;
}

void free_outcome(outcome result) {
    ordlu_free(result.factors);
    free_matrix(result.packed);
}

void assert_error(outcome result, ordlu_status status) {
    assert_int_equal(result.status, status);
    assert_null(result.factors);
    assert_int_equal(ordlu_last_error()->status, status);
    assert_true(ordlu_last_error()->message[0] != 0);
}

void assert_witness(const ordlu_factors *factors, ordlu_form form, ordlu_witness expected) {
    const ordlu_witness *witness = ordlu_find_witness(factors, form);
    assert_int_equal(ordlu_exists(factors, form), expected.k == 0);
    assert_int_equal(witness == NULL, expected.k == 0);
    if (witness)
        assert_memory_equal(witness, &expected, sizeof expected);
}

static void assert_rising_list(const int64_t *list, const bool *is_member, int64_t limit) {
    for (int64_t index = 0; index < limit; index++)
        if (is_member[index])
            assert_int_equal(*list++, index);
}

void verify_verdict(const problem *p, ordlu_form form, outcome result) {
    const int64_t m = p->a.rows, n = p->a.cols;
    const ordlu_factors *factors = result.factors;
    latest_case.rank = p->rank;
    assert_int_equal(result.status, expected_witness(p, form).k ? ORDLU_NO_LU : ORDLU_OK);
    assert_int_equal(ordlu_rank(factors), p->rank);
    assert_int_equal(ordlu_slots(factors), form == ORDLU_FORM_GENERAL ? p->rank : min64(m, n));

    bool *has_pivot = allocate(m + n, sizeof *has_pivot);
    for (int64_t t = 0; t < p->rank; t++) {
        assert_int_equal(ordlu_pivots(factors)[t].row, p->pivots[t].row);
        assert_int_equal(ordlu_pivots(factors)[t].column, p->pivots[t].column);
        has_pivot[p->pivots[t].row] = has_pivot[m + p->pivots[t].column] = true;
    }
    assert_rising_list(ordlu_independent_rows(factors), has_pivot, m);
    assert_rising_list(ordlu_independent_columns(factors), has_pivot + m, n);
    free(has_pivot);
    FOR_EACH_FORM(any) {
        assert_witness(factors, any, expected_witness(p, any));
    }
}

int64_t slot_in(ordlu_form form, const problem *p, int64_t t) {
    const int64_t slots[] = {t, p->pivots[t].row, p->pivots[t].column};
    return slots[form];
}

static matrix pack(const problem *p, ordlu_form form, matrix l, matrix u) {
    const matrix packed = new_matrix(ORDLU_COL_MAJOR, l.rows, u.cols, 0);
    for (int64_t t = 0; t < p->rank; t++) {
        const int64_t slot = slot_in(form, p, t);
        for (int64_t i = max64(slot + 1, p->pivots[t].row); i < l.rows; i++)
            *at(packed, i, slot) = *at(l, i, t);
        for (int64_t j = p->pivots[t].column; j < u.cols; j++)
            *at(packed, slot, j) = *at(u, t, j);
    }
    return packed;
}

static void assert_packed_as(matrix packed, const problem *p, ordlu_form form, matrix l, matrix u) {
    const matrix expected = pack(p, form, l, u);
    assert_true(same_values(packed, expected));
    free_matrix(expected);
}

/* Random vectors show an error anywhere in the product, at the cost of reading the factors. */
static void assert_product(matrix l, matrix u, matrix a) {
    generator random = {1};
    const matrix x = random_matrix(&random, a.cols, 2);
    const matrix ax = product(a, x), ux = product(u, x), lux = product(l, ux);
    long double terms = 0;
    for (int64_t t = 0; t < l.cols; t++)
        terms += (long double)frobenius_norm(column_range(l, t, t + 1)) *
                 frobenius_norm(row_range(u, t, t + 1));
    assert_at_most(relative_distance(lux, ax) * frobenius_norm(ax),
                   (double)(32 * UNIT_ROUNDOFF * terms));
    free_matrix(x);
    free_matrix(ax);
    free_matrix(ux);
    free_matrix(lux);
}

void verify_product(const problem *p, ordlu_form form, matrix packed) {
    const matrix l = new_matrix(ORDLU_COL_MAJOR, packed.rows, p->rank, 0);
    const matrix u = new_matrix(ORDLU_COL_MAJOR, p->rank, packed.cols, 0);
    for (int64_t t = 0; t < p->rank; t++) {
        const int64_t slot = slot_in(form, p, t);
        *at(l, p->pivots[t].row, t) = 1;
        for (int64_t i = p->pivots[t].row + 1; i < l.rows; i++)
            *at(l, i, t) = *at(packed, i, slot);
        for (int64_t j = p->pivots[t].column; j < u.cols; j++)
            *at(u, t, j) = *at(packed, slot, j);
        for (int64_t earlier = 0; earlier < t; earlier++) {
            *at(l, p->pivots[earlier].row, t) = 0;
            *at(u, t, p->pivots[earlier].column) = 0;
        }
    }
    /* Only what may be nonzero was read, so packing it again shows anything else. */
    assert_packed_as(packed, p, form, l, u);
    assert_product(l, u, p->a);
    free_matrix(l);
    free_matrix(u);
}

void verify_packed(const problem *p, ordlu_form form, matrix packed) {
    if (expected_witness(p, form).k)
        assert_true(all_nan(packed));
    else if (p->exact)
        assert_packed_as(packed, p, form, p->l, p->u);
    else
        verify_product(p, form, packed);
}

static bool release_for_certainty(outcome result) {
    const bool certain = ordlu_certain(result.factors);
    free_outcome(result);
    return certain;
}

bool verify_factor(const problem *p, ordlu_options options) {
    const outcome result = run_factor(p->a, options);
    verify_verdict(p, options.form, result);
    verify_packed(p, options.form, result.packed);
    return release_for_certainty(result);
}

bool verify_analyze(const problem *p, ordlu_options options) {
    const outcome result = run_analyze(p->a, options);
    verify_verdict(p, options.form, result);
    return release_for_certainty(result);
}

int64_t expected_info(const problem *p) {
    const int64_t most = min64(p->a.rows, p->a.cols);
    const int64_t witness = expected_witness(p, ORDLU_FORM_UNIT_LOWER).k;
    if (witness)
        return most + witness;
    int64_t k = 0;
    while (k < p->rank && p->pivots[k].row == k && p->pivots[k].column == k)
        k++;
    return k == most ? 0 : k + 1;
}

void verify_getrfnp(const problem *p) {
    const matrix packed =
        start_case("getrfnp", p->a, options_for(ORDLU_FORM_UNIT_LOWER, ORDLU_ZERO_STRICT));
    latest_case.rank = p->rank;
    assert_int_equal(getrfnp(packed), expected_info(p));
    verify_packed(p, ORDLU_FORM_UNIT_LOWER, packed);
    free_matrix(packed);
}

void verify_forms(const problem *p, ordlu_zero zero) {
    bool refused = false;
    FOR_EACH_FORM(form) {
        const bool exists = expected_witness(p, form).k == 0;
        if (exists || !refused)
            assert_true(verify_factor(p, options_for(form, zero)));
        refused = refused || !exists;
    }
}
