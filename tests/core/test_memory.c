/* Failed allocations, the amount allocated, and which addresses are touched. */
#include <sys/mman.h>
#include <unistd.h>

#include "verify.h"

typedef enum { FACTOR, ANALYZE, GETRFNP, GETRF, GETRFNPI } routine;

/* The routine's status or info. */
static int64_t call(routine called, matrix a, ordlu_zero zero) {
    static ordlu_int ipiv[200];
    if (called == GETRFNP)
        return getrfnp(a);
    if (called == GETRF)
        return getrf(a, ipiv);
    if (called == GETRFNPI)
        return getrfnpi(a, min64(a.rows, a.cols) * 2 / 3);
    const outcome result = (called == FACTOR ? factor_in_place : analyze_in_place)(
        a, options_for(ORDLU_FORM_GENERAL, zero));
    if (result.status < 0)
        assert_error(result, result.status);
    ordlu_free(result.factors);
    return result.status;
}

static void fail_each_allocation(matrix original, routine called, ordlu_zero zero) {
    for (int64_t failing = 0;; failing++) {
        const matrix a = laid_out(original);
        watch_allocations(failing);
        const int64_t status = call(called, a, zero);
        const allocations seen = seen_allocations();
        assert_int_equal(seen.held_bytes, 0);
        if (seen.failed) {
            assert_int_equal(status, called <= ANALYZE ? ORDLU_ERROR_MEMORY : ORDLU_INFO_MEMORY);
            assert_true(same_bits(a, original));
        }
        free_matrix(a);
        if (!seen.failed) {
            assert_true(status >= 0);
            assert_true(failing > 0 || called > ANALYZE);
            return;
        }
    }
}

/* Regular, singular with crossings, and with no LU. The first three quarters of the diagonal of
 * the singular ones hold, so that an attempt that counts on the diagonal has written to A. */
static matrix matrix_of_kind(generator *random, int64_t m, int64_t n, int kind) {
    const int64_t lead = min64(m, n) * 3 / 4, rest = min64(m, n) - lead;
    const pivot_pattern patterns[] = {PIVOTS_LEADING, PIVOTS_UPPER, PIVOTS_ANYWHERE};
    ordlu_pivot *pivots = random_pivots(random, m, n, lead + rest, PIVOTS_LEADING);
    const int64_t count = kind == 1 ? rest * 2 / 3 : rest;
    ordlu_pivot *last = random_pivots(random, m - lead, n - lead, count, patterns[kind]);
    for (int64_t t = 0; t < count; t++)
        pivots[lead + t] = (ordlu_pivot){lead + last[t].row, lead + last[t].column};
    const matrix a = planted_matrix(random, m, n, pivots, lead + count, ENTRIES_INTEGER);
    free(pivots);
    free(last);
    return a;
}

ENGINE_TEST(memory_fails_at_each_allocation_in_turn) {
    const int64_t sizes[] = {20, 128, 150};
    for (int trial = 0; trial < 3 * COUNT_OF(sizes); trial++) {
        const int64_t n = sizes[trial / 3];
        const matrix a = matrix_of_kind(random, n, n, trial % 3);
        for (int own_blocks = 0; own_blocks < 2; own_blocks++) {
            use_random_settings(random, n);
            use_blocking(own_blocks ? (block_sizes){0} : (block_sizes){n / 4, n / 3, n / 2});
            for (routine called = FACTOR; called <= GETRFNPI; called++)
                fail_each_allocation(a, called, (ordlu_zero)(trial % ORDLU_ZERO_EXACT));
            fail_each_allocation(a, FACTOR, ORDLU_ZERO_EXACT);
            fail_each_allocation(a, ANALYZE, ORDLU_ZERO_EXACT);
        }
        free_matrix(a);
    }
}

ENGINE_TEST(memory_is_not_allocated_up_to_32_by_32) {
    for (int64_t n = 1; n <= 32; n++)
        for (int kind = 0; kind < 3; kind++) {
            const matrix original = matrix_of_kind(random, kind == n % 3 ? 32 : n, n, kind);
            FOR_EACH_PATH(0) {
                const matrix a = laid_out(original);
                use_threads(4);
                watch_allocations(FAIL_NO_ALLOCATION);
                assert_true(call((routine)(GETRFNP + path % 3), a, ORDLU_ZERO_STRICT) >= 0);
                assert_int_equal(seen_allocations().calls, 0);
                free_matrix(a);
            }
            free_matrix(original);
        }
}

/* A few pivots that cross, all in the first columns, keep the arithmetic short. */
static double peak_bytes_per_entry(generator *random, int64_t n, ordlu_zero zero) {
    const int64_t rank = 60;
    const matrix a = new_matrix(IS_COMPLEX ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, n, n, 0);
    ordlu_pivot *pivots = random_pivots(random, n / 10, n / 10, rank, PIVOTS_CROSSING);
    for (int64_t t = 0; t < rank; t++)
        *at(a, pivots[t].row, pivots[t].column) = 1;
    watch_allocations(FAIL_NO_ALLOCATION);
    const outcome result = factor_in_place(a, options_for(ORDLU_FORM_GENERAL, zero));
    const allocations seen = seen_allocations();
    assert_int_equal(result.status, ORDLU_OK);
    assert_int_equal(ordlu_rank(result.factors), rank);
    assert_true(seen.peak_bytes > 0);
    free(pivots);
    free_outcome(result);
    return (double)seen.peak_bytes / (double)(n * n);
}

ENGINE_TEST(memory_extra_is_at_most_5_percent_at_4000) {
    use_threads(64);
    assert_at_most(peak_bytes_per_entry(random, 4000, ORDLU_ZERO_AUTO), 0.05 * sizeof(scalar));
}

/* Frees `a`. The result's own memory is included. */
static double peak_scalars(matrix a, ordlu_form form, int64_t rank) {
    watch_allocations(FAIL_NO_ALLOCATION);
    const outcome result = factor_in_place(a, options_for(form, ORDLU_ZERO_AUTO));
    const int64_t peak = seen_allocations().peak_bytes;
    assert_int_equal(result.status, ORDLU_OK);
    assert_int_equal(ordlu_rank(result.factors), rank);
    free_outcome(result);
    return (double)peak / sizeof(scalar);
}

ENGINE_TEST(memory_of_a_tall_matrix_on_its_diagonal_does_not_grow_with_its_rows) {
    use_threads(64);
    const double allowed = 128.0 * 1024 / sizeof(scalar);
    assert_at_most(peak_scalars(dominant_matrix(random, 2000000, 2), ORDLU_FORM_GENERAL, 2),
                   allowed);
    assert_at_most(peak_scalars(dominant_matrix(random, 5000, 48), ORDLU_FORM_UNIT_UPPER, 48),
                   allowed);
}

ENGINE_TEST(memory_is_linear_in_the_rows_and_columns) {
    const int64_t shapes[][2] = {{200000, 2}, {50000, 13}, {2, 200000}, {20000, 512}, {600, 600}};
    use_threads(64);
    for (int s = 0; s < COUNT_OF(shapes); s++)
        for (int pivoted = 0; pivoted < 2; pivoted++) {
            const int64_t m = shapes[s][0], n = shapes[s][1];
            const int64_t scalars = m * min64(18 + 2 * n, 100) + 100 * n;
            const matrix a = new_matrix(ORDLU_COL_MAJOR, m, n, 0);
            *a.data = 1;
            assert_at_most(peak_scalars(a, pivoted ? ORDLU_FORM_PIVOTED : ORDLU_FORM_GENERAL, 1),
                           (double)scalars + (double)(2 << 20) / sizeof(scalar));
        }
}

ENGINE_TEST(memory_of_the_exact_test_is_a_double_an_entry) {
    assert_near(peak_bytes_per_entry(random, 1000, ORDLU_ZERO_EXACT), sizeof(double),
                0.4 * sizeof(double));
}

/* Lines 2^26 entries apart, in address space where only the lines themselves are mapped. Each ends
 * at the end of a page, so that touching the padding after it is a fault. */
ENGINE_TEST(memory_offsets_pass_2_to_the_31) {
    const int64_t stride = INT64_C(1) << 26, n = 70, page = sysconf(_SC_PAGESIZE);
    const size_t line_bytes = (size_t)stride * sizeof(scalar), bytes = (size_t)n * line_bytes;
    char *space = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (space == MAP_FAILED)
        skip();
    for (int64_t line = 0; line < n; line++)
        assert_int_equal(mprotect(space + line * line_bytes, (size_t)page, PROT_READ | PROT_WRITE),
                         0);

    for (int kind = 0; kind < 3; kind++) {
        const problem p = exact_problem(matrix_of_kind(random, n, n, kind));
        FOR_EACH_PATH(16, 24, 32) {
            const matrix a =
                view(current_settings().layout, n, n, (scalar *)(space + page) - n, stride);
            const ordlu_options options =
                options_for(ORDLU_FORM_GENERAL, (ordlu_zero)(path / 2 % 4));
            for (int analyze = 0; analyze < 2; analyze++) {
                TYPED(copy)(p.a, a);
                const outcome result = (analyze ? analyze_in_place : factor_in_place)(a, options);
                verify_verdict(&p, options.form, result);
                if (!analyze)
                    verify_packed(&p, options.form, a);
                ordlu_free(result.factors);
            }
            assert_int_equal(getrfnp(a), expected_info(&p));
            verify_packed(&p, ORDLU_FORM_UNIT_LOWER, a);
        }
        free_problem(p);
    }
    assert_int_equal(munmap(space, bytes), 0);
}
