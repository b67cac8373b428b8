/* Factors one matrix again and again, while another thread multiplies integer matrices with the
 * BLAS. Prints how many factorizations and how many products differed from those made alone. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "ordlu.h"

enum { N = 600, ROUNDS = 20 };

void dgemm_(const char *transa, const char *transb, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc, size_t, size_t);

static double a[N * N], lu[N * N], first_lu[N * N], square[N * N], first_square[N * N];
static atomic_bool is_done;
static int wrong_factors, wrong_products;

static bool differ(const double *x, const double *y) {
    for (int k = 0; k < N * N; k++)
        if (x[k] != y[k])
            return true;
    return false;
}

static void multiply(double *product) {
    const int n = N;
    dgemm_("N", "N", &n, &n, &n, &(double){1}, a, &n, a, &n, &(double){0}, product, &n, 1, 1);
}

static void *keep_multiplying(void *unused) {
    while (!is_done) {
        multiply(square);
        wrong_products += differ(square, first_square);
    }
    return unused;
}

static bool factor(double *copy) {
    memcpy(copy, a, sizeof a);
    return ordlu_dgetrfnp(ORDLU_COL_MAJOR, N, N, copy, N) == 0;
}

int main(void) {
    for (int k = 0; k < N * N; k++)
        a[k] = k % 1009 * 7919 % 17 - 8 + (k % (N + 1) == 0 ? 10 * N : 0);
    multiply(first_square);
    pthread_t other;
    if (!factor(first_lu) || pthread_create(&other, NULL, keep_multiplying, NULL) != 0)
        return 1;
    for (int round = 0; round < ROUNDS; round++)
        wrong_factors += !factor(lu) || differ(lu, first_lu);
    is_done = true;
    pthread_join(other, NULL);
    printf("%d %d\n", wrong_factors, wrong_products);
    return 0;
}
