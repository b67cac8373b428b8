/* ordlu on matrices that ScaLAPACK distributes: A = LU with no row or column permutation.
 *
 * Conventions of every function here:
 * - It works on the m x n submatrix that starts at row `ia` and column `ja`, counting from 1, of
 *   the matrix that `desca` describes; `a` is this process's part. As for p?getrf, blocks are
 *   square and the submatrix starts on a block's corner. Nothing outside it is read or written.
 * - Every process of the descriptor's BLACS grid calls it, with the same arguments apart from its
 *   arrays and its leading dimension, and gets the same outcome. A process whose context is not a
 *   grid that it belongs to cannot reach the others, and returns an error alone.
 * - After an error, ordlu_last_error gives the same cause on every process.
 * - It calls MPI on the calling thread only, and leaves the threads of the BLAS as they are. A
 *   failure of MPI itself ends the job. */
#ifndef ORDLU_MPI_H
#define ORDLU_MPI_H

#include "ordlu.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ScaLAPACK's p?getrf without pivoting: the unit-lower form under the strict test, in place.
 * `ipiv` has LOCr(M_A) + MB_A entries. Those of the first p = min(m, n) rows receive the rows' own
 * numbers, so that ScaLAPACK's p?getrs accepts the output. *info is:
 *   0                  success
 *   k <= p             the factors are valid, and U(k, k) is the first zero on the diagonal
 *   p + k              no unit-lower LU exists, and k is the witness. `a` is filled with NaN
 *   -i                 argument i is bad or differs between processes; -3 also for NaN or Inf
 *   -(600 + j)         the same for entry j of `desca`, counting from 1
 *   ORDLU_INFO_MEMORY  an allocation failed
 * `a` is untouched where *info is negative. */
ORDLU_API void ordlu_psgetrf_(const int *m, const int *n, float *a, const int *ia, const int *ja,
                              const int *desca, int *ipiv, int *info);
ORDLU_API void ordlu_pdgetrf_(const int *m, const int *n, double *a, const int *ia, const int *ja,
                              const int *desca, int *ipiv, int *info);
ORDLU_API void ordlu_pcgetrf_(const int *m, const int *n, ordlu_complex_float *a, const int *ia,
                              const int *ja, const int *desca, int *ipiv, int *info);
ORDLU_API void ordlu_pzgetrf_(const int *m, const int *n, ordlu_complex_double *a, const int *ia,
                              const int *ja, const int *desca, int *ipiv, int *info);

/* ordlu_?factor, with its outcomes and its packed layout. Every process gets an equal *result, for
 * the queries of ordlu.h, and releases it with ordlu_free. Indices in it, and in an error, count
 * from the corner of the submatrix. A column-major copy of the whole packed submatrix serves as
 * `lu` in ordlu.h.
 *
 * ORDLU_ZERO_EXACT and ORDLU_FORM_PIVOTED are refused. Any process may give a progress callback,
 * and cancels for all. */
ORDLU_API ordlu_status ordlu_psfactor(int m, int n, float *a, int ia, int ja, const int *desca,
                                      const ordlu_options *options, ordlu_factors **result);
ORDLU_API ordlu_status ordlu_pdfactor(int m, int n, double *a, int ia, int ja, const int *desca,
                                      const ordlu_options *options, ordlu_factors **result);
ORDLU_API ordlu_status ordlu_pcfactor(int m, int n, ordlu_complex_float *a, int ia, int ja,
                                      const int *desca, const ordlu_options *options,
                                      ordlu_factors **result);
ORDLU_API ordlu_status ordlu_pzfactor(int m, int n, ordlu_complex_double *a, int ia, int ja,
                                      const int *desca, const ordlu_options *options,
                                      ordlu_factors **result);

#ifdef __cplusplus
}
#endif

#endif
