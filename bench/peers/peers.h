/* Entry points of the modules that wrap optional peers. Matrices are column-major. */
#ifndef ORDLU_BENCH_PEERS_H
#define ORDLU_BENCH_PEERS_H

#define EXPANDED_TEXT(words) #words
#define TEXT(macro) EXPANDED_TEXT(macro)

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/* Every module has it. */
const char *peer_version(void);

/* With the arguments of dgetrf_. */
void eigen_partial(const int *m, const int *n, double *a, const int *lda, int *row_swaps,
                   int *info);

/* Swaps are recorded as by dgetc2_. */
void eigen_full(int m, int n, double *a, int lda, int *row_swaps, int *column_swaps);

/* With the arguments of mkl_dgetrfnp_. */
void flame_nopiv(const int *m, const int *n, double *a, const int *lda, int *info);

/* The rank modulo one prime near 2^23, of integers below 2^21 in magnitude. Overwrites `a`. */
int ffpack_pluq(int m, int n, double *a, int lda);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
