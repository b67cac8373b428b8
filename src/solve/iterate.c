#include "solve/iterate.h"

#include "solve/sizes.h"

/* Corrections that halve each time pass the last digit sooner. */
enum { MOST_STEPS = IS_DOUBLE ? 64 : 32 };

/* An unknown that its correction cancels to this share is taken for 0. If it is not, the next
 * correction restores it. Otherwise it would shrink for ever, and never have a digit right. */
#define CANCELLED ((real)0x1p-12)

void TYPED(carve_iterate)(iterate *current, arena *from, int64_t width) {
    const band a = current->given->a.entries;
    const int64_t tails = current->is_exact ? width : 1;
    current->crew = carve_team(from, a.rows * row_length(a), width,
                               sums_by_blas(SUM_SIZES, current->given->a.is_band, width));
    matrix *const by_equation[] = {&current->b, &current->residual, &current->terms};
    matrix *const by_unknown[] = {&current->x, &current->previous, &current->correction,
                                  &current->x_sizes};
    for (int k = 0; k < 3; k++)
        *by_equation[k] = carve_matrix(from, a.rows, width);
    for (int k = 0; k < 4; k++)
        *by_unknown[k] = carve_matrix(from, a.cols, width);
    current->x_tail = carve_matrix(from, a.cols, tails);
    current->residual_tail = carve_matrix(from, a.rows, tails);
    current->columns = carve(from, width, sizeof(column_state));
}

static iterate some_columns(iterate c, int64_t first, int64_t end) {
    matrix *const panels[] = {&c.b,          &c.x,       &c.residual, &c.terms,        &c.previous,
                              &c.correction, &c.x_sizes, &c.x_tail,   &c.residual_tail};
    for (int k = 0; k < (c.is_exact ? 9 : 7); k++)
        *panels[k] = column_range(*panels[k], first, end);
    c.columns += first;
    return c;
}

iterate TYPED(narrowed)(iterate current, int64_t width) {
    return some_columns(current, 0, width);
}

static void find_residual(const iterate *c) {
    TYPED(copy)(c->b, c->residual);
    TYPED(fill)(c->residual_tail, 0);
    const sum_panels sums = {c->x, c->residual, c->x_tail, c->residual_tail};
    TYPED(add_sums)(c->crew, c->is_exact ? SUM_EXACT : SUM_PLAIN, c->given->a, sums);
    for (int64_t j = 0; j < c->b.cols && c->is_exact; j++)
        for (int64_t i = 0; i < c->b.rows; i++)
            column_of(c->residual, j)[i] += column_of(c->residual_tail, j)[i];
}

static void multiply(scalar *v, int64_t count, real factor) {
    for (int64_t i = 0; i < count; i++)
        v[i] *= factor;
}

/* Tails and corrections are far smaller than x and its terms, and must not underflow. */
static void lift_column(const void *job, int64_t j, team solo) {
    (void)solo;
    const iterate *c = job;
    scalar *b = column_of(c->b, j), *x = column_of(c->x, j);
    const double x_norm = TYPED(weighted_norm)(x, NULL, c->x.rows);
    const double top = fmax(TYPED(weighted_norm)(b, NULL, c->b.rows),
                            x_norm * fmax(1, c->given->norm * c->given->divisor));
    const real lift = top < sqrt(REAL_MAX) ? scale_for(fmax(top / sqrt(REAL_MAX), DBL_MIN)) : 1;
    multiply(b, c->b.rows, lift);
    multiply(x, c->x.rows, lift);
    c->columns[j] = (column_state){INFINITY, INFINITY, INFINITY, INFINITY, lift, false};
}

/* Rounds x to what the caller can hold. */
static void round_column(const void *job, int64_t j, team solo) {
    (void)solo;
    const iterate *c = job;
    column_state *state = &c->columns[j];
    scalar *x = column_of(c->x, j), *lost = column_of(c->correction, j);
    const double norm = TYPED(weighted_norm)(x, NULL, c->x.rows);
    const real lift = state->lift, back = 1 / lift;
    for (int64_t i = 0; i < c->x.rows; i++) {
        const scalar held = x[i] * back * lift;
        lost[i] = x[i] - held;
        x[i] = held;
    }
    state->error += share_of(TYPED(weighted_norm)(lost, NULL, c->x.rows), norm);
}

static void lower_column(const void *job, int64_t j, team solo) {
    (void)solo;
    const iterate *c = job;
    const real back = 1 / c->columns[j].lift;
    multiply(column_of(c->x, j), c->x.rows, back);
    multiply(column_of(c->b, j), c->b.rows, back);
    multiply(column_of(c->residual, j), c->b.rows, back);
}

/* Returns the largest share that a correction is of its new unknown. */
static double add_correction(const iterate *c, int64_t j) {
    real *x = (real *)column_of(c->x, j);
    const real *d = (const real *)column_of(c->correction, j);
    if (!c->is_exact) {
        for (int64_t i = 0; i < c->x.rows * PARTS; i++)
            x[i] += d[i];
        return INFINITY;
    }
    real *tail = (real *)column_of(c->x_tail, j);
    for (int64_t i = 0; i < c->x.rows * PARTS; i++) {
        const real change = d[i] + tail[i], sum = x[i] + change, taken = sum - x[i];
        const real lost = (x[i] - (sum - taken)) + (change - taken);
        const bool stays = !(REAL_MATH(fabs)(sum) < CANCELLED * REAL_MATH(fabs)(d[i]));
        x[i] = stays ? sum : 0;
        tail[i] = stays ? lost : 0;
    }
    double share = 0;
    for (int64_t i = 0; i < c->x.rows; i++)
        keep_larger(&share, share_of(size_of(column_of(c->correction, j)[i]),
                                     size_of(column_of(c->x, j)[i])));
    return share;
}

typedef struct {
    iterate current;
    double enough;
} step_job;

static void correct_column(const void *data, int64_t j, team solo) {
    (void)solo;
    const step_job *job = data;
    const iterate *c = &job->current;
    column_state *state = &c->columns[j];
    if (state->is_done)
        return;
    const int64_t n = c->x.rows;
    const matrix x = column_range(c->x, j, j + 1), previous = column_range(c->previous, j, j + 1);
    const scalar *d = column_of(c->correction, j);
    const double size = TYPED(weighted_norm)(d, c->given->column_sizes, n);
    const bool had_converged = state->scaled_error <= UNIT_ROUNDOFF;
    if (!(size < state->last_size) && !(had_converged && isfinite(size))) {
        /* The latest correction did harm, and its size is the error of what came before. */
        if (isfinite(state->last_size))
            TYPED(copy)(previous, x);
        state->is_done = true;
        return;
    }
    TYPED(copy)(x, previous);
    const double share = add_correction(c, j), ratio = share_of(size, state->last_size);
    const double error = share_of(size, TYPED(weighted_norm)(x.data, c->given->column_sizes, n));
    state->error =
        share_of(TYPED(weighted_norm)(d, NULL, n), TYPED(weighted_norm)(x.data, NULL, n));

    bool goes_on = ratio <= 0.5 && error > job->enough;
    if (!c->is_exact) /* The first correction is also the rate, since x started from 0. */
        goes_on = goes_on && error * (ratio > 0 ? ratio : error) > UNIT_ROUNDOFF;
    else if (error <= UNIT_ROUNDOFF && job->enough == 0) /* The small unknowns may be behind. */
        goes_on = share > UNIT_ROUNDOFF && ((goes_on && error > UNIT_ROUNDOFF * UNIT_ROUNDOFF) ||
                                            share < state->last_share / 2);
    state->scaled_error = error;
    state->last_size = size;
    state->last_share = share;
    state->is_done = !goes_on;
}

static void for_columns(const iterate *c, void (*work)(const void *, int64_t, team),
                        const void *job) {
    const bool is_shared = c->x.cols * c->x.rows > (int64_t)TILE * TILE;
    TYPED(share_out)((team){.threads = is_shared ? c->crew.threads : 1}, c->x.cols, work, job);
}

static ordlu_status correct_while_shrinking(const iterate *all, double enough) {
    int64_t first = 0, end = all->x.cols;
    for (int step = 0; step < MOST_STEPS && first < end; step++) {
        const step_job job = {some_columns(*all, first, end), enough};
        const iterate *c = &job.current;
        find_residual(c);
        const ordlu_status status = c->core->apply(c->core, c->residual, c->correction, SKIPPED);
        if (status != ORDLU_OK)
            return status;
        for_columns(c, correct_column, &job);
        while (first < end && all->columns[first].is_done)
            first++;
        while (first < end && all->columns[end - 1].is_done)
            end--;
    }
    return ORDLU_OK;
}

ordlu_status TYPED(improve)(const iterate *c, bool has_x, double enough) {
    ordlu_status status = has_x ? ORDLU_OK : c->core->apply(c->core, c->b, c->x, SKIPPED);
    if (status != ORDLU_OK)
        return status;
    for_columns(c, lift_column, c);
    TYPED(fill)(c->x_tail, 0);
    status = correct_while_shrinking(c, enough);
    if (status != ORDLU_OK)
        return status;
    for_columns(c, round_column, c);
    TYPED(fill)(c->x_tail, 0);
    if (enough <= UNIT_ROUNDOFF)
        find_residual(c);
    for_columns(c, lower_column, c);
    TYPED(take_sizes)(c->x, 1, 0, c->x_sizes);
    TYPED(take_sizes)(c->b, 1, 0, c->terms);
    TYPED(add_sums)(c->crew, SUM_SIZES, c->given->a, (sum_panels){.x = c->x_sizes, .y = c->terms});
    return ORDLU_OK;
}
