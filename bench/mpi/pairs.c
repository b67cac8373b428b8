/* Times ordlu against ScaLAPACK's pdgetrf in interleaved pairs, on every grid that the processes
 * fill, and prints a Markdown table. Every timed factorization is checked by a solve.
 *
 * usage: mpirun -n 2 ordlu_bench_mpi [ORDER [BLOCK [PAIRS]]] */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "mpi/scalapack.h"
#include "ordlu_mpi.h"

enum { MOST_PAIRS = 99 };

/* The largest error allowed in a solution of ones. */
static const double TOLERANCE = 1e-10;

typedef struct {
    int n, block, shape[2], me[2], own[2];
    int desca[DESC_LENGTH], descb[DESC_LENGTH];
    double *input, *a, *row_sums, *x;
    int *ipiv;
} problem;

static void stop(const char *cause) {
    (void)fprintf(stderr, "ordlu_bench_mpi: %s\n", cause);
    MPI_Abort(MPI_COMM_WORLD, 1);
    exit(1);
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        stop("out of memory");
    return memory;
}

/* The diagonal dominates, so pdgetrf exchanges no rows: its best case. */
static double entry(int n, int i, int j) {
    uint64_t counter = ((uint64_t)i << 32) + (uint64_t)j;
    return (double)(next_random_bits(&counter) >> 11) * 0x1p-52 - 1 + (i == j ? n : 0);
}

static int global(const problem *p, int side, int local) {
    return indxl2g_(&(int){local + 1}, &p->block, &p->me[side], &(int){0}, &p->shape[side]) - 1;
}

static problem make_problem(int context, int n, int block) {
    problem p = {.n = n, .block = block};
    Cblacs_gridinfo(context, &p.shape[0], &p.shape[1], &p.me[0], &p.me[1]);
    for (int side = 0; side < 2; side++)
        p.own[side] = numroc_(&n, &block, &p.me[side], &(int){0}, &p.shape[side]);
    const size_t rows = (size_t)p.own[0];
    const int desc[] = {DENSE_BLOCK_CYCLIC, context, n, n, block, block, 0, 0, rows ? p.own[0] : 1};
    memcpy(p.desca, desc, sizeof desc);
    memcpy(p.descb, desc, sizeof desc);
    p.descb[DESC_COLS] = 1;
    p.input = allocate(rows * (size_t)p.own[1], sizeof(double));
    p.a = allocate(rows * (size_t)p.own[1], sizeof(double));
    p.row_sums = allocate(rows, sizeof(double));
    p.x = allocate(rows, sizeof(double));
    p.ipiv = allocate(rows + (size_t)block, sizeof(int));
    for (int i = 0; i < p.own[0]; i++) {
        const int row = global(&p, 0, i);
        for (int j = 0; j < p.own[1]; j++)
            p.input[(size_t)i + (size_t)j * rows] = entry(n, row, global(&p, 1, j));
        for (int j = 0; j < n; j++)
            p.row_sums[i] += entry(n, row, j);
    }
    return p;
}

static void free_problem(problem p) {
    free(p.input);
    free(p.a);
    free(p.row_sums);
    free(p.x);
    free(p.ipiv);
}

static void check_by_solving(const problem *p) {
    const int one = 1;
    int info = 0;
    memcpy(p->x, p->row_sums, (size_t)p->own[0] * sizeof(double));
    pdgetrs_("N", &p->n, &one, p->a, &one, &one, p->desca, p->ipiv, p->x, &one, &one, p->descb,
             &info, 1);
    for (int i = 0; p->me[1] == 0 && i < p->own[0]; i++)
        if (info != 0 || !(fabs(p->x[i] - 1) <= TOLERANCE))
            stop("a factorization gave a wrong solution");
}

/* The rank-revealing entry with its defaults. It leaves `ipiv` as pdgetrf set it. */
static void reveal_rank(const int *m, const int *n, double *a, const int *ia, const int *ja,
                        const int *desca, int *ipiv __attribute__((unused)), int *info) {
    ordlu_factors *factors = NULL;
    const ordlu_status status = ordlu_pdfactor(*m, *n, a, *ia, *ja, desca, NULL, &factors);
    *info = status != ORDLU_OK || ordlu_rank(factors) != *n;
    ordlu_free(factors);
}

/* From a common start until the last process is done. */
static double seconds_for(getrf_routine *routine, const problem *p) {
    const int one = 1;
    int info = 0;
    memcpy(p->a, p->input, (size_t)p->own[0] * (size_t)p->own[1] * sizeof(double));
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    routine(&p->n, &p->n, p->a, &one, &one, p->desca, p->ipiv, &info);
    double seconds = MPI_Wtime() - start;
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (info != 0)
        stop("a factorization failed");
    check_by_solving(p);
    return seconds;
}

static int compare(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Sorts the values. */
static double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, compare);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static void print_row(const problem *p, const char *name, getrf_routine *routine, int pairs) {
    getrf_routine *const sides[2] = {pdgetrf_, routine};
    double seconds[2][MOST_PAIRS], ratios[MOST_PAIRS];
    for (int side = 0; side < 2; side++)
        seconds_for(sides[side], p);
    for (int pair = 0; pair < pairs; pair++) {
        for (int turn = 0; turn < 2; turn++)
            seconds[(pair + turn) % 2][pair] = seconds_for(sides[(pair + turn) % 2], p);
        ratios[pair] = seconds[0][pair] / seconds[1][pair];
    }
    if (p->me[0] != 0 || p->me[1] != 0)
        return;
    const double gigaflop = 2e-9 / 3 * p->n * p->n * p->n, ratio = median(ratios, pairs);
    printf("| %d×%d | `%s` | %.1f | %.1f | %.2f | %.2f to %.2f |\n", p->shape[0], p->shape[1], name,
           gigaflop / median(seconds[1], pairs), gigaflop / median(seconds[0], pairs), ratio,
           ratios[0], ratios[pairs - 1]);
    (void)fflush(stdout);
}

static int argument(int argc, char **argv, int index, int otherwise, long most) {
    char *end = "";
    const long value = index < argc ? strtol(argv[index], &end, 10) : otherwise;
    if (*end || value < 1 || value > most || argc > 4)
        stop("the arguments are [ORDER [BLOCK [PAIRS]]], all positive, with at most 99 pairs");
    return (int)value;
}

int main(int argc, char **argv) {
    int rank = 0, size = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    const int n = argument(argc, argv, 1, 4000, 1 << 24),
              block = argument(argc, argv, 2, 128, 1 << 24);
    const int pairs = argument(argc, argv, 3, 7, MOST_PAIRS);
    if (rank == 0)
        printf("n = %d, nb = %d, medians of %d pairs:\n\n"
               "| Grid | Routine | GFLOP/s | pdgetrf GFLOP/s | Speed-up | Range |\n"
               "|---|---|---|---|---|---|\n",
               n, block, pairs);
    for (int rows = 1; rows <= size; rows++) {
        if (size % rows != 0)
            continue;
        int context = Csys2blacs_handle(MPI_COMM_WORLD);
        Cblacs_gridinit(&context, "Row", rows, size / rows);
        const problem p = make_problem(context, n, block);
        print_row(&p, "ordlu_pdgetrf_", ordlu_pdgetrf_, pairs);
        print_row(&p, "ordlu_pdfactor", reveal_rank, pairs);
        free_problem(p);
        Cblacs_gridexit(context);
    }
    MPI_Finalize();
    return 0;
}
