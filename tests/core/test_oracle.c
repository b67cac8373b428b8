/* Every small matrix over a few integers, against the nullity conditions computed directly. */
#include "verify.h"

enum { LARGEST = 4 };

/* The rank of a leading block, by elimination in integers with row exchanges left implicit. */
static int64_t leading_rank(matrix a, int64_t rows, int64_t cols) {
    int64_t s[LARGEST][LARGEST] = {{0}}, rank = 0;
    for (int64_t i = 0; i < rows; i++)
        for (int64_t j = 0; j < cols; j++)
            s[i][j] = (int64_t)real_part(*at(a, i, j));
    for (int64_t i = 0; i < rows; i++) {
        int64_t column = cols - 1;
        while (column >= 0 && s[i][column] == 0)
            column--;
        rank += column >= 0;
        for (int64_t below = i + 1; below < rows && column >= 0; below++) {
            const int64_t multiple = s[below][column];
            for (int64_t j = 0; j < cols; j++)
                s[below][j] = s[below][j] * s[i][column] - multiple * s[i][j];
        }
    }
    return rank;
}

static ordlu_witness direct_witness(matrix a, ordlu_form form) {
    for (int64_t k = 1; k <= min64(a.rows, a.cols); k++) {
        const ordlu_witness nullities = {k, k - leading_rank(a, k, k),
                                         k - leading_rank(a, a.rows, k),
                                         k - leading_rank(a, k, a.cols)};
        if (!meets_condition(nullities, form))
            return nullities;
    }
    return (ordlu_witness){0};
}

static void verify_against_oracle(generator *random, const problem *p) {
    assert_true(p->exact);
    assert_int_equal(p->rank, leading_rank(p->a, p->a.rows, p->a.cols));
    const matrix lu = product(p->l, p->u);
    assert_true(same_values(lu, p->a));
    free_matrix(lu);

    use_random_settings(random, 2);
    const ordlu_zero zero = random_chance(random, 0.03)
                                ? ORDLU_ZERO_EXACT
                                : (ordlu_zero)random_between(random, 0, ORDLU_ZERO_THRESHOLD);
    FOR_EACH_FORM(form) {
        const outcome result = run_factor(p->a, options_for(form, zero));
        assert_witness(result.factors, form, direct_witness(p->a, form));
        verify_verdict(p, form, result);
        verify_packed(p, form, result.packed);
        free_outcome(result);
    }
    verify_getrfnp(p);
}

/* Entries run from `lowest` to 1. Double takes every matrix, and the other types a sample. */
static void verify_all(generator *random, int64_t rows, int64_t cols, int lowest) {
    const int64_t base = 2 - lowest, count = llround(pow((double)base, (double)(rows * cols)));
    const int64_t step = SCALAR_LETTER == 'd' || count < 1000 ? 1 : 13;
    for (int64_t code = 0; code < count; code += step) {
        const matrix a = new_matrix(ORDLU_COL_MAJOR, rows, cols, 0);
        for (int64_t k = 0, digits = code; k < rows * cols; k++, digits /= base)
            a.data[k] = (real)(lowest + digits % base);
        const problem p = exact_problem(a);
        verify_against_oracle(random, &p);
        free_problem(p);
    }
}

ENGINE_TEST(oracle_3x3_over_signs) {
    verify_all(random, 3, 3, -1);
}

ENGINE_TEST(oracle_4x4_over_bits) {
    verify_all(random, 4, 4, 0);
}

ENGINE_TEST(oracle_rectangles) {
    for (int64_t rows = 1; rows <= LARGEST; rows++)
        for (int64_t cols = 1; cols <= LARGEST; cols++)
            if (rows * cols < LARGEST * LARGEST)
                verify_all(random, rows, cols, rows * cols <= 6 ? -1 : 0);
}
