/* The examples, random families and sparsity theorems of Darve, "Necessary and Sufficient
 * Conditions for the Existence of an LU Factorization for General Rank Deficient Matrices". */
#include "verify.h"

ENGINE_TEST(paper_examples) {
    static const struct {
        int64_t n;
        double values[16];
        int64_t rank, witness[3]; /* general, unit-lower, unit-upper */
    } examples[] = {
        {2, {0, 1, 1, 0}, 2, {1, 1, 1}},
        {2, {0, 1, 1, 1}, 2, {1, 1, 1}},
        {2, {0, 0, 1, 1}, 1, {0, 1, 0}},
        {2, {0, 0, 1, 0}, 1, {0, 1, 0}},
        {2, {0, 2, 0, 4}, 1, {0, 0, 1}},
        {2, {0, 0, 0, 1}, 1, {0, 0, 0}},
        {3, {0, 0, 0, 0, 0, 1, 0, 1, 0}, 2, {0, 2, 2}},
        {3, {0, 0, 0, 1, 2, 3, 0, 5, 6}, 2, {0, 1, 0}},
        {3, {0, 5, 2, 0, 1, 3, 0, 4, 8}, 2, {0, 0, 1}},
        {4, {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 0, 0, 3, 4}, 2, {0, 0, 0}},
    };
    for (int e = 0; e < COUNT_OF(examples); e++) {
        const problem p =
            exact_problem(matrix_of(examples[e].n, examples[e].n, examples[e].values));
        assert_int_equal(p.rank, examples[e].rank);
        FOR_EACH_FORM(form) {
            assert_int_equal(expected_witness(&p, form).k, examples[e].witness[form]);
        }
        FOR_EACH_PATH(1, 1, 1) {
            verify_forms(&p, ORDLU_ZERO_AUTO);
            verify_forms(&p, ORDLU_ZERO_EXACT);
        }
        free_problem(p);
    }
}

/* L = [0 0; 1 0; 0 1] and U = [0 0 1; 0 1 0], packed. */
ENGINE_TEST(paper_factors_of_the_exchange_with_a_zero_border) {
    const matrix a = matrix_of(3, 3, (const double[]){0, 0, 0, 0, 0, 1, 0, 1, 0});
    const matrix expected = matrix_of(3, 3, (const double[]){0, 0, 1, 1, 1, 0, 0, 1, 0});
    const outcome result = run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO));
    assert_true(same_values(result.packed, expected));
    free_outcome(result);
    free_matrix(a);
    free_matrix(expected);
}

/* [0 0 0; 0 0 C; 0 B D] has an LU for factorizable B and C, but none without the zero border. */
ENGINE_TEST(paper_block_example) {
    for (int64_t n = 1; n <= 16; n += 3) {
        const matrix a = new_matrix(ORDLU_COL_MAJOR, 3 * n, 3 * n, 0);
        const ordlu_pivot corners[] = {{n, 2 * n}, {2 * n, n}, {2 * n, 2 * n}};
        for (int k = 0; k < COUNT_OF(corners); k++) {
            const matrix part =
                random_planted_matrix(random, n, n, n, PIVOTS_LEADING, ENTRIES_INTEGER);
            TYPED(copy)(part, block(a, corners[k].row, corners[k].column, n, n));
            free_matrix(part);
        }
        for (int64_t first = 0; first <= 1; first++) {
            const matrix trailing = block(a, first, first, 3 * n - first, 3 * n - first);
            const problem p = exact_problem(laid_out(trailing));
            assert_int_equal(expected_witness(&p, ORDLU_FORM_GENERAL).k, first ? 2 * n - 1 : 0);
            use_random_settings(random, 3 * n);
            verify_forms(&p, ORDLU_ZERO_AUTO);
            free_problem(p);
        }
        free_matrix(a);
    }
}

/* Single precision resolves the pivots of these families at a smaller size only. */
enum { FAMILY_SIZE = IS_DOUBLE ? 100 : 30, FAMILY_MEMBERS = 12 };

/* Consumes `a`. `witness` is 0 where the form must exist. */
static void verify_member(generator *random, matrix a, ordlu_form form, int64_t witness) {
    problem p = exact_problem(a);
    p.exact = false; /* Elimination may pass through thirds on its way to integer factors. */
    assert_int_equal(expected_witness(&p, form).k, witness);
    use_random_settings(random, FAMILY_SIZE);
    verify_factor(&p, options_for(form, ORDLU_ZERO_AUTO));
    verify_analyze(&p, options_for(form, ORDLU_ZERO_EXACT));
    free_problem(p);
}

ENGINE_TEST(paper_products_of_triangles_have_an_lu) {
    for (int member = 0; member < 2 * FAMILY_MEMBERS; member++) {
        const bool unit = member % 2;
        const matrix l = sparse_triangle(random, FAMILY_SIZE, FAMILY_SIZE, unit);
        const matrix a =
            product_of_triangles(l, sparse_triangle(random, FAMILY_SIZE, FAMILY_SIZE, false));
        verify_member(random, a, unit ? ORDLU_FORM_UNIT_LOWER : ORDLU_FORM_GENERAL, 0);
    }
}

/* After r steps the Schur complement is positive but for a zero corner. Its entries are integers
 * here, so that the stored matrix has that structure exactly. */
ENGINE_TEST(paper_blocked_corner_has_no_lu) {
    for (int member = 0; member < FAMILY_MEMBERS; member++) {
        const int64_t r = random_between(random, 1, FAMILY_SIZE - 2);
        const matrix l = sparse_triangle(random, FAMILY_SIZE, r, true);
        const matrix a = product_of_triangles(l, sparse_triangle(random, FAMILY_SIZE, r, true));
        for (int64_t j = r; j < FAMILY_SIZE; j++)
            for (int64_t i = r + (j == r); i < FAMILY_SIZE; i++)
                *at(a, i, j) += (real)random_between(random, 64, 128);
        verify_member(random, a, ORDLU_FORM_GENERAL, r + 1);
    }
}

/* L has a zero on its diagonal, with positive entries below it. */
ENGINE_TEST(paper_singular_l_has_no_unit_lower_lu) {
    for (int member = 0; member < FAMILY_MEMBERS; member++) {
        const int64_t j = random_between(random, 0, FAMILY_SIZE - 2);
        const matrix l = sparse_triangle(random, FAMILY_SIZE, FAMILY_SIZE, true);
        const matrix transposed_u = sparse_triangle(random, FAMILY_SIZE, FAMILY_SIZE, false);
        for (int64_t k = 0; k < FAMILY_SIZE; k++) {
            *at(l, k, j) = k > j ? (real)random_between(random, 1, 2) : 0;
            if (k <= j)
                *at(transposed_u, k, k) = 1;
        }
        verify_member(random, product_of_triangles(l, transposed_u), ORDLU_FORM_UNIT_LOWER, j + 1);
    }
}

/* The theorems for one factor, given as U or as the transpose of L. Where column j is independent
 * and its pivot has slot s, then j >= s and the column is zero below s. Where it is dependent, it
 * is zero from the diagonal down. Only a unit diagonal that stands in for no pivot is exempt. */
static void assert_sparsity(matrix u, const int64_t *slot_of_column, bool unit) {
    for (int64_t j = 0; j < u.cols; j++) {
        const int64_t slot = slot_of_column[j], last = slot < 0 ? j - !unit : slot;
        assert_true(slot <= j);
        assert_true(slot < 0 || *at(u, slot, j) != 0);
        for (int64_t s = last + 1; s < u.rows; s++)
            assert_true(*at(u, s, j) == 0);
    }
}

/* Row s of U is zero and column s of L is the unit vector, for each dependent row s. */
static void assert_unused_slots(matrix l, matrix u, const int64_t *slot_of_row) {
    for (int64_t s = 0; s < l.cols; s++) {
        assert_true(*at(l, s, s) == 1);
        if (slot_of_row[s] < 0)
            assert_true(frobenius_norm(column_range(l, s, s + 1)) == 1 &&
                        frobenius_norm(row_range(u, s, s + 1)) == 0);
    }
}

static void verify_theorems(const problem *p, ordlu_form form) {
    const outcome result = run_factor(p->a, options_for(form, ORDLU_ZERO_AUTO));
    const int64_t n = p->a.rows, slots = ordlu_slots(result.factors);
    const matrix l = new_matrix(layout_of(result.packed), n, slots, 1);
    const matrix u = new_matrix(layout_of(result.packed), slots, n, 2);
    assert_int_equal(TYPED(unpack)(result.factors, result.packed.data, result.packed.stride, l.data,
                                   l.stride, u.data, u.stride),
                     ORDLU_OK);
    assert_at_most(product_distance(l, u, p->a), 64 * UNIT_ROUNDOFF);

    int64_t *slot_of_row = allocate(2 * n, sizeof(int64_t)), *slot_of_column = slot_of_row + n;
    for (int64_t k = 0; k < 2 * n; k++)
        slot_of_row[k] = -1;
    for (int64_t t = 0; t < p->rank; t++)
        slot_of_row[p->pivots[t].row] = slot_of_column[p->pivots[t].column] = slot_in(form, p, t);
    assert_sparsity(u, slot_of_column, form == ORDLU_FORM_UNIT_UPPER);
    assert_sparsity(transposed(l), slot_of_row, form == ORDLU_FORM_UNIT_LOWER);
    if (form == ORDLU_FORM_UNIT_LOWER)
        assert_unused_slots(l, u, slot_of_row);
    if (form == ORDLU_FORM_UNIT_UPPER)
        assert_unused_slots(transposed(u), transposed(l), slot_of_column);
    free(slot_of_row);
    free_matrix(l);
    free_matrix(u);
    free_outcome(result);
}

ENGINE_TEST(paper_sparsity_theorems) {
    const pivot_pattern patterns[] = {PIVOTS_CROSSING, PIVOTS_UPPER, PIVOTS_LOWER};
    for (int64_t n = 2; n <= 50; n++) {
        FOR_EACH_FORM(form) {
            const problem p = random_problem(random, n, n, random_between(random, 1, n),
                                             patterns[form], ENTRIES_ROUNDED);
            use_random_settings(random, n);
            verify_theorems(&p, form);
            free_problem(p);
        }
    }
}
