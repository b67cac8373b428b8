/* MKL's ?getrfnp_batch_strided and ?getrsnp_batch_strided. */
#include <string.h>

#include "lapack/fortran_errors.h"
#include "lapack/names.h"

/* MKL's rules for a stack of matrices. Returns the number of the bad argument or 0, given that of
 * the leading dimension, which the stride follows. */
static ordlu_int check_stack(ordlu_int rows, ordlu_int cols, ordlu_int leading, ordlu_int stride,
                             ordlu_int leading_number) {
    if (leading < 1 || leading < rows)
        return leading_number;
    return stride < 1 || stride / leading < cols ? leading_number + 1 : 0;
}

/* As in MKL, every matrix's info names the bad argument. */
static void refuse(const char *routine, ordlu_int argument, ordlu_int count, ordlu_int *info) {
    const ordlu_int value = TYPED(report_bad_argument)(routine, argument);
    for (ordlu_int k = 0; k < count; k++)
        info[k] = value;
}

static ordlu_int check_factor(ordlu_int m, ordlu_int n, ordlu_int lda, ordlu_int stride,
                              ordlu_int count) {
    if (m < 0 || n < 0)
        return m < 0 ? 1 : 2;
    const ordlu_int bad = check_stack(m, n, lda, stride, 4);
    return bad || count >= 0 ? bad : 6;
}

static void factor(FACTOR_BATCH_PARAMETERS) {
    static const char routine[] = "?GETRFNP_BATCH_STRIDED";
    const ordlu_int bad = check_factor(*m, *n, *lda, *stride_a, *count);
    if (bad) {
        refuse(routine, bad, *count, info);
        return;
    }
    /* ordlu's batches are square, and one that it refuses is untouched. */
    const ordlu_strides strides = {1, *lda, *stride_a};
    const bool is_done = *m == *n && TYPED(getrfnp_batch)(*n, *count, a, strides, info) == ORDLU_OK;
    for (int64_t k = 0; k < *count; k++) {
        if (is_done && info[k] == 0)
            continue;
        scalar *matrix = a + k * *stride_a;
        const ordlu_int outcome =
            is_done ? info[k] : TYPED(getrfnp)(ORDLU_COL_MAJOR, *m, *n, matrix, *lda);
        info[k] = TYPED(fortran_info)(routine, outcome, *m, *n, matrix, *lda);
    }
}

static void solve(SOLVE_BATCH_PARAMETERS) {
    static const char routine[] = "?GETRSNP_BATCH_STRIDED", letters[] = "NnTtCc";
    const char *letter = memchr(letters, *trans, sizeof letters - 1);
    ordlu_int bad = !letter ? 1 : *n < 0 ? 2 : *nrhs < 0 ? 3 : 0;
    bad = bad ? bad : check_stack(*n, *n, *lda, *stride_a, 5);
    bad = bad ? bad : check_stack(*n, *nrhs, *ldb, *stride_b, 8);
    if (bad || *count < 0) {
        refuse(routine, bad ? bad : 10, *count, info);
        return;
    }
    const ordlu_transpose op = (ordlu_transpose)((letter - letters) / 2);
    if (TYPED(getrsnp_batch)(op, *n, *nrhs, *count, a, (ordlu_strides){1, *lda, *stride_a}, b,
                             (ordlu_strides){1, *ldb, *stride_b}, info) == ORDLU_OK)
        return;
    for (int64_t k = 0; k < *count; k++)
        info[k] =
            TYPED(fortran_info)(routine, ORDLU_INFO_MEMORY, *n, *nrhs, b + k * *stride_b, *ldb);
}

#define AS_FACTOR(name)                                                                            \
    void name(FACTOR_BATCH_PARAMETERS) {                                                           \
        factor(m, n, a, lda, stride_a, count, info);                                               \
    }
#define AS_SOLVE(name)                                                                             \
    void name(SOLVE_BATCH_PARAMETERS) {                                                            \
        solve(trans, n, nrhs, a, lda, stride_a, b, ldb, stride_b, count, info);                    \
    }
FACTOR_BATCH_NAMES(AS_FACTOR)
SOLVE_BATCH_NAMES(AS_SOLVE)
