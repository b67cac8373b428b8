/* The progress callback, and cancelling through it. */
#include <pthread.h>

#include "verify.h"

typedef struct {
    pthread_t caller;
    int calls, cancelling_call;
    double fraction;
    bool misbehaved;
} observer;

/* It only takes notes: a failed assertion would jump out of the library. */
static int observe(double fraction, void *data) {
    observer *seen = data;
    if (!(seen->fraction <= fraction && fraction <= 1) ||
        !pthread_equal(seen->caller, pthread_self()))
        seen->misbehaved = true;
    seen->fraction = fraction;
    return ++seen->calls == seen->cancelling_call ? -7 : 0;
}

static ordlu_options observed_by(observer *seen, ordlu_zero zero, int cancelling_call) {
    ordlu_options options = options_for(ORDLU_FORM_GENERAL, zero);
    *seen = (observer){.caller = pthread_self(), .cancelling_call = cancelling_call};
    options.progress = observe;
    options.progress_data = seen;
    return options;
}

ENGINE_TEST(progress_rises_to_one_on_the_calling_thread) {
    const int64_t shapes[][3] = {{60, 60, 60}, {60, 60, 9}, {90, 50, 40}, {30, 90, 30}};
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        const problem p = random_problem(random, shapes[s][0], shapes[s][1], shapes[s][2],
                                         PIVOTS_LEADING, ENTRIES_INTEGER);
        use_blocking((block_sizes){6, 16, 12});
        use_threads(1 + s % 3);
        FOR_EACH_ZERO_TEST(zero) {
            for (int analyze = 0; analyze < 2; analyze++) {
                observer seen;
                assert_true(
                    (analyze ? verify_analyze : verify_factor)(&p, observed_by(&seen, zero, 0)));
                assert_false(seen.misbehaved);
                assert_true(seen.calls >= 4);
                assert_near(seen.fraction, 1, 0);
            }
        }
        free_problem(p);
    }
}

/* Returns whether the call came to be cancelled. */
static bool verify_cancel(matrix a, bool analyze, ordlu_zero zero, int cancelling_call) {
    observer seen;
    watch_allocations(FAIL_NO_ALLOCATION);
    const outcome result =
        (analyze ? run_analyze : run_factor)(a, observed_by(&seen, zero, cancelling_call));
    const bool cancelled = seen.calls >= cancelling_call;
    if (cancelled) {
        assert_error(result, ORDLU_ERROR_CANCELLED);
        assert_int_equal(seen.calls, cancelling_call);
        assert_true(analyze || all_nan(result.packed));
    } else {
        assert_int_equal(result.status, ORDLU_OK);
    }
    free_outcome(result);
    assert_int_equal(seen_allocations().held_bytes, 0);
    return cancelled;
}

ENGINE_TEST(progress_cancels_at_every_call) {
    const matrix a = random_planted_matrix(random, 40, 40, 33, PIVOTS_CROSSING, ENTRIES_INTEGER);
    FOR_EACH_ZERO_TEST(zero) {
        for (int analyze = 0; analyze < 2; analyze++) {
            int call = 0;
            do {
                use_random_settings(random, 40);
                use_blocking((block_sizes){8, 12, 8});
                use_threads(1 + call % 2);
            } while (verify_cancel(a, analyze, zero, ++call));
            assert_true(call > 4);
        }
    }
    free_matrix(a);
}

ENGINE_TEST(progress_cancels_with_the_default_blocks) {
    const matrix a = dominant_matrix(random, 600, 600);
    use_threads(2);
    assert_true(verify_cancel(a, false, ORDLU_ZERO_AUTO, 2));
    free_matrix(a);
}
