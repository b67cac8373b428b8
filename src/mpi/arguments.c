#include "mpi/arguments.h"

#include <string.h>

#include "base/error.h"
#include "factors/factors.h"
#include "mpi/blacs.h"

/* A number that all processes must be given alike. */
typedef struct {
    int argument;
    const char *name;
    int64_t value;
} shared_number;

/* What the arguments say about the rows, or about the columns. */
typedef struct {
    shared_number size, first, whole, block, source;
} extent;

static extent row_extent(arguments given) {
    const int *desca = given.desca;
    return (extent){{ARGUMENT_M, "m", given.m},
                    {ARGUMENT_IA, "ia", given.ia},
                    {ARGUMENT_ENTRY + DESC_ROWS, "desca(M_)", desca[DESC_ROWS]},
                    {ARGUMENT_ENTRY + DESC_ROW_BLOCK, "desca(MB_)", desca[DESC_ROW_BLOCK]},
                    {ARGUMENT_ENTRY + DESC_ROW_SOURCE, "desca(RSRC_)", desca[DESC_ROW_SOURCE]}};
}

static extent column_extent(arguments given) {
    const int *desca = given.desca;
    return (extent){
        {ARGUMENT_N, "n", given.n},
        {ARGUMENT_JA, "ja", given.ja},
        {ARGUMENT_ENTRY + DESC_COLS, "desca(N_)", desca[DESC_COLS]},
        {ARGUMENT_ENTRY + DESC_COLUMN_BLOCK, "desca(NB_)", desca[DESC_COLUMN_BLOCK]},
        {ARGUMENT_ENTRY + DESC_COLUMN_SOURCE, "desca(CSRC_)", desca[DESC_COLUMN_SOURCE]}};
}

static int refuse(shared_number x, const char *rule, int64_t bound) {
    ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s is %lld; it must be %s %lld", x.name, (long long)x.value,
               rule, (long long)bound);
    return x.argument;
}

static int refuse_null(int argument, const char *name) {
    ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s is NULL", name);
    return argument;
}

/* Completes the axis of the whole matrix. */
static int check_extent(extent x, bool is_empty, axis *whole) {
    if (x.size.value < 0)
        return refuse(x.size, "at least", 0);
    if (x.first.value < 1)
        return refuse(x.first, "at least", 1);
    if (x.whole.value < !is_empty)
        return refuse(x.whole, "at least", !is_empty);
    if (x.block.value < 1)
        return refuse(x.block, "at least", 1);
    if (x.source.value < 0 || x.source.value >= whole->processes)
        return refuse(x.source, "from 0 to", whole->processes - 1);
    if (!is_empty && x.first.value > x.whole.value)
        return refuse(x.first, "at most", x.whole.value);
    if (!is_empty && x.size.value > x.whole.value - x.first.value + 1)
        return refuse(x.size, "at most", x.whole.value - x.first.value + 1);
    if ((x.first.value - 1) % x.block.value != 0)
        return refuse(x.first, "1 more than a multiple of the block size,", x.block.value);
    whole->length = x.whole.value;
    whole->block = x.block.value;
    whole->source = (int)x.source.value;
    return 0;
}

/* Narrows an axis to the submatrix, and returns the local index at which that starts. */
static int64_t narrow(axis *whole, extent x) {
    const int64_t first = x.first.value - 1, first_local = local_index(*whole, first);
    whole->source = owner_of(*whole, first);
    whole->length = x.size.value;
    return first_local;
}

static int check_matrix(call *c, arguments given) {
    axis *rows = &c->grid.rows, *columns = &c->grid.columns;
    const extent down = row_extent(given), across = column_extent(given);
    const shared_number type = {ARGUMENT_ENTRY + DESC_TYPE, "desca(DTYPE_)",
                                given.desca[DESC_TYPE]};
    if (type.value != DENSE_BLOCK_CYCLIC)
        return refuse(type, "the dense type,", DENSE_BLOCK_CYCLIC);
    const bool is_empty = given.m == 0 || given.n == 0;
    int bad = check_extent(down, is_empty, rows);
    if (!bad)
        bad = check_extent(across, is_empty, columns);
    if (bad)
        return bad;
    if (rows->block != columns->block)
        return refuse(across.block, "the same as desca(MB_),", rows->block);

    const shared_number stride = {ARGUMENT_ENTRY + DESC_STRIDE, "desca(LLD_)",
                                  given.desca[DESC_STRIDE]};
    const int64_t least = local_length(*columns) > 0 ? max64(local_length(*rows), 1) : 1;
    if (stride.value < least)
        return refuse(stride, "at least", least);
    c->first_local_row = narrow(rows, down);
    c->first_local_column = narrow(columns, across);
    if (!given.a && local_length(*rows) > 0 && local_length(*columns) > 0)
        return refuse_null(ARGUMENT_A, "a");
    return 0;
}

static int check_here(call *c, arguments given) {
    const int bad = check_matrix(c, given);
    if (bad)
        return bad;
    if (given.missing_output)
        return refuse_null(ARGUMENT_OUTPUT, given.missing_output);
    if (ordlu_check_options(given.options, &c->options) != ORDLU_OK)
        return ARGUMENT_OPTIONS;
    if (c->options.zero == ORDLU_ZERO_EXACT || exchanges_rows(c->options.form)) {
        ordlu_fail(ORDLU_ERROR_ARGUMENT, "a distributed matrix cannot take %s",
                   c->options.zero == ORDLU_ZERO_EXACT     ? "ORDLU_ZERO_EXACT"
                   : c->options.form == ORDLU_FORM_PIVOTED ? "ORDLU_FORM_PIVOTED"
                                                           : "ORDLU_FORM_TWO_SIDED");
        return ARGUMENT_OPTIONS;
    }
    return 0;
}

static int check_alike(const call *c, arguments given) {
    int64_t threshold = 0;
    if (c->options.zero == ORDLU_ZERO_THRESHOLD && c->options.threshold > 0)
        memcpy(&threshold, &c->options.threshold, sizeof threshold);
    const extent down = row_extent(given), across = column_extent(given);
    const shared_number numbers[] = {down.size,
                                     across.size,
                                     down.first,
                                     across.first,
                                     down.whole,
                                     across.whole,
                                     down.block,
                                     down.source,
                                     across.source,
                                     {ARGUMENT_OPTIONS, "options.form", c->options.form},
                                     {ARGUMENT_OPTIONS, "options.zero", c->options.zero},
                                     {ARGUMENT_OPTIONS, "options.threshold", threshold}};
    enum { COUNT = sizeof numbers / sizeof *numbers };
    int64_t largest[COUNT][2];
    for (int k = 0; k < COUNT; k++) {
        largest[k][0] = numbers[k].value;
        largest[k][1] = -numbers[k].value;
    }
    MPI_Allreduce(MPI_IN_PLACE, largest, 2 * COUNT, MPI_INT64_T, MPI_MAX, c->grid.all);
    for (int k = 0; k < COUNT; k++) {
        if (largest[k][0] != -largest[k][1]) {
            ordlu_fail(ORDLU_ERROR_ARGUMENT, "%s differs between processes", numbers[k].name);
            return numbers[k].argument;
        }
    }
    return 0;
}

int ordlu_open_call(call *c, arguments given) {
    if (!given.desca)
        return refuse_null(ARGUMENT_DESCA, "desca");
    if (!ordlu_open_grid(&c->grid, given.desca[DESC_CONTEXT])) {
        ordlu_fail(ORDLU_ERROR_ARGUMENT, "desca(CTXT_) is %d, which is no grid of this process",
                   given.desca[DESC_CONTEXT]);
        return ARGUMENT_ENTRY + DESC_CONTEXT;
    }
    int64_t bad = check_here(c, given);
    if (ordlu_agree(&c->grid, bad ? ORDLU_ERROR_ARGUMENT : ORDLU_OK, &bad) == ORDLU_OK)
        bad = check_alike(c, given);
    if (bad)
        ordlu_close_grid(&c->grid);
    return (int)bad;
}
