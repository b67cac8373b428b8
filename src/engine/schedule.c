#include "engine/schedule.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "base/index.h"
#include "platform/threads.h"

/* A thread wakes no more than this before it starts its own task. Those wake the others. */
enum { MOST_WOKEN = 3 };

/* Bit t stands for tile t of a row or a column. */
typedef uint64_t tile_set;

typedef struct {
    tiling cut;
    int unfinished;
    tile_set unstarted[MAX_TILES], finished[MAX_TILES];           /* by column */
    tile_set mirror_rows[MAX_TILES];                              /* by column */
    tile_set earlier_rows[MAX_TILES], earlier_columns[MAX_TILES]; /* in the step before */
} live_step;

typedef struct {
    enum { A_PIECE, THE_PIVOT, A_TILE } kind;
    int64_t number; /* of the step */
    int row, column;
} task;

struct scheduler {
    step_routines routines;
    pthread_t caller;
    _Atomic int64_t unfinished_pieces;
    sem_t pieces_finished;
    atomic_bool is_locked; /* guards all that follows */
    int idle, waking;      /* threads */
    int64_t oldest, next;  /* the live steps; `next` has yet to finish its PIVOT */
    int64_t begun, announced;
    bool wants_pivot, cancelled;
    task_label pivot;
    tile_set pivot_rows, pivot_columns; /* in the step before */
    struct {
        void (*work)(void *job, int64_t number);
        void *job;
        int64_t count, started;
    } pieces;
    live_step steps[LOOKAHEAD_STEPS];
};

static tile_set only(int tile) {
    return (tile_set)1 << tile;
}

static tile_set first_tiles(int count) {
    return count < MAX_TILES ? only(count) - 1 : ~(tile_set)0;
}

static int first_of(tile_set set) {
    return __builtin_ctzll(set);
}

static live_step *step_at(scheduler *s, int64_t step) {
    return &s->steps[step % LOOKAHEAD_STEPS];
}

static task_label label_of(const tiling *cut, int64_t step, int i, int j) {
    const task_kind kind = j == 0 ? TASK_LOWER : i == 0 ? TASK_UPPER : TASK_UPDATE;
    const int64_t *rows = cut->rows.at + i, *columns = cut->columns.at + j;
    return (task_label){kind,       step,      rows[0], i == 0 ? cut->moved_end : rows[1],
                        columns[0], columns[1]};
}

/* The rows of column j that hold a task, the PIVOT aside. */
static tile_set tasks_in_column(const tiling *cut, int j) {
    int first = j == 0 || cut->mirrored ? 1 : 0;
    while (cut->mirrored && first + 1 < cut->rows.count &&
           cut->rows.at[first + 1] <= cut->columns.at[j])
        first++;
    return first_tiles(cut->rows.count) & ~first_tiles(first);
}

static bool run_in_order(const step_routines *r) {
    tiling cut;
    for (task_label pivot = {.kind = TASK_PIVOT}; r->next_pivot(r->job, &pivot); pivot.step++) {
        if (r->goes_on && !r->goes_on(r->job))
            return false;
        while (!r->run_pivot(r->job, pivot, &cut))
            r->next_pivot(r->job, &pivot);
        for (int j = 0; j < cut.columns.count; j++)
            for (tile_set rows = tasks_in_column(&cut, j); rows; rows &= rows - 1)
                r->run_tile(r->job, label_of(&cut, pivot.step, first_of(rows), j));
    }
    return true;
}

/* ---- What may start ------------------------------------------------------------------------ */

/* Never empty: lines past the last tile count as its own, and an empty range as its first line. */
static tile_set tiles_meeting(const cuts *c, int64_t first, int64_t end) {
    int low = 0;
    while (low + 1 < c->count && c->at[low + 1] <= first)
        low++;
    int high = low + 1;
    while (high < c->count && c->at[high] < end)
        high++;
    return first_tiles(high) & ~first_tiles(low);
}

static void find_earlier(const cuts *earlier, const cuts *own, tile_set *met) {
    for (int t = 0; t < own->count; t++)
        met[t] =
            tiles_meeting(earlier, own->at[t], t + 1 < own->count ? own->at[t + 1] : INT64_MAX);
}

/* Needs no lock: the step is not live yet, and the cuts of the one before no longer change. */
static void prepare_step(live_step *live, const tiling *earlier) {
    const tiling *cut = &live->cut;
    live->unfinished = 0;
    for (int j = 0; j < cut->columns.count; j++) {
        const int64_t *columns = cut->columns.at + j;
        live->unstarted[j] = tasks_in_column(cut, j);
        live->finished[j] = ~live->unstarted[j];
        live->unfinished += __builtin_popcountll(live->unstarted[j]);
        live->mirror_rows[j] =
            cut->mirrored ? tiles_meeting(&cut->rows, columns[0], columns[1]) : 0;
    }
    if (!earlier)
        return;
    find_earlier(&earlier->rows, &cut->rows, live->earlier_rows);
    find_earlier(&earlier->columns, &cut->columns, live->earlier_columns);
    live->earlier_rows[0] |= tiles_meeting(&earlier->rows, cut->rows.at[0], cut->moved_end);
}

/* The rows in which the step before `step` has finished all these columns. */
static tile_set finished_before(scheduler *s, int64_t step, tile_set columns) {
    tile_set rows = ~(tile_set)0;
    for (; step > s->oldest && columns; columns &= columns - 1)
        rows &= step_at(s, step - 1)->finished[first_of(columns)];
    return rows;
}

static bool pivot_is_ready(scheduler *s) {
    return s->wants_pivot && s->next - s->oldest < LOOKAHEAD_STEPS &&
           !(s->pivot_rows & ~finished_before(s, s->next, s->pivot_columns));
}

/* Which of these rows of column j may start. */
static tile_set ready_rows(scheduler *s, int64_t step, int j, tile_set rows) {
    const live_step *live = step_at(s, step);
    const tile_set has_lower = live->finished[0];
    const bool has_upper = (live->finished[j] & only(0)) && !(live->mirror_rows[j] & ~has_lower);
    rows &= live->unstarted[j];
    if (j > 0)
        rows &= has_upper ? has_lower : only(0);
    if (!rows || step == s->oldest)
        return rows;
    const tile_set up_to_date = finished_before(s, step, live->earlier_columns[j]);
    for (tile_set left = rows; left; left &= left - 1)
        if (live->earlier_rows[first_of(left)] & ~up_to_date)
            rows &= ~only(first_of(left));
    return rows;
}

/* Counts the tasks that may start, until it has `enough`, and sets *best to the most urgent. */
static int64_t find_ready(scheduler *s, int64_t enough, task *best) {
    int64_t count = s->pieces.count - s->pieces.started;
    *best = (task){.kind = A_PIECE};
    if (s->cancelled)
        return count;
    if (pivot_is_ready(s) && count++ == 0)
        *best = (task){THE_PIVOT, s->next, 0, 0};
    for (int urgent = 1; urgent >= 0; urgent--)
        for (int64_t step = s->oldest; step < s->next; step++) {
            const tiling *cut = &step_at(s, step)->cut;
            for (int j = 0; j < cut->columns.count && count < enough; j++) {
                const tile_set ahead =
                    first_tiles(j < cut->columns.urgent ? MAX_TILES : cut->rows.urgent);
                const tile_set rows = ready_rows(s, step, j, urgent ? ahead : ~ahead);
                if (rows && count == 0)
                    *best = (task){A_TILE, step, first_of(rows), j};
                count += __builtin_popcountll(rows);
            }
        }
    return count;
}

/* The lock is held for about a microsecond. Threads that slept on it would be woken one by one,
 * which on a crowded machine leaves most of them asleep long after it is free. */
static void lock(scheduler *s) {
    enum { LOOKS_BEFORE_YIELDING = 2000 };
    while (atomic_exchange_explicit(&s->is_locked, true, memory_order_acquire))
        for (int looks = 0; atomic_load_explicit(&s->is_locked, memory_order_relaxed);)
            if (looks < LOOKS_BEFORE_YIELDING)
                looks++;
            else
                sched_yield();
}

static void unlock(scheduler *s) {
    atomic_store_explicit(&s->is_locked, false, memory_order_release);
}

/* ---- Running. Each function is entered and left with the lock held. ------------------------ */

static void work(void *job);

/* Returns whether it woke any, and so let go of the lock. A thread claims its own task only
 * afterwards, because the system may stop it in favour of one that it wakes. */
static bool wake_threads(scheduler *s, int64_t spare_tasks) {
    const int woken = (int)min64(spare_tasks - s->waking, min64(s->idle, MOST_WOKEN));
    if (woken <= 0)
        return false;
    s->idle -= woken;
    s->waking += woken;
    unlock(s);
    for (int k = 0; k < woken; k++) {
#pragma omp task
        work(s);
    }
    lock(s);
    return true;
}

static void run_piece(scheduler *s) {
    const int64_t number = s->pieces.started++;
    unlock(s);
    s->pieces.work(s->pieces.job, number);
    if (--s->unfinished_pieces == 0)
        sem_post(&s->pieces_finished);
    lock(s);
}

static void ask_for_pivot(scheduler *s) {
    s->pivot.step = s->next;
    s->wants_pivot = s->routines.next_pivot(s->routines.job, &s->pivot);
    if (!s->wants_pivot)
        return;
    s->begun = s->next + 1;
    if (s->next > 0) {
        const tiling *earlier = &step_at(s, s->next - 1)->cut;
        s->pivot_rows = tiles_meeting(&earlier->rows, s->pivot.first_row, s->pivot.end_row);
        s->pivot_columns =
            tiles_meeting(&earlier->columns, s->pivot.first_column, s->pivot.end_column);
    }
}

static void run_pivot(scheduler *s, task t) {
    live_step *live = step_at(s, t.number);
    s->wants_pivot = false;
    unlock(s);
    const bool succeeded = s->routines.run_pivot(s->routines.job, s->pivot, &live->cut);
    if (succeeded)
        prepare_step(live, t.number > 0 ? &step_at(s, t.number - 1)->cut : NULL);
    lock(s);
    s->next += succeeded;
    ask_for_pivot(s);
}

static void run_tile(scheduler *s, task t) {
    live_step *live = step_at(s, t.number);
    live->unstarted[t.column] &= ~only(t.row);
    unlock(s);
    s->routines.run_tile(s->routines.job, label_of(&live->cut, t.number, t.row, t.column));
    lock(s);
    live->finished[t.column] |= only(t.row);
    live->unfinished--;
    while (s->oldest < s->next && step_at(s, s->oldest)->unfinished == 0)
        s->oldest++;
}

static bool run_most_urgent(scheduler *s) {
    task t;
    int64_t ready = find_ready(s, 1 + (s->idle > 0 ? s->waking + MOST_WOKEN : 0), &t);
    if (wake_threads(s, ready - 1))
        ready = find_ready(s, 1, &t);
    if (ready == 0)
        return false;
    if (t.kind == A_PIECE)
        run_piece(s);
    else
        (t.kind == THE_PIVOT ? run_pivot : run_tile)(s, t);
    return true;
}

static void announce_steps(scheduler *s) {
    if (!s->routines.goes_on || !pthread_equal(pthread_self(), s->caller))
        return;
    for (; s->announced < s->begun && !s->cancelled; s->announced++) {
        unlock(s);
        const bool goes_on = s->routines.goes_on(s->routines.job);
        lock(s);
        s->cancelled = !goes_on;
    }
}

/* ---- Entered without the lock -------------------------------------------------------------- */

/* The body of every OpenMP task. It ends rather than waits, so idle threads rest in the runtime. */
static void work(void *job) {
    scheduler *s = job;
    lock(s);
    s->waking--;
    do
        announce_steps(s);
    while (run_most_urgent(s));
    s->idle++;
    unlock(s);
}

void ordlu_share_pieces(scheduler *s, int64_t count, void (*work_on)(void *job, int64_t number),
                        void *job) {
    if (!s || count == 1) {
        for (int64_t number = 0; number < count; number++)
            work_on(job, number);
        return;
    }
    lock(s);
    s->pieces.work = work_on;
    s->pieces.job = job;
    s->pieces.count = count;
    s->pieces.started = 0;
    s->unfinished_pieces = count;
    while (s->pieces.started < count) {
        wake_threads(s, count - s->pieces.started - 1);
        if (s->pieces.started < count)
            run_piece(s);
    }
    unlock(s);
    while (sem_wait(&s->pieces_finished) != 0 && errno == EINTR)
        continue;
}

static __attribute__((noinline)) bool run_on_threads(const step_routines *routines, int threads,
                                                     scheduler **running) {
    scheduler s = {.routines = *routines,
                   .caller = pthread_self(),
                   .idle = threads - 1,
                   .waking = 1,
                   .pivot.kind = TASK_PIVOT};
    sem_init(&s.pieces_finished, 0, 0);
    ask_for_pivot(&s);
    *running = &s;
    ordlu_run_with_tasks(threads, work, &s);
    *running = NULL;

    lock(&s);
    announce_steps(&s);
    unlock(&s);
    sem_destroy(&s.pieces_finished);
    return !s.cancelled;
}

bool ordlu_run_steps(const step_routines *routines, int threads, scheduler **running) {
    return threads > 1 ? run_on_threads(routines, threads, running) : run_in_order(routines);
}
