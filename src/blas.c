#include "blas.h"

#include "blas_name.h"
#include "threads.h"

/* The Fortran interface is the one that every BLAS has. The last arguments are string lengths. */
#define GEMM BLAS_NAME(PASTE(SCALAR_PREFIX, gemm, _))
#define TRSM BLAS_NAME(PASTE(SCALAR_PREFIX, trsm, _))

void GEMM(const char *transa, const char *transb, const ordlu_int *m, const ordlu_int *n,
          const ordlu_int *k, const scalar *alpha, const scalar *a, const ordlu_int *lda,
          const scalar *b, const ordlu_int *ldb, const scalar *beta, scalar *c,
          const ordlu_int *ldc, size_t, size_t);
void TRSM(const char *side, const char *uplo, const char *trans, const char *diag,
          const ordlu_int *m, const ordlu_int *n, const scalar *alpha, const scalar *a,
          const ordlu_int *lda, scalar *b, const ordlu_int *ldb, size_t, size_t, size_t, size_t);

/* Entry points have checked that every size fits. */
#define BY_REFERENCE(size) (&(ordlu_int){(ordlu_int)(size)})

void TYPED(blas_gemm)(scalar alpha, matrix a, matrix b, scalar beta, matrix c) {
    if (is_empty(c))
        return;
    const matrix left = c.row_major ? transposed(b) : a, right = c.row_major ? transposed(a) : b;
    c = as_stored(c);
    ordlu_lock_blas();
    GEMM(left.row_major ? "T" : "N", right.row_major ? "T" : "N", BY_REFERENCE(c.rows),
         BY_REFERENCE(c.cols), BY_REFERENCE(left.cols), &alpha, left.data,
         BY_REFERENCE(left.stride), right.data, BY_REFERENCE(right.stride), &beta, c.data,
         BY_REFERENCE(c.stride), 1, 1);
    ordlu_unlock_blas();
}

void TYPED(blas_trsm)(triangle shape, matrix t, matrix b) {
    if (is_empty(b))
        return;
    const bool stored_lower = (shape == UNIT_LOWER || shape == LOWER) != t.row_major;
    const bool unit = shape == UNIT_LOWER || shape == UNIT_UPPER;
    const matrix stored = as_stored(b);
    const scalar one = 1;
    ordlu_lock_blas();
    TRSM(b.row_major ? "R" : "L", stored_lower ? "L" : "U", t.row_major != b.row_major ? "T" : "N",
         unit ? "U" : "N", BY_REFERENCE(stored.rows), BY_REFERENCE(stored.cols), &one, t.data,
         BY_REFERENCE(t.stride), b.data, BY_REFERENCE(b.stride), 1, 1, 1, 1);
    ordlu_unlock_blas();
}
