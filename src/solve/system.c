#include "solve/system.h"

#include <stdlib.h>

#include "base/error.h"
#include "platform/threads.h"
#include "solve/checks.h"
#include "solve/triangular.h"

/* Few enough columns of a column-major array that their lines stay in the first-level cache. */
enum { COPY_STRIP = 8 };

ordlu_status TYPED(describe_system)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                                    ordlu_transpose op, linear_system *system) {
    matrix packed;
    const ordlu_status status = TYPED(check_packed)(factors, lu, ldlu, &packed);
    if (status != ORDLU_OK)
        return status;
    if ((unsigned)op > ORDLU_CONJUGATE_TRANSPOSE)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "op is %d, which is no ordlu_transpose", (int)op);
    const int64_t rank = factors->rank;
    const operand l = {.kind = OPERAND_L, .stored = packed, .rows = packed.rows, .cols = rank};
    const operand u = {
        .kind = OPERAND_U, .stored = transposed(packed), .rows = packed.cols, .cols = rank};
    *system = (linear_system){.factors = factors,
                              .f = op == ORDLU_NO_TRANSPOSE ? l : u,
                              .g = op == ORDLU_NO_TRANSPOSE ? u : l,
                              .rank = rank,
                              .conjugated = op == ORDLU_CONJUGATE_TRANSPOSE};
    system->equations = system->f.rows;
    system->unknowns = system->g.rows;
    return ORDLU_OK;
}

static void put_in_order(const ordlu_factors *factors, const int64_t *slots, int64_t *order,
                         operand *factor) {
    const bool is_l = factor->kind == OPERAND_L;
    const int64_t *with_pivot = is_l ? factors->independent_rows : factors->independent_columns;
    for (int64_t t = 0; t < factors->rank; t++)
        order[t] = is_l ? factors->pivots[t].row : factors->pivots[t].column;
    int64_t passed = 0;
    for (int64_t i = 0; i < factor->rows; i++) {
        if (passed < factors->rank && with_pivot[passed] == i)
            passed++;
        else
            order[factors->rank + i - passed] = i;
    }
    factor->row_order = order;
    factor->column_order = slots;
}

ordlu_status TYPED(open_system)(linear_system *system, int64_t columns, int panel_count) {
    const int64_t m = system->equations, n = system->unknowns, height = max64(1, max64(m, n));
    const int64_t width = min64(columns, PANEL_WIDTH);
    const bool is_small = height <= TILE && height * width <= (int64_t)TILE * TILE / 4;
    team *crew = &system->crew;
    crew->threads = is_small ? 1 : ordlu_thread_count();
    crew->scratch_per_thread = aligned_count(min64((int64_t)TILE * TILE, m * n));
    /* Rows a large power of two apart would compete for the same lines of the cache. */
    system->panel_stride = width % 64 == 0 ? width + 8 : width;
    system->panel_size = aligned_count(height * system->panel_stride);

    const int64_t scratch_size = crew->threads * crew->scratch_per_thread;
    const int64_t scalars = panel_count * system->panel_size + scratch_size + height;
    system->panels = malloc((size_t)scalars * sizeof(scalar));
    system->orders = malloc((size_t)(3 * height) * sizeof(int64_t));
    const ordlu_status status = system->panels && system->orders
                                    ? ordlu_begin_serial_blas(crew->threads, true, &system->lease)
                                    : ordlu_fail_memory();
    if (!system->panels || !system->orders || status != ORDLU_OK) {
        free(system->panels);
        free(system->orders);
        return status;
    }
    crew->threads = system->lease.threads;
    crew->scratch = system->panels + panel_count * system->panel_size;
    system->row_sizes = crew->scratch + scratch_size;

    int64_t *slots = system->orders;
    for (int64_t t = 0; t < system->rank; t++)
        slots[t] = slot_of(system->factors, t);
    put_in_order(system->factors, slots, system->orders + height, &system->f);
    put_in_order(system->factors, slots, system->orders + 2 * height, &system->g);
    return ORDLU_OK;
}

void TYPED(close_system)(const linear_system *system) {
    ordlu_end_serial_blas(&system->lease);
    free(system->panels);
    free(system->orders);
}

static void copy_rows(matrix from, const int64_t *from_order, bool conjugated, matrix to,
                      const int64_t *to_order) {
    const int64_t from_step = from.row_major ? 1 : from.stride,
                  to_step = to.row_major ? 1 : to.stride;
    const int64_t strip = from.row_major && to.row_major ? PANEL_WIDTH : COPY_STRIP;
    for (int64_t first = 0; first < to.cols; first += strip)
        for (int64_t i = 0; i < to.rows; i++) {
            const scalar *source = at(from, from_order ? from_order[i] : i, first);
            scalar *target = at(to, to_order ? to_order[i] : i, first);
            for (int64_t j = 0; j < min64(strip, to.cols - first); j++)
                target[j * to_step] =
                    conjugated ? conjugate(source[j * from_step]) : source[j * from_step];
        }
}

void TYPED(load_panel)(const linear_system *system, operand factor, matrix from, matrix to) {
    copy_rows(from, factor.row_order, system->conjugated, to, NULL);
}

void TYPED(store_panel)(const linear_system *system, operand factor, matrix from, matrix to) {
    copy_rows(from, NULL, system->conjugated, to, factor.row_order);
}

void TYPED(sweep_forward)(const linear_system *system, matrix y) {
    const matrix y1 = independent(system, y), y2 = dependent(system, y);
    TYPED(substitute)(system->crew, triangle_of(system->f), AS_IS, y1);
    const operand f2 = part(system->f, system->rank, 0, y2.rows, system->rank);
    TYPED(add_product)(system->crew, -1, f2, AS_IS, y1, y2);
}

void TYPED(sweep_backward)(const linear_system *system, matrix y) {
    TYPED(substitute)(system->crew, triangle_of(system->g), TRANSPOSED, independent(system, y));
}
