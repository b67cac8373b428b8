#include "platform/vendor.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "platform/blas_name.h"
#include "platform/controls.h"

static controls call;

/* ---- Thread counts ------------------------------------------------------------------------- */

static bool openblas_is(int build) {
    return call.openblas_get_parallel && call.openblas_get_parallel() == build;
}

static bool has_blis(void) {
    return call.bli_thread_set_ways && call.bli_thread_get_ir_nt;
}

/* From BLIS 1.0 on, and in AOCL, each thread may have a count of its own. */
static bool blis_shares_its_count(void) {
    if (call.bli_info_get_enable_tls)
        return !call.bli_info_get_enable_tls();
    return call.bli_info_get_version_str && strncmp(call.bli_info_get_version_str(), "0.", 2) == 0;
}

/* The threads of each of BLIS's five loops, its "ways", outrank its total. */
typedef struct {
    int threads, ways[5];
    bool is_lowered;
} blis_setting;

/* A setting that is serial already is left alone. Then AOCL goes on following OpenMP's count, and
 * threads that share one setting without our knowing still end with the first one's. */
static blis_setting lower_blis(void) {
    int64_t (*const get[])(void) = {call.bli_thread_get_jc_nt, call.bli_thread_get_pc_nt,
                                    call.bli_thread_get_ic_nt, call.bli_thread_get_jr_nt,
                                    call.bli_thread_get_ir_nt};
    blis_setting saved = {.threads = (int)call.bli_thread_get_num_threads()};
    saved.is_lowered = saved.threads > 1;
    for (int loop = 0; loop < 5; loop++) {
        saved.ways[loop] = (int)get[loop]();
        saved.is_lowered |= saved.ways[loop] > 1;
    }
    if (saved.is_lowered) {
        call.bli_thread_set_num_threads(1);
        call.bli_thread_set_ways(1, 1, 1, 1, 1);
    }
    return saved;
}

static void restore_blis(const blis_setting *saved) {
    if (!saved->is_lowered)
        return;
    const int *ways = saved->ways;
    call.bli_thread_set_ways(ways[0], ways[1], ways[2], ways[3], ways[4]);
    if (call.bli_thread_get_num_threads() != saved->threads)
        call.bli_thread_set_num_threads(saved->threads);
}

/* Two counts of the process are safe to change, because a call reads them as it starts: those of
 * the pthread OpenBLAS and of BLIS. The setter of the OpenMP OpenBLAS frees buffers that are in
 * use, and FlexiBLAS's may lead there. */
static struct {
    bool has_openblas, has_blis;
    int openblas;
    blis_setting blis;
} shared;

static void lower_shared(void) {
    shared.openblas = shared.has_openblas ? call.openblas_get_num_threads() : 1;
    if (shared.openblas != 1)
        call.openblas_set_num_threads(1);
    if (shared.has_blis)
        shared.blis = lower_blis();
}

static void restore_shared(void) {
    if (shared.openblas != 1)
        call.openblas_set_num_threads(shared.openblas);
    restore_blis(&shared.blis);
}

static _Thread_local struct {
    int mkl, openmp;
    blis_setting blis;
} own;

void ordlu_lower_own_threads(void) {
    if (call.MKL_Set_Num_Threads_Local)
        own.mkl = call.MKL_Set_Num_Threads_Local(1);
    own.openmp = call.omp_set_num_threads ? call.omp_get_max_threads() : 1;
    if (own.openmp != 1)
        call.omp_set_num_threads(1);
    if (has_blis() && !shared.has_blis)
        own.blis = lower_blis();
}

void ordlu_restore_own_threads(void) {
    restore_blis(&own.blis);
    if (own.openmp != 1)
        call.omp_set_num_threads(own.openmp);
    if (call.MKL_Set_Num_Threads_Local)
        (void)call.MKL_Set_Num_Threads_Local(own.mkl);
}

/* ---- The table ----------------------------------------------------------------------------- */

static int positive_or(const char *text, int otherwise) {
    const long number = text ? strtol(text, NULL, 10) : 0;
    return number > 0 && number <= INT_MAX ? (int)number : otherwise;
}

/* OpenBLAS has 2 MAX_THREADS buffers, and at least 50. Its own pool may hold half of them. */
static int openblas_callers(void) {
    static const char key[] = "MAX_THREADS=";
    const char *entry = strstr(call.openblas_get_config(), key);
    const int most = entry ? positive_or(entry + strlen(key), 1) : 1;
    return entry && most < 25 ? 25 : most;
}

static int callers_at_once(void) {
    const char *promised = getenv("ORDLU_BLAS_CALLERS");
    /* Whichever back end it has chosen has a buffer for each thread that it would start itself. */
    if (call.flexiblas_get_num_threads) {
        const int threads = call.flexiblas_get_num_threads();
        return positive_or(promised, threads > 1 ? threads : 1);
    }
    if (call.MKL_Set_Num_Threads_Local || has_blis())
        return ANY_NUMBER;
    if (openblas_is(OPENBLAS_OPENMP) || openblas_is(OPENBLAS_PTHREAD))
        return openblas_callers();
    /* The serial OpenBLAS hands one buffer to two callers, and an unknown BLAS may do the same. */
    return positive_or(promised, 1);
}

/* A blank stands before the name of the kernels. */
static bool openblas_runs(const char *kernels) {
    return call.openblas_get_config && strstr(call.openblas_get_config(), kernels);
}

static blas_vendor vendor;
static atomic_bool is_known;
static _Thread_local const controls *found_here;

static void adopt_controls(void) {
    call = *found_here;
    shared.has_openblas = openblas_is(OPENBLAS_PTHREAD);
    shared.has_blis = has_blis() && blis_shares_its_count();
    const bool shares = shared.has_openblas || shared.has_blis;
    vendor =
        (blas_vendor){.callers = callers_at_once(),
                      .lower = shares ? lower_shared : NULL,
                      .restore = shares ? restore_shared : NULL,
                      .needs_turns = has_blis(),
                      .has_old_kernels = openblas_runs(" Prescott") || openblas_runs(" Katmai"),
                      .keeps_bits_when_cut = !call.flexiblas_get_num_threads &&
                                             (openblas_runs(" Haswell") || openblas_runs(" Zen"))};
    is_known = true;
}

const blas_vendor *ordlu_blas_vendor(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!is_known) {
        /* Outside the once: a constructor that calls ordlu holds the loader's lock already. */
        const controls found = ordlu_find_controls();
        found_here = &found;
        (void)pthread_once(&once, adopt_controls);
        found_here = NULL;
    }
    return &vendor;
}

/* ---- Trial calls --------------------------------------------------------------------------- */

double BLAS_NAME(dasum_)(const blas_int *n, const double *x, const blas_int *incx);
void BLAS_NAME(dtrsm_)(const char *side, const char *uplo, const char *trans, const char *diag,
                       const blas_int *m, const blas_int *n, const double *alpha, const double *a,
                       const blas_int *lda, double *b, const blas_int *ldb, size_t, size_t, size_t,
                       size_t);

/* The count is negative, but its low half is 1. */
bool ordlu_blas_has_wide_integers(void) {
    const blas_int count = (blas_int)(1 - ((int64_t)1 << 32)), step = 1;
    return BLAS_NAME(dasum_)(&count, &(double){1}, &step) == 0;
}

/* Unlike GEMM, TRSM has no path for small sizes that skips the buffer. */
void ordlu_warm_blas(void) {
    const blas_int order = 1;
    const double one = 1;
    double b = 1;
    BLAS_NAME(dtrsm_)
    ("L", "L", "N", "U", &order, &order, &one, &one, &order, &b, &order, 1, 1, 1, 1);
}
