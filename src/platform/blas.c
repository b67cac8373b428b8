#include "platform/blas.h"

#include "platform/blas_name.h"
#include "platform/threads.h"
#include "platform/vendor.h"

/* The Fortran interface is the one that every BLAS has. The last arguments are string lengths. */
#define GEMM BLAS_NAME(PASTE(SCALAR_PREFIX, gemm, _))
#define GEMV BLAS_NAME(PASTE(SCALAR_PREFIX, gemv, _))
#define TRSM BLAS_NAME(PASTE(SCALAR_PREFIX, trsm, _))

void GEMM(const char *transa, const char *transb, const blas_int *m, const blas_int *n,
          const blas_int *k, const scalar *alpha, const scalar *a, const blas_int *lda,
          const scalar *b, const blas_int *ldb, const scalar *beta, scalar *c, const blas_int *ldc,
          size_t, size_t);
void GEMV(const char *trans, const blas_int *m, const blas_int *n, const scalar *alpha,
          const scalar *a, const blas_int *lda, const scalar *x, const blas_int *incx,
          const scalar *beta, scalar *y, const blas_int *incy, size_t);
void TRSM(const char *side, const char *uplo, const char *trans, const char *diag,
          const blas_int *m, const blas_int *n, const scalar *alpha, const scalar *a,
          const blas_int *lda, scalar *b, const blas_int *ldb, size_t, size_t, size_t, size_t);

#define BY_REFERENCE(size) (&(blas_int){(blas_int)(size)})

static const scalar ONE = 1;

/* Entry points have checked that every size fits an ordlu_int, but the BLAS's may be narrower. */
static bool fits_blas(matrix a) {
    return ORDLU_INT_BITS == 32 || max64(a.stride, max64(a.rows, a.cols)) <= INT32_MAX ||
           ordlu_blas_has_wide_integers();
}

static void add_product_plainly(scalar alpha, matrix a, matrix b, matrix c) {
    for (int64_t j = 0; j < c.cols; j++)
        for (int64_t k = 0; k < a.cols; k++)
            for (int64_t i = 0; i < c.rows; i++)
                *at(c, i, j) += *at(a, i, k) * (alpha * *at(b, k, j));
}

static void gemm(scalar alpha, matrix a, matrix b, matrix c) {
    const matrix left = c.row_major ? transposed(b) : a, right = c.row_major ? transposed(a) : b;
    c = as_stored(c);
    GEMM(left.row_major ? "T" : "N", right.row_major ? "T" : "N", BY_REFERENCE(c.rows),
         BY_REFERENCE(c.cols), BY_REFERENCE(left.cols), &alpha, left.data,
         BY_REFERENCE(left.stride), right.data, BY_REFERENCE(right.stride), &ONE, c.data,
         BY_REFERENCE(c.stride), 1, 1);
}

static void gemv(scalar alpha, matrix a, matrix x, matrix y) {
    const matrix stored = as_stored(a);
    GEMV(a.row_major ? "T" : "N", BY_REFERENCE(stored.rows), BY_REFERENCE(stored.cols), &alpha,
         a.data, BY_REFERENCE(a.stride), x.data, BY_REFERENCE(x.row_major ? x.stride : 1), &ONE,
         y.data, BY_REFERENCE(y.row_major ? y.stride : 1), 1);
}

void TYPED(blas_add_product)(scalar alpha, matrix a, matrix b, matrix c) {
    if (is_empty(c))
        return;
    if (!fits_blas(a) || !fits_blas(b) || !fits_blas(c)) {
        add_product_plainly(alpha, a, b, c);
        return;
    }
    ordlu_lock_blas();
    /* GEMM would copy all of A for a single column. */
    (c.cols == 1 ? gemv : gemm)(alpha, a, b, c);
    ordlu_unlock_blas();
}

void TYPED(blas_solve_lower)(matrix l, matrix b) {
    if (!fits_blas(l) || !fits_blas(b)) {
        for (int64_t k = 1; k < b.rows; k++)
            add_product_plainly(-1, block(l, k, 0, 1, k), row_range(b, 0, k),
                                row_range(b, k, k + 1));
        return;
    }
    const matrix stored = as_stored(b);
    ordlu_lock_blas();
    TRSM(b.row_major ? "R" : "L", l.row_major ? "U" : "L", l.row_major != b.row_major ? "T" : "N",
         "U", BY_REFERENCE(stored.rows), BY_REFERENCE(stored.cols), &ONE, l.data,
         BY_REFERENCE(l.stride), b.data, BY_REFERENCE(b.stride), 1, 1, 1, 1);
    ordlu_unlock_blas();
}
