#include "linsolve/problem.h"

#include "band/copy.h"
#include "base/error.h"
#include "platform/pages.h"
#include "solve/sizes.h"

enum { ENTRIES_PER_COPY = 1 << 16 };

static void find_slack(problem *p, scalar *of_columns) {
    const band a = p->given.a.entries;
    const ordlu_options *options = &p->progress.options;
    for (int64_t j = 0; j < a.cols; j++) {
        double unit = options->zero == ORDLU_ZERO_RELATIVE ? 0 : 1;
        for (int64_t i = band_top(a, j);
             i < band_bottom(a, j) && options->zero == ORDLU_ZERO_RELATIVE; i++)
            keep_larger(&unit, size_of(*band_at(a, i, j)));
        of_columns[j] = (real)fmin(options->threshold * unit, REAL_MAX);
    }
    p->allowed.of_columns = of_columns;
}

ordlu_status TYPED(open_problem)(problem *p, coefficients a) {
    const ordlu_status status = TYPED(survey_original)(&p->given, a, a);
    if (status != ORDLU_OK)
        return status;
    const int64_t m = a.entries.rows, n = a.entries.cols;
    scalar *of_columns = p->memory = malloc((size_t)(m + 2 * n + 1) * sizeof(scalar));
    if (!of_columns) {
        free(p->given.memory);
        return ordlu_fail_memory();
    }
    p->row_scales = (real *)(of_columns + n);
    p->column_scales = p->row_scales + m;
    const ordlu_zero zero = p->progress.options.zero;
    if (zero == ORDLU_ZERO_THRESHOLD || zero == ORDLU_ZERO_RELATIVE)
        find_slack(p, of_columns);
    return ORDLU_OK;
}

void TYPED(close_problem)(const problem *p) {
    free(p->given.memory);
    free(p->memory);
}

typedef struct {
    matrix from;                /* as stored */
    const real *along, *across; /* the scales, or NULL */
    copy_of_a to;
    bool narrows;
    int64_t lines;
} copy_job;

/* The scales go on one at a time, since their product may be out of range. */
static void copy_lines(const void *data, int64_t number, team solo) {
    (void)solo;
    const copy_job *job = data;
    const int64_t length = job->from.rows * PARTS;
    const real *along = job->along;
    for (int64_t k = number * job->lines; k < min64((number + 1) * job->lines, job->from.cols);
         k++) {
        const real *from = (const real *)at(job->from, 0, k), scale = along ? job->across[k] : 1;
        real *same = (real *)job->to.data + (job->narrows ? 0 : k * job->to.stride * PARTS);
        float *narrow = (float *)job->to.data + k * job->to.stride * PARTS;
        if (job->narrows)
            for (int64_t i = 0; i < length; i++)
                narrow[i] = (float)(along ? from[i] * along[i / PARTS] * scale : from[i]);
        else
            for (int64_t i = 0; i < length; i++)
                same[i] = along ? from[i] * along[i / PARTS] * scale : from[i];
    }
}

/* In column-major storage, with no more diagonals than its shape has. */
static copy_of_a copy_of_band(band a) {
    const int64_t stride = a.below + a.above + 1;
    scalar *memory = ordlu_allocate_large((size_t)(stride * a.cols + 1) * sizeof(scalar));
    if (memory)
        TYPED(copy_band)(a, band_view(false, a.rows, a.cols, a.below, a.above, memory, stride));
    return (copy_of_a){memory, memory, stride};
}

copy_of_a TYPED(copy_original)(const problem *p, bool narrows, bool scales) {
    if (p->shape.is_band)
        return copy_of_band(p->given.a.entries);
    const matrix a = p->given.a.whole;
    copy_job job = {.from = as_stored(a), .narrows = narrows};
    if (scales) {
        for (int64_t i = 0; i < a.rows; i++)
            p->row_scales[i] = scale_for(p->given.row_sizes[i]);
        for (int64_t j = 0; j < a.cols; j++)
            p->column_scales[j] = scale_for(p->given.column_sizes[j]);
        job.along = a.row_major ? p->column_scales : p->row_scales;
        job.across = a.row_major ? p->row_scales : p->column_scales;
    }
    /* Long lines take an odd number of cache lines, so that they do not evict each other. */
    const size_t size = narrows ? PARTS * sizeof(float) : sizeof(scalar);
    const int64_t line = CACHE_LINE / (int64_t)size, length = job.from.rows;
    const int64_t padded = (divide_up(length, line) | 1) * line;
    job.to.stride = length > TILE && padded == (ordlu_int)padded ? padded : max64(1, length);
    job.to.memory =
        ordlu_allocate_large((size_t)(job.to.stride * job.from.cols) * size + CACHE_LINE);
    job.to.data = carve(&(arena){job.to.memory, 0}, 0, 1);
    job.lines = divide_up(ENTRIES_PER_COPY, max64(1, length));
    const team crew = {.threads = ordlu_thread_count()};
    if (job.to.memory && !is_empty(a))
        TYPED(share_out)(crew, divide_up(job.from.cols, job.lines), copy_lines, &job);
    return job.to;
}

void TYPED(examine)(const problem *p, const inverse *core, matrix x, attempt *result) {
    judge j;
    result->status = TYPED(open_judge)(&j, &p->given, core, x.cols);
    if (result->status != ORDLU_OK)
        return;
    double loss;
    result->status = TYPED(measure_doubt)(&j, &result->doubt, &loss);
    /* With no b, the columns are to serve any. */
    if (x.cols == 0)
        result->found.loss = loss;
    /* What another test drops is the caller's choice, or exactly 0. */
    if (result->status == ORDLU_OK && p->progress.options.zero == ORDLU_ZERO_AUTO)
        result->status = TYPED(measure_leftover)(&j, &result->leftover);
    j.allowed = p->allowed;
    const bool is_hopeless = result->way == ORDLU_WAY_SINGLE && !(result->doubt < 1);
    if (result->status == ORDLU_OK && !is_hopeless)
        result->status = TYPED(solve_and_measure)(&j, p->b, x, false, &result->found);
    TYPED(close_judge)(&j);
}
