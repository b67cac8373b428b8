/* With one kernel set and BLAS, results are the same bit for bit, run after run, on any threads. */
#include "verify.h"

static const int thread_counts[] = {1, 2, 3, 8, 2};

static void verify_repeatable(matrix a, ordlu_zero zero) {
    const ordlu_options options = options_for(ORDLU_FORM_GENERAL, zero);
    use_threads(1);
    const outcome first = run_factor(a, options);
    const size_t pivot_bytes = (size_t)ordlu_rank(first.factors) * sizeof(ordlu_pivot);
    assert_int_equal(first.status, ORDLU_OK);
    for (int t = 0; t < COUNT_OF(thread_counts); t++) {
        use_threads(thread_counts[t]);
        const outcome again = run_factor(a, options);
        assert_true(same_bits(again.packed, first.packed));
        assert_int_equal(ordlu_rank(again.factors), ordlu_rank(first.factors));
        assert_memory_equal(ordlu_pivots(again.factors), ordlu_pivots(first.factors), pivot_bytes);
        assert_int_equal(ordlu_certain(again.factors), ordlu_certain(first.factors));
        assert_near(ordlu_growth(again.factors), ordlu_growth(first.factors), 0);
        free_outcome(again);
    }
    free_outcome(first);
}

ENGINE_TEST(repeatable_factor) {
    const matrix regular = dominant_matrix(random, 420, 400);
    const matrix singular =
        random_planted_matrix(random, 130, 140, 90, PIVOTS_CROSSING, ENTRIES_ROUNDED);
    verify_repeatable(regular, ORDLU_ZERO_AUTO);
    FOR_EACH_PATH(12, 25, 24) {
        verify_repeatable(singular, path % 3 ? ORDLU_ZERO_AUTO : ORDLU_ZERO_THRESHOLD);
    }
    free_matrix(regular);
    free_matrix(singular);
}

/* The library picks its method by size, and must not pick it by the number of threads. */
ENGINE_TEST(repeatable_getrfnp) {
    const int64_t shapes[][2] = {{40, 40},   {128, 128}, {200, 200}, {260, 260},
                                 {520, 520}, {900, 70},  {70, 900}};
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        const matrix a = dominant_matrix(random, shapes[s][0], shapes[s][1]);
        use_random_settings(random, 0);
        use_blocking((block_sizes){0});
        const matrix first = laid_out(a);
        assert_int_equal(getrfnp(first), 0);
        for (int threads = 2; threads <= 5; threads += 3) {
            const matrix again = laid_out(a);
            use_threads(threads);
            assert_int_equal(getrfnp(again), 0);
            assert_true(same_bits(again, first));
            free_matrix(again);
        }
        free_matrix(first);
        free_matrix(a);
    }
}
