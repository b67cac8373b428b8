/* Living with the caller's threads and with those of the BLAS. */
#include <dirent.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "verify.h"

/* Weak, because the BLAS may not be OpenBLAS. */
__attribute__((weak)) int openblas_get_parallel(void);
__attribute__((weak)) int openblas_get_num_threads(void);
__attribute__((weak)) void openblas_set_num_threads(int count);

static bool openblas_is(const char *build) {
    const char *const builds[] = {"serial", "pthread", "openmp"};
    return openblas_get_parallel && strcmp(builds[openblas_get_parallel()], build) == 0;
}

static int threads_in_process(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (const struct dirent *entry; tasks && (entry = readdir(tasks));)
        count += entry->d_name[0] != '.';
    if (tasks)
        closedir(tasks);
    return count;
}

static atomic_int tasks_seen, threads_allowed;
static atomic_bool oversubscribed;

/* The pthread build starts its workers as it loads, so only its setting shows that they rest. */
static void observe(const task_label *task __attribute__((unused)),
                    bool finished __attribute__((unused))) {
    tasks_seen++;
    if (threads_in_process() > threads_allowed ||
        (openblas_is("pthread") && openblas_get_num_threads() != 1))
        oversubscribed = true;
}

/* Tiles large enough that OpenBLAS would share them out. */
static void watch_threads(int allowed) {
    use_blocking((block_sizes){64, 128, 128});
    ordlu_tuning.observe = observe;
    threads_allowed = allowed;
    tasks_seen = 0;
    oversubscribed = false;
}

static void assert_not_oversubscribed(void) {
    assert_true(tasks_seen > 0);
    assert_false(oversubscribed);
    assert_at_most(threads_in_process(), threads_allowed);
}

enum { CALLERS = 4, ROUNDS = 3 };

typedef struct {
    matrix a;
    outcome expected;
    int64_t index;
    bool right;
} job;

/* Runs on any thread, so it reports in the job. Each caller also makes an error of its own, which
 * the others' errors must not replace. */
static void *run_job(void *argument) {
    job *work = argument;
    const ordlu_options options = ORDLU_OPTIONS_INIT;
    scalar column[CALLERS] = {0};
    column[work->index] = NAN;
    work->right =
        factor_in_place(view(ORDLU_COL_MAJOR, CALLERS, 1, column, CALLERS), options).status ==
        ORDLU_ERROR_NOT_FINITE;
    for (int round = 0; round < ROUNDS; round++) {
        const outcome result = factor_in_place(laid_out(work->a), options);
        work->right = work->right && result.status == ORDLU_OK &&
                      same_bits(result.packed, work->expected.packed);
        ordlu_free(result.factors);
        free(result.packed.data);
    }
    work->right = work->right && ordlu_last_error()->row == work->index;
    return NULL;
}

static void prepare_jobs(generator *random, job jobs[CALLERS]) {
    for (int k = 0; k < CALLERS; k++) {
        const problem p = random_problem(random, 290 + k, 300, 290 - 70 * k,
                                         k ? PIVOTS_CROSSING : PIVOTS_LEADING, ENTRIES_ROUNDED);
        jobs[k] =
            (job){laid_out(p.a), run_factor(p.a, (ordlu_options)ORDLU_OPTIONS_INIT), k, false};
        verify_packed(&p, ORDLU_FORM_GENERAL, jobs[k].expected.packed);
        free_problem(p);
    }
}

static void finish_jobs(job jobs[CALLERS]) {
    for (int k = 0; k < CALLERS; k++) {
        assert_true(jobs[k].right);
        free_matrix(jobs[k].a);
        free_outcome(jobs[k].expected);
    }
}

/* OpenMP keeps its threads once started, so the counts only rise, from a fresh process. */
ENGINE_TEST(threads_are_not_oversubscribed) {
    const int at_start = threads_in_process();
    const matrix a = dominant_matrix(random, 400, 400), small = laid_out(block(a, 0, 0, 32, 32));
    const char *intended = getenv("EXPECTED_OPENBLAS");
    assert_true(!intended || openblas_is(intended));
    assert_true(at_start > 0);
    use_threads(4);
    assert_int_equal(getrfnp(small), 0);
    assert_int_equal(threads_in_process(), at_start);

    for (int threads = 1; threads <= 3; threads++) {
        use_threads(threads);
        watch_threads(at_start + threads - 1);
        free_outcome(run_factor(a, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_EXACT)));
        assert_not_oversubscribed();
    }
    free_matrix(a);
    free_matrix(small);

#ifdef _OPENMP
    assert_int_equal(threads_in_process(), at_start + 2);
    job jobs[CALLERS];
    watch_threads(at_start + CALLERS - 1);
    prepare_jobs(random, jobs);
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(4);
#pragma omp parallel for num_threads(CALLERS)
    for (int k = 0; k < CALLERS; k++) {
        run_job(&jobs[k]);
        jobs[k].right = jobs[k].right && omp_get_max_threads() == 3;
    }
    omp_set_max_active_levels(levels);
    assert_not_oversubscribed();
    finish_jobs(jobs);
#endif
}

typedef struct {
    int blas_threads, threads, dynamic, levels;
} thread_settings;

static thread_settings read_thread_settings(void) {
    thread_settings now = {.blas_threads =
                               openblas_get_num_threads ? openblas_get_num_threads() : 0};
#ifdef _OPENMP
    now.threads = omp_get_max_threads();
    now.dynamic = omp_get_dynamic();
    now.levels = omp_get_max_active_levels();
#endif
    return now;
}

/* The OpenMP build has no setting of its own: it follows OpenMP's at each call. */
static thread_settings choose_thread_settings(void) {
    if (openblas_set_num_threads)
        openblas_set_num_threads(2);
    use_threads(3);
    return read_thread_settings();
}

static void assert_thread_settings(thread_settings before) {
    thread_settings now = read_thread_settings();
    if (openblas_is("openmp"))
        now.blas_threads = before.blas_threads;
    assert_memory_equal(&now, &before, sizeof now);
}

ENGINE_TEST(threads_of_the_user_call_at_once) {
    job jobs[CALLERS];
    pthread_t callers[CALLERS];
    const thread_settings before = choose_thread_settings();
    use_blocking((block_sizes){32, 96, 64});
    prepare_jobs(random, jobs);
    for (int k = 0; k < CALLERS; k++)
        assert_int_equal(pthread_create(&callers[k], NULL, run_job, &jobs[k]), 0);
    for (int k = 0; k < CALLERS; k++)
        assert_int_equal(pthread_join(callers[k], NULL), 0);
    finish_jobs(jobs);
    assert_thread_settings(before);
}

static int cancel_halfway(double fraction, void *data __attribute__((unused))) {
    return fraction >= 0.5;
}

ENGINE_TEST(threads_keep_their_settings_after_every_outcome) {
    const thread_settings before = choose_thread_settings();
    const matrix a = dominant_matrix(random, 100, 100), copy = laid_out(a);
    use_blocking((block_sizes){16, 32, 32});
    assert_int_equal(getrfnp(copy), 0);
    assert_thread_settings(before);
    FOR_EACH_ZERO_TEST(zero) {
        ordlu_options options = options_for(ORDLU_FORM_GENERAL, zero);
        for (int64_t failing = FAIL_NO_ALLOCATION; failing < 4; failing++) {
            watch_allocations(failing);
            free_outcome((failing % 2 ? run_analyze : run_factor)(a, options));
            (void)seen_allocations();
            assert_thread_settings(before);
        }
        options.progress = cancel_halfway;
        const outcome cancelled = run_factor(a, options);
        assert_error(cancelled, ORDLU_ERROR_CANCELLED);
        assert_thread_settings(before);
        free_outcome(cancelled);
    }
    free_matrix(a);
    free_matrix(copy);
}

/* The parent's own parallel region leaves OpenMP's threads behind, and the child has none. */
ENGINE_TEST(threads_a_forked_child_finishes) {
    atomic_int members = 0;
    /* A team smaller than the last one retires a thread. If that holds AddressSanitizer's lock at
     * the fork, the child hangs in malloc. */
#pragma omp parallel num_threads(4)
    members++;
    assert_true(members > 0);
    const matrix a = dominant_matrix(random, 200, 200);
    use_blocking((block_sizes){32, 64, 64});
    const pid_t child = fork();
    if (child == 0) {
        alarm(60); /* ends a hang */
        _exit(getrfnp(a) == 0 ? 0 : 1);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    free_matrix(a);
}
