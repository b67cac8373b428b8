#include "linsolve/problem.h"

#include <stdlib.h>

#include "arithmetic/arithmetic.h"
#include "base/error.h"
#include "platform/pages.h"
#include "solve/checks.h"
#include "solve/sizes.h"

/* Rows whose sizes are within this factor of each other need no scaling. */
enum { EVEN_SPREAD = 16 };

enum { BLOCK_ENTRIES = 1 << 17 };

ordlu_status TYPED(open_problem)(problem *p) {
    const matrix a = p->given.a;
    p->vectors = malloc((size_t)(3 * a.rows + a.cols + 1) * sizeof(scalar));
    if (!p->vectors)
        return ordlu_fail_memory();
    const ordlu_status status = TYPED(open_panels)(&p->work, a.rows, a.cols, 1, 1);
    if (status != ORDLU_OK)
        free(p->vectors);
    return status;
}

void TYPED(close_problem)(const problem *p) {
    TYPED(close_panels)(&p->work);
    free(p->vectors);
}

static void measure_largest(matrix a, scalar *largest) {
    TYPED(fill)(vector_at(largest, a.cols), 0);
    TYPED(largest_by_column)((arithmetic){.kernels = TYPED(active_kernels)()}, a, NULL, largest);
}

/* The power of two that brings a size near 1, as far as the normal range allows. */
static real scale_for(real size) {
    const int limit = -ilogb((double)REAL_MIN);
    const int exponent = size > 0 ? ilogb((double)size) : 0;
    return (real)ldexp(1, exponent < -limit ? limit : exponent > limit ? -limit : -exponent);
}

/* The columns of a tall matrix are variables with units of their own, which must not decide how
 * large a row is. */
static void measure_without_units(problem *p, scalar *sizes) {
    const matrix a = p->given.a;
    const matrix weights = panel(&p->work, 0, a.cols, 1);
    measure_largest(a, weights.data);
    for (int64_t j = 0; j < a.cols; j++)
        weights.data[j] = scale_for(real_part(weights.data[j]));
    TYPED(sum_rows)(p->work.crew, a, weights, vector_at(sizes, a.rows), NULL);
    p->given.row_units = sizes;
}

static void even_out_rows(problem *p, real *scales) {
    const matrix a = p->given.a;
    const bool is_tall = a.rows > a.cols;
    const scalar *sizes = p->given.row_units;
    const real divisor = is_tall ? 1 : (real)row_divisor(a);
    real least = REAL_MAX, most = 0;
    for (int64_t i = 0; i < a.rows; i++) {
        const real size = real_part(sizes[i]) * divisor;
        scales[i] = scale_for(size);
        least = size > 0 && size < least ? size : least;
        most = size > most ? size : most;
    }
    p->scales = most / EVEN_SPREAD > least ? scales : NULL;
}

static void find_slack(problem *p, scalar *slack) {
    const matrix a = p->given.a;
    TYPED(fill)(vector_at(slack, a.cols), 1);
    if (p->options.zero == ORDLU_ZERO_RELATIVE)
        measure_largest(a, slack);
    for (int64_t j = 0; j < a.cols; j++)
        slack[j] = (real)fmin(p->options.threshold * real_part(slack[j]), REAL_MAX);
    p->given.slack = slack;
}

ordlu_status TYPED(survey_problem)(problem *p, const block_visitor *also) {
    const matrix a = p->given.a;
    TYPED(measure_rows)(&p->work, a, p->vectors, also);
    p->given.row_sizes = p->given.row_units = p->vectors;
    if (!is_all_finite(vector_at(p->vectors, a.rows))) {
        const ordlu_status status = TYPED(check_input)("a", a);
        if (status != ORDLU_OK)
            return status;
    }
    if (a.rows > a.cols)
        measure_without_units(p, p->vectors + 2 * a.rows + a.cols);
    /* A threshold or a tolerance is about the rows as they are. */
    if (p->options.zero == ORDLU_ZERO_THRESHOLD || p->options.zero == ORDLU_ZERO_RELATIVE)
        find_slack(p, p->vectors + 2 * a.rows);
    else
        even_out_rows(p, (real *)(p->vectors + a.rows));
    return ORDLU_OK;
}

static int report_stage(double fraction, void *data) {
    problem *p = data;
    p->reached = p->stage_start + 0.9 * fraction * (1 - p->stage_start);
    return p->options.progress(p->reached, p->options.progress_data);
}

ordlu_options TYPED(next_stage)(problem *p, ordlu_form form, ordlu_zero zero) {
    ordlu_options options = p->options;
    options.form = form;
    options.zero = zero;
    options.progress = p->options.progress ? report_stage : NULL;
    options.progress_data = p;
    p->stage_start = p->reached;
    return options;
}

void *TYPED(allocate_copy)(const problem *p, size_t size, int64_t *stride) {
    const matrix stored = as_stored(p->given.a);
    /* Long lines take an odd number of cache lines, so that they do not evict each other. */
    const int64_t line = CACHE_LINE / (int64_t)size;
    const int64_t padded = (divide_up(stored.rows, line) | 1) * line;
    *stride = stored.rows > TILE && padded == (ordlu_int)padded ? padded : max64(1, stored.rows);
    return ordlu_allocate_large((size_t)(*stride * stored.cols) * size + CACHE_LINE);
}

typedef struct {
    matrix a;
    const block_visitor *visitor;
    int64_t lines;
} visit_job;

static void visit_numbered_block(const void *data, int64_t number, team solo) {
    (void)solo;
    const visit_job *job = data;
    const int64_t first = number * job->lines;
    const int64_t end = min64(first + job->lines, as_stored(job->a).cols);
    if (job->a.row_major)
        job->visitor->visit(job->visitor->data, row_range(job->a, first, end), first, 0);
    else
        job->visitor->visit(job->visitor->data, column_range(job->a, first, end), 0, first);
}

void TYPED(visit_blocks)(const problem *p, const block_visitor *visitor) {
    const matrix stored = as_stored(p->given.a);
    if (is_empty(stored))
        return;
    const visit_job job = {p->given.a, visitor, divide_up(BLOCK_ENTRIES, stored.rows)};
    TYPED(share_out)(p->work.crew, divide_up(stored.cols, job.lines), visit_numbered_block, &job);
}
