#include "engine/whole.h"

#include "arithmetic/subnormals.h"
#include "engine/structure.h"

/* From this order, one triangle of the work pays for finding the symmetry. */
enum { HERMITIAN_ORDER = 64 };

static int64_t factor_column_major(const kernel_table *kernels, matrix a, int64_t steps,
                                   diagonal_rule *rule) {
    if (a.rows < HERMITIAN_ORDER)
        return kernels->factor(a, steps, rule);
    const arithmetic math = {.kernels = kernels};
    rule->hermitian = steps == a.rows && TYPED(is_hermitian)(math, 1, &(envelope){0}, a);
    const unsigned mode = begin_flushing(TYPED(may_flush)(math, a));
    const int64_t done = kernels->factor(a, steps, rule);
    end_flushing(mode);
    return done;
}

static __attribute__((noinline)) int64_t factor_copy(const kernel_table *kernels, matrix a,
                                                     int64_t steps, const diagonal_rule *rule) {
    _Alignas(CACHE_LINE) scalar entries[WHOLE_ON_STACK * WHOLE_ON_STACK];
    const matrix copy = view(ORDLU_COL_MAJOR, a.rows, a.cols, entries, WHOLE_ON_STACK);
    kernels->copy(a, copy, false);
    const int64_t done = kernels->factor(copy, steps, rule);
    kernels->copy(copy, a, false);
    return done;
}

int64_t TYPED(factor_whole)(const kernel_table *kernels, matrix a, int64_t steps,
                            diagonal_rule *rule) {
    if (!a.row_major)
        return factor_column_major(kernels, a, steps, rule);
    if (max64(a.rows, a.cols) <= WHOLE_ON_STACK)
        return factor_copy(kernels, a, steps, rule);
    kernels->transpose_in_place(as_stored(a));
    const int64_t done = factor_column_major(kernels, as_stored(a), steps, rule);
    kernels->transpose_in_place(as_stored(a));
    return done;
}

void TYPED(carve_confirmation)(confirmation *work, arena *from, int64_t rows, int64_t cols) {
    work->copy = carve_matrix(from, rows, cols);
    work->in_rows = carve_matrix(from, rows, 2);
    TYPED(carve_noise)(&work->noise, from, rows, cols);
}

/* Any scales will do to confirm pivots; the survey takes more care, so that it can drop entries.
 * Copies `a` on the way, and returns its largest entry. */
static real start_lines(const confirmation *work, matrix a) {
    const kernel_table *kernels = work->noise.kernels;
    const matrix columns = work->noise.columns.lines;
    TYPED(fill)(work->in_rows, 0);
    if (a.row_major) {
        kernels->copy(a, work->copy, false);
        kernels->sweep(work->copy, columns, true, work->in_rows, (matrix){0});
    } else {
        kernels->sweep(a, columns, true, work->in_rows, work->copy);
    }
    kernels->start_lines(work->noise.rows.lines, work->in_rows.data);
    scalar largest = 0;
    kernels->largest_by_column(column_range(work->in_rows, 1, 2), NULL, &largest);
    return real_part(largest);
}

static bool diagonal_holds(confirmation *work, matrix lu, real largest_input) {
    const noise_estimate *noise = &work->noise;
    const int64_t order = min64(lu.rows, lu.cols);
    if (factor_column_major(noise->kernels, lu, order, &(diagonal_rule){0}) < order)
        return false;
    evidence seen = no_evidence();
    note_strength(&seen, TYPED(start_terms)(noise, block(lu, 0, 0, order, order), 0, 0, 0));
    if (lu.rows != lu.cols) {
        TYPED(spread_noise)(noise, true, row_range(lu, order, lu.rows), order, 0);
        TYPED(spread_noise)(noise, false, transposed(column_range(lu, order, lu.cols)), order, 0);
    }
    return TYPED(keeps_contract)(&(zero_test){0}, &seen, (scaled_growths){0}) &&
           TYPED(measure_growth)(noise, order, largest_input, &work->growth) == order;
}

bool TYPED(confirm_diagonal)(confirmation *work, matrix a, bool keeps_factors) {
    const real largest_input = start_lines(work, a);
    if (!isfinite(largest_input))
        return false;
    /* In place, the copy serves only to go back. */
    const bool in_place = keeps_factors && !a.row_major;
    const bool holds = diagonal_holds(work, in_place ? a : work->copy, largest_input);
    if (keeps_factors && holds != in_place)
        work->noise.kernels->copy(work->copy, a, false);
    return holds;
}
