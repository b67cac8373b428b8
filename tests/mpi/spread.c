#include "spread.h"

#include <stdio.h>
#include <string.h>

enum { PROCESSES = 6, ROUNDS = 4 };

/* Processes with the same number make one grid of that many rows: 2x3; 2x2 and 1x2; 2x1, 1x1 and
 * 3x1; 3x2. */
static const int GRID_ROWS[ROUNDS][PROCESSES] = {
    {2, 2, 2, 2, 2, 2}, {2, 2, 2, 2, 1, 1}, {2, 2, 1, 3, 3, 3}, {3, 3, 3, 3, 3, 3}};

static test_grid grids[ROUNDS];

static void join_grid(test_grid *g, int round, int world_rank) {
    const int rows = GRID_ROWS[round][world_rank];
    MPI_Comm_split(MPI_COMM_WORLD, rows, -world_rank, &g->all);
    MPI_Comm_rank(g->all, &g->rank);
    MPI_Comm_size(g->all, &g->size);
    g->context = Csys2blacs_handle(g->all);
    Cblacs_gridinit(&g->context, round % 2 ? "Row" : "Column", rows, g->size / rows);
    Cblacs_gridinfo(g->context, &g->shape[0], &g->shape[1], &g->me[0], &g->me[1]);
}

static void leave_grids(void) {
    for (int round = 0; round < ROUNDS; round++)
        Cblacs_gridexit(grids[round].context);
    MPI_Finalize();
}

const test_grid *grid_of_round(int round) {
    if (grids[0].size == 0) {
        int rank = 0, size = 0;
        MPI_Init(NULL, NULL);
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
        MPI_Comm_size(MPI_COMM_WORLD, &size);
        assert_int_equal(size, PROCESSES);
        assert_true(rank == 0 || freopen("/dev/null", "w", stdout));
        for (int k = 0; k < ROUNDS; k++)
            join_grid(&grids[k], k, rank);
        assert_int_equal(atexit(leave_grids), 0);
    }
    return round < ROUNDS ? &grids[round] : NULL;
}

placing random_placing(generator *random, const test_grid *g, int largest_block) {
    placing p = {.block = (int)random_between(random, 1, largest_block)};
    const bool is_inside = random_chance(random, 0.5);
    for (int side = 0; side < 2; side++) {
        p.source[side] = (int)random_between(random, 0, PROCESSES - 1) % g->shape[side];
        p.before[side] = is_inside * p.block * (int)random_between(random, 0, 3);
        p.after[side] = is_inside * (int)random_between(random, 0, 9);
    }
    p.padding = (int)random_between(random, 0, 2) * g->rank;
    return p;
}

int index_in_whole(const spread *s, int side, int local) {
    return indxl2g_(&(int){local + 1}, &s->desc[DESC_ROW_BLOCK], &s->grid->me[side],
                    &s->desc[DESC_ROW_SOURCE + side], &s->grid->shape[side]) -
           1;
}

/* The entry of the submatrix `a` that a local one stands for, or NULL. */
static scalar *counterpart(const spread *s, matrix a, int i, int j) {
    const int row = index_in_whole(s, 0, i) - (s->ia - 1);
    const int column = index_in_whole(s, 1, j) - (s->ja - 1);
    return 0 <= row && row < a.rows && 0 <= column && column < a.cols ? at(a, row, column) : NULL;
}

spread spread_matrix(const test_grid *g, matrix a, placing p) {
    spread s = {g,
                (int)a.rows,
                (int)a.cols,
                p.before[0] + 1,
                p.before[1] + 1,
                {DENSE_BLOCK_CYCLIC, g->context, p.before[0] + (int)a.rows + p.after[0],
                 p.before[1] + (int)a.cols + p.after[1], p.block, p.block, p.source[0],
                 p.source[1]},
                {0},
                NULL};
    int own[2];
    for (int side = 0; side < 2; side++)
        own[side] = numroc_(&s.desc[DESC_ROWS + side], &p.block, &g->me[side], &p.source[side],
                            &g->shape[side]);
    s.local = new_matrix(ORDLU_COL_MAJOR, own[0], own[1], p.padding);
    s.desc[DESC_STRIDE] = (int)s.local.stride;
    s.ipiv = allocate(own[0] + p.block, sizeof *s.ipiv);
    for (int j = 0; j < own[1]; j++) {
        for (int i = 0; i < own[0]; i++) {
            const scalar *entry = counterpart(&s, a, i, j);
            *at(s.local, i, j) = entry ? *entry : NAN;
        }
    }
    return s;
}

matrix collect(const spread *s) {
    const matrix a = new_matrix(ORDLU_COL_MAJOR, s->m, s->n, 0);
    for (int j = 0; j < s->local.cols; j++) {
        for (int i = 0; i < s->local.rows; i++) {
            scalar *entry = counterpart(s, a, i, j);
            if (entry)
                *entry = *at(s->local, i, j);
            else
                assert_true(isnan(real_part(*at(s->local, i, j))));
        }
    }
    if (!is_empty(a))
        MPI_Allreduce(MPI_IN_PLACE, a.data, s->m * s->n * (int)sizeof(scalar), MPI_BYTE, MPI_BOR,
                      s->grid->all);
    return a;
}

void free_spread(spread s) {
    free_matrix(s.local);
    free(s.ipiv);
}

outcome run_parallel_factor(spread *s, ordlu_options options) {
    latest_case = (test_case){"p?factor", s->m, s->n, 0, (int)options.form, (int)options.zero};
    outcome result;
    result.status = PARALLEL(factor)(s->m, s->n, s->local.data, s->ia, s->ja, s->desc, &options,
                                     &result.factors);
    result.packed = collect(s);
    return result;
}

int run_parallel_getrf(spread *s, matrix *packed) {
    int info = 0;
    PARALLEL(getrf_)(&s->m, &s->n, s->local.data, &s->ia, &s->ja, s->desc, s->ipiv, &info);
    *packed = collect(s);
    return info;
}

void assert_same_everywhere(const test_grid *g, const void *bytes, size_t count) {
    void *first = memcpy(allocate((int64_t)count, 1), bytes, count);
    MPI_Bcast(first, (int)count, MPI_BYTE, 0, g->all);
    assert_memory_equal(first, bytes, count);
    free(first);
}
