/* Factors the Laplacian of a graph with several components, beside LAPACK's routines. */
#include <inttypes.h>
#include <lapacke.h>
#include <math.h>
#include <omp.h>
#include <ordlu.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "machine.h"

enum { DEFAULT_SIZE = 3000, SMALLEST_SIZE = 20, LARGEST_SIZE = 40000, COMPONENTS = 4, ROUNDS = 3 };

typedef enum { ORDLU, DGETRF, DPSTRF_LOWER, DPSTRF_UPPER, ROUTINES } routine;

typedef struct {
    int n;
    double *laplacian, *lu, *lapack_factors, *work;
    lapack_int *swaps, dpstrf_rank;
    ordlu_factors *factors;
    double seconds[ROUTINES][ROUNDS];
} demo;

static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

static void join(demo *d, int64_t i, int64_t j, double weight) {
    d->laplacian[i + j * d->n] = d->laplacian[j + i * d->n] = -weight;
    d->laplacian[i + i * d->n] += weight;
    d->laplacian[j + j * d->n] += weight;
}

/* Component c has every COMPONENTS-th vertex from c on, up to a place of its own, so that its
 * dependent row, the last, falls inside the matrix. The last component has all the others. */
static int component_of(int vertex, int n) {
    const int component = vertex % COMPONENTS;
    return vertex < n / COMPONENTS * (component + 1) ? component : COMPONENTS - 1;
}

/* Each vertex meets the one before it in its component, and a tenth of the others. */
static void build_laplacian(demo *d) {
    uint64_t state = 1;
    for (int j = 0; j < d->n; j++) {
        bool connected = false;
        for (int back = 1; back <= j; back++) {
            const int i = j - back;
            if (component_of(i, d->n) != component_of(j, d->n))
                continue;
            if (!connected || uniform(&state) < 0.1)
                join(d, i, j, 0.1 + uniform(&state));
            connected = true;
        }
    }
}

/* LAPACK reports a singular matrix by a positive info, which is no failure here. */
static bool run(demo *d, routine which, double *a) {
    const int n = d->n;
    if (which == ORDLU) {
        ordlu_free(d->factors);
        return ordlu_dfactor(ORDLU_COL_MAJOR, n, n, a, n, NULL, &d->factors) == ORDLU_OK;
    }
    if (which == DGETRF)
        return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, a, n, d->swaps) >= 0;
    const double default_tolerance = -1;
    return LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, which == DPSTRF_LOWER ? 'L' : 'U', n, a, n,
                               d->swaps, &d->dpstrf_rank, default_tolerance, d->work) >= 0;
}

static bool time_rounds(demo *d) {
    for (int round = 0; round < ROUNDS; round++) {
        for (int turn = 0; turn < ROUTINES; turn++) {
            const routine which = (round + turn) % ROUTINES;
            double *copy = which == ORDLU ? d->lu : d->lapack_factors;
            memcpy(copy, d->laplacian, sizeof *copy * d->n * d->n);
            const double start = omp_get_wtime();
            if (!run(d, which, copy))
                return false;
            d->seconds[which][round] = omp_get_wtime() - start;
        }
    }
    return true;
}

static int compare(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double median(double values[ROUNDS]) {
    qsort(values, ROUNDS, sizeof *values, compare);
    return values[ROUNDS / 2];
}

static void print_fact(const char *name, const char *value) {
    printf("  %-20s %s\n", name, value);
}

static void print_dependent_rows(const demo *d) {
    const int64_t *independent = ordlu_independent_rows(d->factors);
    printf("  %-20s", "dependent rows");
    for (int64_t row = 0, k = 0; row < d->n; row++) {
        if (k < ordlu_rank(d->factors) && independent[k] == row)
            k++;
        else
            printf(" %" PRId64, row + 1);
    }
    printf(" (the last vertex of each component)\n");
}

/* Returns what went wrong, or NULL. */
static const char *run_demo(demo *d) {
    printf("The Laplacian of a weighted graph with %d vertices in %d components, on %d threads\n\n",
           d->n, COMPONENTS, omp_get_max_threads());
    build_laplacian(d);
    if (!time_rounds(d))
        return d->factors ? "a factorization failed" : ordlu_last_error()->message;
    double residual = 0;
    if (ordlu_dresidual(d->factors, d->lu, d->n, d->laplacian, d->n, &residual))
        return ordlu_last_error()->message;

    const int64_t rank = ordlu_rank(d->factors);
    printf("  %-20s %" PRId64 ", %s (expected %d)\n", "rank", rank,
           ordlu_certain(d->factors) ? "certain" : "uncertain", d->n - COMPONENTS);
    if (rank != d->n - COMPONENTS)
        return "the rank is wrong";
    print_dependent_rows(d);
    printf("  %-20s %.1e (|A - LU| / |A|)\n", "residual", residual);
    if (!(residual < 1e-12))
        return "the residual is too large";

    const double ours = median(d->seconds[ORDLU]), dgetrf = median(d->seconds[DGETRF]);
    const double dpstrf = fmin(median(d->seconds[DPSTRF_LOWER]), median(d->seconds[DPSTRF_UPPER]));
    printf("  %-20s %.1f ms (median of %d)\n", "ordlu_dfactor", 1e3 * ours, ROUNDS);
    printf("  %-20s %.1f ms, %.2f times as long; it gives no rank\n", "LAPACK dgetrf", 1e3 * dgetrf,
           dgetrf / ours);
    printf("  %-20s %.1f ms, %.2f times as long; rank %d, with the rows reordered\n\n",
           "LAPACK dpstrf", 1e3 * dpstrf, dpstrf / ours, (int)d->dpstrf_rank);
    describe_machine(print_fact);
    return NULL;
}

int main(int argc, char **argv) {
    char *end = "";
    const long n = argc > 1 ? strtol(argv[1], &end, 10) : DEFAULT_SIZE;
    if (argc > 2 || *end || n < SMALLEST_SIZE || n > LARGEST_SIZE) {
        (void)fprintf(stderr, "usage: ordlu_demo [VERTICES], from %d to %d\n", SMALLEST_SIZE,
                      LARGEST_SIZE);
        return 2;
    }
    demo d = {.n = (int)n,
              .laplacian = calloc(n * n, sizeof(double)),
              .lu = calloc(n * n, sizeof(double)),
              .lapack_factors = calloc(n * n, sizeof(double)),
              .work = calloc(2 * n, sizeof(double)),
              .swaps = calloc(n, sizeof(lapack_int))};
    const char *failure = d.laplacian && d.lu && d.lapack_factors && d.work && d.swaps
                              ? run_demo(&d)
                              : "out of memory";
    if (failure)
        (void)fprintf(stderr, "ordlu_demo: %s\n", failure);
    ordlu_free(d.factors);
    free(d.swaps);
    free(d.work);
    free(d.lapack_factors);
    free(d.lu);
    free(d.laplacian);
    return failure != NULL;
}
