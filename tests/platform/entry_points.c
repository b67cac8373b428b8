/* usage: entry_points NAME
 * Calls ordlu_dNAME on a problem that is large enough for threads. All that the call needs is
 * prepared on one thread, so that it is the first to start a team. Prints a hash of the arrays. */
#include <inttypes.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "ordlu.h"

enum { N = 700, SIDES = 200, LAYOUT = ORDLU_COL_MAJOR, SMALL = 10, COUNT = N * N / SMALL / SMALL };
enum { HALF = 150, LDAB = 3 * HALF + 1, ENTRIES = N * N };

static double a[ENTRIES], lu[ENTRIES], b[ENTRIES], x[ENTRIES], y[ENTRIES];
static int64_t indices[ENTRIES], starts[N + 1];
static ordlu_int info[ENTRIES];
static ordlu_factors *factors;

/* Positive integers, with a large one wherever an entry's index is `first` modulo `period`. */
static void fill(int64_t first, int64_t period) {
    for (int64_t k = 0; k < ENTRIES; k++) {
        b[k] = (double)(k * 7919 % 1009 % 13 + 1);
        lu[k] = a[k] = k % period == first ? 20 * N : b[k];
    }
}

static int factor_by(ordlu_form form, ordlu_zero zero) {
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = form;
    options.zero = zero;
    return ordlu_dfactor(LAYOUT, N, N, lu, N, &options, &factors);
}

static int factor_band(void) {
    return ordlu_dfactor_band(LAYOUT, N, N, HALF, HALF, lu, LDAB, NULL, &factors);
}

/* Where the name matches, this prepares on one thread and returns what the call does on all. */
#define ENTRY(wanted, preparation, call)                                                           \
    if (strcmp(name, #wanted) == 0) {                                                              \
        omp_set_num_threads(1);                                                                    \
        (void)(preparation);                                                                       \
        omp_set_num_threads(threads);                                                              \
        return (int)(call);                                                                        \
    }
#define DENSE fill(0, N + 1)
#define FACTORED (DENSE, factor_by(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO))
#define SINGULAR                                                                                   \
    (DENSE, memset(lu + ENTRIES / 2, 0, sizeof lu / 2),                                            \
     factor_by(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO))
#define BAND fill(HALF, LDAB)
#define STACK fill(0, 1 + SMALL)

static int call_dense(const char *name, int threads) {
    const ordlu_transpose op = ORDLU_NO_TRANSPOSE;
    ENTRY(factor, DENSE, factor_by(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO))
    ENTRY(factor_exactly, DENSE, factor_by(ORDLU_FORM_GENERAL, ORDLU_ZERO_EXACT))
    ENTRY(factor_two_sided, DENSE, factor_by(ORDLU_FORM_TWO_SIDED, ORDLU_ZERO_AUTO))
    ENTRY(analyze, DENSE, ordlu_danalyze(LAYOUT, N, N, a, N, NULL, &factors))
    ENTRY(unpack, FACTORED, ordlu_dunpack(factors, lu, N, x, N, y, N))
    ENTRY(residual, FACTORED, ordlu_dresidual(factors, lu, N, a, N, x))
    ENTRY(log_determinant, FACTORED, ordlu_dlog_determinant(factors, lu, N, x, y))
    ENTRY(log_minors, FACTORED, ordlu_dlog_minors(factors, lu, N, x, y))
    ENTRY(solve, FACTORED, ordlu_dsolve(factors, lu, N, op, SIDES, b, N, x, N))
    ENTRY(refine, (FACTORED, ordlu_dsolve(factors, lu, N, op, SIDES, b, N, x, N)),
          ordlu_drefine(factors, lu, N, a, N, op, SIDES, b, N, x, N, y))
    ENTRY(null_space, SINGULAR, ordlu_dnull_space(factors, lu, N, op, x, N))
    ENTRY(linsolve, DENSE, ordlu_dlinsolve(LAYOUT, N, N, 2, a, N, b, N, x, N, NULL, NULL))
    ENTRY(stationary, DENSE, ordlu_dstationary(LAYOUT, N, a, N, x, indices))
    ENTRY(getrfnp, DENSE, ordlu_dgetrfnp(LAYOUT, N, N, lu, N))
    ENTRY(getrf, DENSE, ordlu_dgetrf(LAYOUT, N, N, lu, N, info))
    ENTRY(getrfnpi, DENSE, ordlu_dgetrfnpi(LAYOUT, N, N, N / 2, lu, N))
    ENTRY(getrfnpi_static, DENSE, ordlu_dgetrfnpi_static(LAYOUT, N, N, N, lu, N, 1, x))
    ENTRY(ldl, DENSE, ordlu_dldl(LAYOUT, N, lu, N, info, NULL))
    return -1;
}

static int call_batch_or_band(const char *name, int threads) {
    const ordlu_transpose op = ORDLU_NO_TRANSPOSE;
    const ordlu_strides stack = {1, SMALL, (int64_t)SMALL * SMALL}, sides = {1, SMALL, SMALL};
    const ordlu_strides bands = {1, 3, (int64_t)3 * SMALL};
    ENTRY(getrfnp_batch, STACK, ordlu_dgetrfnp_batch(SMALL, COUNT, lu, stack, info))
    ENTRY(getrsnp_batch, STACK,
          ordlu_dgetrsnp_batch(op, SMALL, 1, COUNT, lu, stack, b, sides, info))
    ENTRY(getrinp_batch, STACK, ordlu_dgetrinp_batch(SMALL, COUNT, lu, stack, info))
    ENTRY(gbsvnp_batch, fill(1, 3),
          ordlu_dgbsvnp_batch(SMALL, 1, 1, (int64_t)3 * COUNT, a, bands, b, sides, 0, info))
    ENTRY(factor_band, BAND, factor_band())
    ENTRY(unpack_band, (BAND, factor_band()),
          ordlu_dunpack_band(factors, lu, LDAB, false, starts, indices, x))
    ENTRY(linsolve_band, BAND,
          ordlu_dlinsolve_band(LAYOUT, N, N, HALF, HALF, 2, a, LDAB, b, N, x, N, NULL, NULL))
    ENTRY(gbtrfnp, BAND, ordlu_dgbtrfnp(LAYOUT, N, N, HALF, HALF, lu, LDAB))
    ENTRY(gbtrf, fill((int64_t)2 * HALF, LDAB),
          ordlu_dgbtrf(LAYOUT, N, N, HALF, HALF, lu, LDAB, info))
    ENTRY(gbtrsnp, BAND, ordlu_dgbtrsnp(LAYOUT, op, N, HALF, HALF, SIDES, lu, LDAB, b, N))
    return call_dense(name, threads);
}

int main(int argc, char **argv) {
    const int outcome = argc == 2 ? call_batch_or_band(argv[1], omp_get_max_threads()) : -1;
    if (outcome != 0) {
        printf("outcome %d; %s\n", outcome, ordlu_last_error()->message);
        return 1;
    }
    uint64_t hash = (uint64_t)ordlu_rank(factors);
    const double *const arrays[] = {lu, b, x, y};
    for (int64_t k = 0; k < (int64_t)4 * ENTRIES; k++) {
        uint64_t bits = 0;
        memcpy(&bits, &arrays[k % 4][k / 4], sizeof bits);
        hash = hash * 1099511628211U + bits;
    }
    printf("%016" PRIx64 "\n", hash);
    ordlu_free(factors);
    return 0;
}
