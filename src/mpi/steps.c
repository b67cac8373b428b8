/* The right-looking loop over panels. A step is three broadcasts: the panel's outcome to the grid,
 * L21 along the process rows and U12 along the process columns. The next step starts as soon as its
 * own columns are updated, and whoever waits for a message does more of the last step's update. */
#include "mpi/outcome.h"
#include "platform/blas.h"
#include "platform/threads.h"

enum {
    /* Updated between looks at the messages. Each piece makes the BLAS pack U12 again. */
    PIECE_ROWS = 512,
    /* MPI may take several calls to finish a message that is ready. */
    POLLS = 8,
    /* L21 is solved in strips that stay in the cache while they are copied. */
    STRIP_ROWS = 192
};

enum { OUTCOME, LOWER, UPPER, BROADCASTS };

typedef struct {
    panel_place place;
    outcome outcome;
    int64_t first_position; /* that the terms change */
    int64_t top, left;      /* the local row and column at which the terms start to apply */
    matrix lower, upper;    /* from there on; `lower` is zero in the rows of earlier pivots */
    broadcast broadcasts[BROADCASTS];
} live_step;

typedef struct {
    share *s;
    live_step steps[LIVE_STEPS];
    /* What is left of the last step's update: A -= L U on these. */
    matrix l, u, a;
} schedule;

/* Our own kernels run on one thread, so a process that has more leaves its updates to the BLAS. */
static void subtract_product(const schedule *k, matrix l, matrix u, matrix a) {
    if (ordlu_thread_count() > 1 && l.cols > 0)
        TYPED(blas_add_product)(-1, l, u, a);
    else
        TYPED(update)(k->s->e.math, l, u, a);
}

static void update_rows(schedule *k, int64_t count) {
    count = min64(max64(count, 0), k->a.rows);
    subtract_product(k, row_range(k->l, 0, count), k->u, row_range(k->a, 0, count));
    k->l = row_range(k->l, count, k->l.rows);
    k->a = row_range(k->a, count, k->a.rows);
}

static void update_columns(schedule *k, int64_t count) {
    if (is_empty(k->a))
        return;
    subtract_product(k, k->l, column_range(k->u, 0, count), column_range(k->a, 0, count));
    k->u = column_range(k->u, count, k->u.cols);
    k->a = column_range(k->a, count, k->a.cols);
}

static bool is_over(broadcast *b) {
    int over = 0;
    for (int poll = 0; poll < POLLS && !over; poll++)
        MPI_Test(&b->request, &over, MPI_STATUS_IGNORE);
    return over;
}

static void wait_for(schedule *k, broadcast *b) {
    while (!is_empty(k->a) && !is_over(b))
        update_rows(k, PIECE_ROWS);
    MPI_Wait(&b->request, MPI_STATUS_IGNORE);
}

static void receive(schedule *k, broadcast *b) {
    if (!b->is_sender)
        wait_for(k, b);
}

/* MPI moves messages only while it is called, so the update goes in pieces until they are over. */
static void finish_update(schedule *k, live_step *next) {
    for (int kind = 0; kind < BROADCASTS; kind++)
        while (!is_empty(k->a) && !is_over(&next->broadcasts[kind]))
            update_rows(k, PIECE_ROWS);
    update_rows(k, k->a.rows);
}

static void wait_for_all(schedule *k, live_step *t) {
    for (int kind = 0; kind < BROADCASTS; kind++)
        wait_for(k, &t->broadcasts[kind]);
}

static bool holds_panel(const share *s, const live_step *t) {
    return s->grid.columns.me == t->place.root_column;
}

static bool find_pivots(schedule *k, live_step *t, bool by_search) {
    share *s = k->s;
    const panel_place p = t->place;
    broadcast *b = &t->broadcasts[OUTCOME];
    wait_for(k, b);
    if (holds_panel(s, t))
        PARALLEL(decide)(s, p, by_search, t->outcome);
    const int root = rank_in_grid(&s->grid, p.root_row, p.root_column);
    PARALLEL(start_broadcast)(b, t->outcome.message, root, s->grid.all);
    receive(k, b);
    return t->outcome.verdict->found;
}

static matrix local_column(const share *s, int64_t column) {
    const int64_t local = local_index(s->grid.columns, column);
    return column_range(s->a, local, local + 1);
}

/* Each pivot row gets its part of U11, and of L11 in the columns of the earlier pivots. */
static void store_square(share *s, const live_step *t) {
    const ordlu_pivot *pivots = t->outcome.pivots;
    const own_rows rows = PARALLEL(rows_at)(s, t->place.first_term, s->e.rank);
    for (int64_t j = pivots[0].column, last = 0; j < t->place.end_column; j++) {
        last += last + 1 < t->lower.cols && pivots[last + 1].column == j;
        const matrix column = local_column(s, j);
        for (int64_t r = 0; r < rows.count; r++) {
            const int64_t term = rows.listed[r];
            if (term <= last || pivots[last].column == j)
                column.data[rows.local[r]] =
                    *at(t->outcome.square, term, term <= last ? j - t->place.first_column : last);
        }
    }
}

/* L21 = A21 inverse(U11), where the diagonal held. */
static void solve_lower_rows(const share *s, const live_step *t) {
    const int64_t count = t->lower.cols;
    const int64_t left = local_index(s->grid.columns, t->place.first_column);
    const matrix a21 = block(s->a, t->top, left, t->lower.rows, count);
    for (int64_t first = 0; first < a21.rows; first += STRIP_ROWS) {
        const int64_t end = min64(first + STRIP_ROWS, a21.rows);
        const matrix strip = row_range(t->lower, first, end);
        TYPED(copy)(row_range(a21, first, end), strip);
        TYPED(solve_upper)(s->e.math, block(t->outcome.square, 0, 0, count, count), strip);
        TYPED(copy)(strip, row_range(a21, first, end));
    }
}

/* The root's search has computed all of L21. */
static void take_lower_rows(share *s, const live_step *t) {
    const elimination *e = &s->e;
    const int64_t first_term = t->place.first_term, count = t->lower.cols;
    const matrix searched = in_buffer(s->tall, e->rows - first_term, count);
    broadcast b;
    PARALLEL(start_broadcast)(&b, searched, t->place.root_row, s->grid.rows.peers);
    MPI_Wait(&b.request, MPI_STATUS_IGNORE);

    const matrix l21 = row_range(searched, t->first_position - first_term, searched.rows);
    const own_rows rows = PARALLEL(rows_at)(s, t->first_position, e->rows);
    for (int64_t c = 0; c < count; c++) {
        const matrix column = local_column(s, t->outcome.pivots[c].column);
        PARALLEL(put_rows)(rows, column_range(l21, c, c + 1), column);
    }
    for (int64_t r = 0; r < rows.count; r++)
        rows.local[r] -= t->top;
    TYPED(fill)(t->lower, 0);
    PARALLEL(put_rows)(rows, l21, t->lower);
}

static void send_lower(share *s, live_step *t, bool by_search) {
    if (holds_panel(s, t)) {
        if (by_search)
            take_lower_rows(s, t);
        else
            solve_lower_rows(s, t);
    }
    const int root = t->place.root_column;
    PARALLEL(start_broadcast)(&t->broadcasts[LOWER], t->lower, root, s->grid.columns.peers);
    if (holds_panel(s, t))
        store_square(s, t);
}

/* U12 = inverse(L11) A12. Where several process rows hold pivot rows, each solves for all. */
static void send_upper(schedule *k, live_step *t) {
    share *s = k->s;
    const int64_t count = t->upper.rows;
    const matrix later = column_range(s->a, t->left, s->a.cols);
    const int holder = PARALLEL(holder_of)(s, t->place.first_term, s->e.rank);
    if (holder == EVERY_PROCESS || holder == s->grid.rows.me) {
        const own_rows rows = PARALLEL(rows_at)(s, t->place.first_term, s->e.rank);
        int64_t rows_below = s->a.rows;
        for (int64_t r = 0; r < rows.count; r++)
            rows_below = min64(rows_below, s->a.rows - 1 - rows.local[r]);
        update_rows(k, k->a.rows - rows_below);
        if (holder == EVERY_PROCESS)
            PARALLEL(zeros)(t->upper, count, later.cols);
        PARALLEL(lift_rows)(rows, later, t->upper);
        if (holder == EVERY_PROCESS)
            PARALLEL(sum)(t->upper, EVERY_PROCESS, s->grid.rows.peers);
        TYPED(solve_lower)(s->e.math, block(t->outcome.square, 0, 0, count, count), t->upper);
        PARALLEL(put_rows)(rows, t->upper, later);
    }
    if (holder != EVERY_PROCESS)
        PARALLEL(start_broadcast)(&t->broadcasts[UPPER], t->upper, holder, s->grid.rows.peers);
}

/* Waits for L21 and U12, and makes their product the update that is left to do. */
static void start_update(schedule *k, live_step *t) {
    const share *s = k->s;
    receive(k, &t->broadcasts[LOWER]);
    receive(k, &t->broadcasts[UPPER]);
    const elimination watcher = PARALLEL(watcher)(s);
    TYPED(watch_lower)(&watcher, t->lower, t->top, t->place.first_term);
    TYPED(watch_upper)(&watcher, t->upper, t->place.first_term, t->left);
    k->l = t->lower;
    k->u = t->upper;
    k->a = block(s->a, t->top, t->left, t->lower.rows, t->upper.cols);
}

/* Finds room for L21 and U12. One that is in one piece and goes nowhere needs no buffer. */
static void place_factors(const share *s, live_step *t, int index, bool by_search) {
    const elimination *e = &s->e;
    const grid *g = &s->grid;
    const int64_t count = e->rank - t->place.first_term;
    const int64_t first_row = t->first_position < e->rows ? e->row_at[t->first_position] : e->rows;
    t->top = local_index(g->rows, first_row);
    t->left = local_index(g->columns, t->place.end_column);
    t->lower = in_buffer(s->lower[index], s->a.rows - t->top, count);
    t->upper = in_buffer(s->upper[index], count, s->a.cols - t->left);
    if (!by_search && g->columns.processes == 1)
        t->lower = block(s->a, t->top, t->place.first_column, t->lower.rows, count);
    if (!by_search && g->rows.processes == 1)
        t->upper = block(s->a, t->outcome.pivots[0].row, t->left, count, t->upper.cols);
}

static void run_step(schedule *k, int index, panel_place p) {
    share *s = k->s;
    elimination *e = &s->e;
    live_step *t = &k->steps[index];
    const int64_t width = p.end_column - p.first_column;
    t->place = p;
    if (holds_panel(s, t))
        update_columns(k, width);
    wait_for_all(k, t);

    const bool by_search = !(e->expects_diagonal && find_pivots(k, t, false));
    if (by_search)
        find_pivots(k, t, true);
    t->first_position = p.first_term + PARALLEL(adopt)(s, p, t->outcome);
    const int64_t count = e->rank - p.first_term;
    e->expects_diagonal = count == width;

    if (count > 0) {
        place_factors(s, t, index, by_search);
        send_lower(s, t, by_search);
        send_upper(k, t);
    }
    finish_update(k, t);
    if (count > 0)
        start_update(k, t);
}

bool PARALLEL(eliminate)(share *s, progress report) {
    const elimination *e = &s->e;
    schedule k = {.s = s};
    for (int index = 0; index < LIVE_STEPS; index++) {
        k.steps[index].outcome = PARALLEL(outcome_in)(e, s->outcomes[index].data);
        for (int kind = 0; kind < BROADCASTS; kind++)
            k.steps[index].broadcasts[kind].request = MPI_REQUEST_NULL;
    }

    const bool may_cancel = ordlu_on_any_process(&s->grid, report.callback != NULL);
    const matrix shape = {.rows = e->rows, .cols = e->cols};
    bool cancelled = false;
    for (int64_t first = 0, number = 0; first < e->cols && e->rank < e->rows; number++) {
        cancelled =
            may_cancel && ordlu_on_any_process(&s->grid, !TYPED(goes_on)(report, shape, first));
        if (cancelled)
            break;
        const panel_place p = PARALLEL(next_panel)(s, first);
        run_step(&k, (int)(number % LIVE_STEPS), p);
        first = p.end_column;
    }
    for (int index = 0; index < LIVE_STEPS; index++)
        wait_for_all(&k, &k.steps[index]);
    return !cancelled;
}
