#include "band_solve/substitute.h"

#include "base/matrix.h"
#include "kernels/band_solve/kernels.h"
#include "platform/tuning.h"

/* Returns false, with B half done, at a pivot that is zero or NaN. The kernels look at each as they
 * divide, since a pass of its own would read the whole of a narrow band once more. */
static bool substitute(band lu, bool is_transposed, matrix b) {
    const band_solve_table *kernels = ACTIVE_TABLE(band_solve_kernels);
    const band a = is_transposed ? band_transposed(lu) : lu;
    return kernels->substitute(a, false, !is_transposed, b) &&
           kernels->substitute(a, true, is_transposed, b);
}

void TYPED(band_substitute)(band lu, bool transposed, matrix b) {
    if (!is_empty(b))
        substitute(lu, transposed, b);
}

static void conjugate_all(matrix b) {
    b = as_stored(b);
    for (int64_t j = 0; j < b.cols; j++)
        for (int64_t i = 0; i < b.rows; i++)
            *at(b, i, j) = conjugate(*at(b, i, j));
}

static bool solve(band lu, ordlu_transpose op, matrix b) {
    const bool conjugates = IS_COMPLEX && op == ORDLU_CONJUGATE_TRANSPOSE;
    if (conjugates)
        conjugate_all(b);
    const bool solved = substitute(lu, op != ORDLU_NO_TRANSPOSE, b);
    if (conjugates)
        conjugate_all(b);
    return solved;
}

ordlu_int TYPED(gbtrsnp)(int layout, ordlu_transpose op, ordlu_int n, ordlu_int kl, ordlu_int ku,
                         ordlu_int nrhs, const scalar *ab, ordlu_int ldab, scalar *b,
                         ordlu_int ldb) {
    const bool row_major = layout == ORDLU_ROW_MAJOR;
    const bool is_bad[] = {!row_major && layout != ORDLU_COL_MAJOR,
                           (unsigned)op > ORDLU_CONJUGATE_TRANSPOSE,
                           n < 0,
                           kl < 0,
                           ku < 0,
                           nrhs < 0,
                           !ab && n > 0,
                           ldab < 1 ||
                               (row_major ? ldab < n : ldab <= kl || ldab - max64(kl, 0) <= ku),
                           !b && n > 0 && nrhs > 0,
                           ldb < max64(1, row_major ? nrhs : n)};
    for (int k = 0; k < (int)(sizeof is_bad / sizeof *is_bad); k++)
        if (is_bad[k])
            return -k - 1;

    const band lu = band_view(row_major, n, n, kl, ku, ab, ldab);
    const matrix x = view(layout, n, nrhs, b, ldb);
    if (!is_empty(x) && solve(lu, op, x))
        return 0;
    for (ordlu_int k = 0; k < n; k++) {
        if (!can_divide_by(*band_at(lu, k, k))) {
            TYPED(fill)(x, make_scalar(NAN, NAN));
            return k + 1;
        }
    }
    return 0;
}
