#include "solve/system.h"

#include "band_solve/substitute.h"
#include "base/error.h"
#include "platform/pages.h"
#include "solve/checks.h"
#include "solve/order.h"
#include "solve/sizes.h"
#include "solve/triangular.h"

static operand triangle_of(operand factor) {
    return part(factor, 0, 0, factor.cols, factor.cols);
}

/* Wide products are fastest where the panel has the layout of the factors. A small triangle needs
 * none, and its kernel takes the columns side by side. */
static matrix sweep_panel(const linear_system *system, int64_t rows, int64_t cols) {
    const matrix memory = system->sweeps;
    const bool is_small = rows <= SMALL_TRIANGLE && rows == system->core.rank && cols > 2;
    if (!is_small && (cols <= NARROW || !system->f.stored.row_major))
        return block(memory, 0, 0, rows, cols);
    return (matrix){memory.data, rows, cols, memory.cols, true};
}

static void scale_rows(matrix y, const int64_t *order, const real *scales, bool undoing) {
    for (int64_t j = 0; j < y.cols && scales; j++)
        for (int64_t i = 0; i < y.rows; i++)
            *at(y, i, j) *= undoing ? 1 / scales[order[i]] : scales[order[i]];
}

/* Unknowns beyond the rows of `y` are 0. */
static void store_unknowns(const linear_system *system, matrix y, matrix x) {
    const int64_t *order = system->core.unknown_order;
    scale_rows(y, order, system->column_scales, false);
    TYPED(copy_rows)(y.rows, y, NULL, x, order);
    for (int64_t i = y.rows; i < x.rows; i++)
        TYPED(fill)(block(x, order[i], 0, 1, x.cols), 0);
}

static ordlu_status apply_dense(const inverse *core, matrix b, matrix x, matrix misses) {
    const linear_system *system = (const linear_system *)core;
    const int64_t rank = core->rank;
    const matrix y = sweep_panel(system, rank + misses.rows, b.cols);
    const matrix y1 = row_range(y, 0, rank), y2 = row_range(y, rank, y.rows);
    TYPED(copy_rows)(y.rows, b, core->equation_order, y, NULL);
    scale_rows(y, core->equation_order, system->row_scales, false);
    TYPED(conjugate_if)(system->conjugated, y);

    /* Y1 = inverse(F1) Y1, then Y2 -= F2 Y1, then Y1 = inverse(G1') Y1 */
    TYPED(substitute)(system->crew, triangle_of(system->f), false, y1);
    const operand f2 = part(system->f, rank, 0, y2.rows, rank);
    TYPED(add_product)(system->crew, SUM_PLAIN, f2, false, y1, y2);
    scale_rows(y2, core->equation_order + rank, system->row_scales, true);
    TYPED(copy)(y2, misses);
    if (x.cols > 0) {
        TYPED(substitute)(system->crew, triangle_of(system->g), true, y1);
        TYPED(conjugate_if)(system->conjugated, y1);
        store_unknowns(system, y1, x);
    }
    return ORDLU_OK;
}

static ordlu_status apply_band(const inverse *core, matrix b, matrix x, matrix misses) {
    const linear_system *system = (const linear_system *)core;
    const bool at_once = system->band.is_regular && x.cols > 0;
    if (at_once) {
        TYPED(copy)(b, x);
        TYPED(conjugate_if)(system->conjugated, x);
        TYPED(band_substitute)(system->band.lu, system->transposing, x);
    }
    const matrix y = block(system->sweeps, 0, 0, b.rows, 1);
    const int64_t *dependent = core->equation_order + core->rank;
    for (int64_t j = 0; j < b.cols && !at_once; j++) {
        TYPED(copy)(column_range(b, j, j + 1), y);
        TYPED(conjugate_if)(system->conjugated, y);
        TYPED(band_forward)(&system->band, y.data);
        for (int64_t t = 0; t < misses.rows; t++)
            *at(misses, t, j) = y.data[dependent[t]];
        if (x.cols > 0) {
            TYPED(fill)(column_range(x, j, j + 1), 0);
            TYPED(band_backward)(&system->band, y.data, column_range(x, j, j + 1));
        }
    }
    TYPED(conjugate_if)(system->conjugated, x);
    return ORDLU_OK;
}

void TYPED(multiply_by_factors)(const linear_system *system, sum_kind kind, real floor, matrix x,
                                matrix y) {
    const inverse *core = &system->core;
    if (system->factors->is_band) {
        for (int64_t j = 0; j < x.cols; j++)
            TYPED(band_multiply)
        (&system->band, kind == SUM_SIZES, floor, column_of(x, j), column_of(y, j));
        return;
    }
    const matrix ordered = block(system->sweeps, 0, 0, y.rows, y.cols);
    const matrix x1 = row_range(ordered, 0, core->rank), halfway = row_range(x, 0, core->rank);
    TYPED(copy_rows)(core->rank, x, core->unknown_order, x1, NULL);
    TYPED(fill)(halfway, floor);
    TYPED(add_product)(system->crew, kind, triangle_of(system->g), true, x1, halfway);
    TYPED(fill)(ordered, floor);
    TYPED(add_product)(system->crew, kind, system->f, false, halfway, ordered);
    TYPED(copy_rows)(y.rows, ordered, NULL, y, core->equation_order);
}

/* [G1' G2'] [X1; I] = 0 */
void TYPED(find_null_vectors)(const linear_system *system, int64_t first, matrix basis) {
    const inverse *core = &system->core;
    const int64_t *dependent = core->unknown_order + core->rank + first;
    if (system->factors->is_band) {
        TYPED(fill)(basis, 0);
    } else {
        const matrix x1 = sweep_panel(system, core->rank, basis.cols);
        const operand g2 = part(system->g, core->rank + first, 0, basis.cols, core->rank);
        TYPED(gather_operand)(g2, transposed(x1));
        TYPED(substitute)(system->crew, triangle_of(system->g), true, x1);
        const matrix stored = as_stored(x1);
        for (int64_t j = 0; j < stored.cols; j++)
            for (int64_t i = 0; i < stored.rows; i++)
                *at(stored, i, j) = 0 - *at(stored, i, j);
        store_unknowns(system, x1, basis);
    }
    for (int64_t j = 0; j < basis.cols; j++) {
        *at(basis, dependent[j], j) = 1;
        if (system->factors->is_band)
            TYPED(band_backward)(&system->band, NULL, column_range(basis, j, j + 1));
    }
}

ordlu_status TYPED(describe_system)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                    ordlu_transpose op, linear_system *system) {
    coefficients packed;
    const ordlu_status status = TYPED(check_packed)(factors, lu, ldlu, &packed);
    if (status != ORDLU_OK)
        return status;
    if ((unsigned)op > ORDLU_CONJUGATE_TRANSPOSE)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "op is %d, which is no ordlu_transpose", (int)op);
    const int64_t rank = factors->rank;
    const bool transposing = op != ORDLU_NO_TRANSPOSE;
    const operand l = {OPERAND_L, packed.whole, .rows = factors->rows, .cols = rank};
    const operand u = {OPERAND_U, transposed(packed.whole), .rows = factors->cols, .cols = rank};
    *system = (linear_system){.factors = factors,
                              .transposing = transposing,
                              .conjugated = op == ORDLU_CONJUGATE_TRANSPOSE,
                              .f = transposing ? u : l,
                              .g = transposing ? l : u,
                              .band = {.lu = packed.entries, .transposing = transposing}};
    system->core = (inverse){system->f.rows, system->g.rows, rank,
                             .apply = packed.is_band ? apply_band : apply_dense};
    return ORDLU_OK;
}

/* Returns the caller's indices. */
static const int64_t *put_in_order(const ordlu_factors *factors, const int64_t *slots,
                                   int64_t *order, operand *factor) {
    const bool is_l = factor->kind == OPERAND_L;
    ordlu_list_in_order(factors, is_l, order);
    factor->row_order = has_moved(factors, is_l) ? slots : order;
    factor->column_order = slots;
    return order;
}

static void carve_system(linear_system *system, arena *from, int64_t width) {
    const ordlu_factors *factors = system->factors;
    const int64_t m = system->core.equations, n = system->core.unknowns, height = max64(m, n);
    /* A row-major panel fits too, with rows that are no large power of two apart. */
    const int64_t room = factors->is_band ? 1 : width <= NARROW ? width : round_up(width, 16) + 8;
    system->sweeps = carve_matrix(from, height, room);
    const bool may_gather = !factors->is_band && factors->rank < height;
    system->crew = carve_team(from, m * row_length(system->band.lu), width, may_gather);
    int64_t *orders = carve(from, m + n + height, sizeof *orders);
    if (!orders)
        return;
    int64_t *slots = orders + m + n;
    if (factors->is_band)
        TYPED(list_band_terms)(&system->band, factors, slots);
    else
        for (int64_t t = 0; t < height; t++)
            slots[t] = t < factors->rank ? slot_of(factors, t) : t;
    system->core.equation_order = put_in_order(factors, slots, orders, &system->f);
    system->core.unknown_order = put_in_order(factors, slots, orders + m, &system->g);
}

ordlu_status TYPED(open_system)(linear_system *system, int64_t width) {
    arena measured = {NULL, 0};
    carve_system(system, &measured, width);
    system->memory = ordlu_allocate_large(bytes_needed(&measured));
    if (!system->memory)
        return ordlu_fail_memory();
    carve_system(system, &(arena){system->memory, 0}, width);
    const bool calls_blas = sums_by_blas(SUM_PLAIN, system->factors->is_band, width);
    const ordlu_status status =
        ordlu_begin_serial_blas(system->crew.threads, calls_blas, &system->lease);
    if (status == ORDLU_OK)
        system->crew.threads = system->lease.threads;
    else
        free(system->memory);
    return status;
}

void TYPED(close_system)(const linear_system *system) {
    ordlu_end_serial_blas(&system->lease);
    free(system->memory);
}
