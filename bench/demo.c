/* Factors the Laplacian of a graph with several components, beside LAPACK's dgetrf. */
#include <inttypes.h>
#include <lapacke.h>
#include <omp.h>
#include <ordlu.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "machine.h"

enum { DEFAULT_SIZE = 3000, SMALLEST_SIZE = 20, LARGEST_SIZE = 40000, COMPONENTS = 4, PAIRS = 3 };

typedef struct {
    int n;
    double *laplacian, *lu, *pivoted_lu;
    lapack_int *swaps;
    ordlu_factors *factors;
    double ordlu_seconds[PAIRS], dgetrf_seconds[PAIRS];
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

static double start_on_fresh_copy(const demo *d, double *copy) {
    memcpy(copy, d->laplacian, sizeof *copy * d->n * d->n);
    return omp_get_wtime();
}

static bool time_pairs(demo *d) {
    for (int run = 0; run < 2 * PAIRS; run++) {
        const int pair = run / 2;
        if (run % 2 == pair % 2) {
            ordlu_free(d->factors);
            const double start = start_on_fresh_copy(d, d->lu);
            if (ordlu_dfactor(ORDLU_COL_MAJOR, d->n, d->n, d->lu, d->n, NULL, &d->factors))
                return false;
            d->ordlu_seconds[pair] = omp_get_wtime() - start;
        } else {
            const double start = start_on_fresh_copy(d, d->pivoted_lu);
            LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, d->n, d->n, d->pivoted_lu, d->n, d->swaps);
            d->dgetrf_seconds[pair] = omp_get_wtime() - start;
        }
    }
    return true;
}

static int compare(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double median(double values[PAIRS]) {
    qsort(values, PAIRS, sizeof *values, compare);
    return values[PAIRS / 2];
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
    if (!time_pairs(d))
        return d->factors ? "ordlu found no LU" : ordlu_last_error()->message;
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

    const double ours = median(d->ordlu_seconds), theirs = median(d->dgetrf_seconds);
    printf("  %-20s %.1f ms (median of %d)\n", "ordlu_dfactor", 1e3 * ours, PAIRS);
    printf("  %-20s %.1f ms, %.2f times as long; it gives no rank\n\n", "LAPACK dgetrf",
           1e3 * theirs, theirs / ours);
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
              .pivoted_lu = calloc(n * n, sizeof(double)),
              .swaps = calloc(n, sizeof(lapack_int))};
    const char *failure =
        d.laplacian && d.lu && d.pivoted_lu && d.swaps ? run_demo(&d) : "out of memory";
    if (failure)
        (void)fprintf(stderr, "ordlu_demo: %s\n", failure);
    ordlu_free(d.factors);
    free(d.swaps);
    free(d.pivoted_lu);
    free(d.lu);
    free(d.laplacian);
    return failure != NULL;
}
