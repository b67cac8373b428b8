#include "engine/elimination.h"

#include "arithmetic/subnormals.h"

/* A matrix with no room for trials is too small to gain from passes in more parts. */
enum { FEW_PARTS = 12 };

elimination TYPED(plan_elimination)(int64_t rows, int64_t cols) {
    return (elimination){.rows = rows,
                         .cols = cols,
                         .math = {.kernels = TYPED(active_kernels)()},
                         .blocks = ordlu_choose_blocking(rows, cols, PARTS),
                         .test = {.kind = ORDLU_ZERO_STRICT},
                         .seen = no_evidence(),
                         .expects_diagonal = true};
}

void TYPED(follow_options)(elimination *e, const ordlu_options *options) {
    e->watched = true;
    e->test = (zero_test){options->zero, options->threshold, NULL};
    e->noise.kernels = e->math.kernels;
    if (options->form == ORDLU_FORM_PIVOTED) {
        e->rule = PIVOT_LARGEST;
        e->noise.has_bounded_l = true;
        e->expects_diagonal = false;
        e->blocks = ordlu_choose_search_blocking(e->rows, e->cols, PARTS);
    }
}

void TYPED(carve_elimination)(elimination *e, arena *from) {
    const int64_t most = min64(e->rows, e->cols);
    e->row_at = carve(from, e->rows, sizeof *e->row_at);
    e->pivots = carve(from, most, sizeof *e->pivots);
    e->found_at = carve(from, most, sizeof *e->found_at);
    e->panel_end = carve(from, most, sizeof *e->panel_end);
    e->is_void = carve(from, most, sizeof *e->is_void);
    const int64_t pairs = min64(max64(LEAF_WIDTH, min64(e->blocks.threads, FEW_PARTS)), e->cols);
    const int64_t for_trials = e->blocks.trial_width > 0 ? trial_buffers(&e->blocks) : 0;
    e->buffers = carve_matrix(from, e->rows, max64(2 * max64(pairs, 1), for_trials));
    const int64_t width = e->expects_diagonal ? min64(e->blocks.panel_width, e->cols) : 0;
    e->square = carve_matrix(from, min64(width, e->rows), width);
    if (e->watched) {
        TYPED(carve_noise)(&e->noise, from, e->rows, e->cols);
        e->saved_lines = carve_matrix(from, 2 * width, NOISE_FIELDS);
        e->spare = carve_matrix(from, max64(e->rows, e->cols), 3);
    }
    e->rank = e->deferred = e->reach = 0;
    e->pivots_lie_low = false;
    for (int64_t i = 0; from->memory && i < e->rows; i++)
        e->row_at[i] = i;
}

void TYPED(carve_structure)(elimination *e, arena *from, bool row_major) {
    if (e->cols > e->blocks.panel_width && !ordlu_tuning.ignore_structure)
        e->bounds = TYPED(carve_envelope)(from, e->rows, e->cols);
    const int64_t width = min64(e->blocks.panel_width, e->cols);
    /* The envelope may narrow the panels, and so add steps, unless there is none to find. */
    const int64_t steps = !e->lower_only ? 0 : e->cols > width ? LOOKAHEAD_STEPS : 1;
    for (int64_t k = 0; k < steps; k++)
        e->uppers[k] = row_major ? transposed(carve_matrix(from, e->cols, width))
                                 : carve_matrix(from, width, e->cols);
}

void TYPED(take_pivot)(elimination *e, int64_t position, int64_t column) {
    const int64_t term = e->rank++, passed = position - term;
    e->pivots[term] = (ordlu_pivot){e->row_at[position], column};
    e->found_at[term] = position;
    e->is_void[term] = false;
    e->reach = max64(e->reach, e->row_at[position] + 1);
    e->seen.revived_row |= passed < e->deferred;
    if (e->rule == PIVOT_TOPMOST)
        e->deferred = passed < e->deferred ? e->deferred - 1 : passed;
    e->seen.may_be_definite &= e->row_at[position] == column;
}

void TYPED(take_void)(elimination *e) {
    const int64_t term = e->rank;
    TYPED(take_pivot)(e, term, term);
    e->is_void[term] = true;
    if (e->watched)
        TYPED(start_void_term)(&e->noise, term);
}

int64_t TYPED(list_pivots)(const elimination *e, ordlu_pivot *pivots) {
    int64_t count = 0;
    for (int64_t t = 0; t < e->rank; t++)
        if (!e->is_void[t])
            pivots[count++] = e->pivots[t];
    return count;
}

typedef struct {
    span rows;
    int64_t count;
    bool flushes;
    void (*work)(void *job, span strip);
    void *job;
} strips;

/* Long strips start on a multiple of the register tiles. */
static int64_t strip_start(const strips *s, int64_t number) {
    const int64_t length = s->rows.end - s->rows.first, unit = length >= 96 * s->count ? 48 : 1;
    return number == s->count ? s->rows.end
                              : s->rows.first + length / unit * number / s->count * unit;
}

static void work_on_strip(void *job, int64_t number) {
    const strips *s = job;
    const unsigned mode = begin_flushing(s->flushes);
    s->work(s->job, (span){strip_start(s, number), strip_start(s, number + 1)});
    end_flushing(mode);
}

void TYPED(share_rows)(const elimination *e, span rows, int64_t height,
                       void (*work)(void *job, span strip), void *job) {
    strips s = {rows, max64(1, (rows.end - rows.first + height / 2) / height), e->flushes, work,
                job};
    ordlu_share_pieces(e->running, s.count, work_on_strip, &s);
}

void TYPED(watch_lower)(const elimination *e, matrix l, int64_t first_position,
                        int64_t first_term) {
    if (e->watched)
        TYPED(spread_noise)(&e->noise, true, l, first_position, first_term);
}

void TYPED(watch_upper)(const elimination *e, matrix u, int64_t first_term, int64_t first_column) {
    if (e->watched)
        TYPED(spread_noise)(&e->noise, false, transposed(u), first_column, first_term);
}
