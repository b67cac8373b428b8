/* The task graph, seen through ordlu_tuning.observe. */
#include <stdatomic.h>

#include "arithmetic/arithmetic.h"
#include "engine/blocking.h"
#include "verify.h"

enum { MOST_EVENTS = 4000 };

typedef struct {
    task_label task;
    bool finished;
} event;

static event events[MOST_EVENTS];
static atomic_int event_count;

static void record(const task_label *task, bool finished) {
    const int index = atomic_fetch_add(&event_count, 1);
    if (index < MOST_EVENTS)
        events[index] = (event){*task, finished};
}

/* Frees the problem. */
static void record_tasks(problem p) {
    use_blocking((block_sizes){8, 24, 16});
    ordlu_tuning.observe = record;
    event_count = 0;
    assert_true(verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO)));
    assert_in_range(event_count, 2, MOST_EVENTS);
    free_problem(p);
}

/* The contract in schedule.h. */
static bool waits_for(task_label task, task_label other) {
    const bool rows_meet = task.first_row < other.end_row && other.first_row < task.end_row;
    const bool columns_meet =
        task.first_column < other.end_column && other.first_column < task.end_column;
    const bool same_step = task.step == other.step;
    if (other.step < task.step)
        return (rows_meet && columns_meet) || other.kind == TASK_PIVOT ||
               other.step <= task.step - LOOKAHEAD_STEPS;
    if (!same_step || task.kind == TASK_PIVOT)
        return false;
    return other.kind == TASK_PIVOT ||
           (task.kind == TASK_UPDATE &&
            (other.kind == TASK_LOWER ? rows_meet : other.kind == TASK_UPPER && columns_meet));
}

ENGINE_TEST(graph_starts_no_task_before_those_it_waits_for) {
    for (pivot_pattern pattern = PIVOTS_LEADING; pattern < PIVOTS_ANYWHERE; pattern++) {
        use_threads(2 + (int)pattern % 3);
        record_tasks(random_problem(random, 90, 85, 70, pattern, ENTRIES_ROUNDED));
        for (int first = 0, count = event_count; first < count; first++)
            for (int later = first + 1; later < count && !events[first].finished; later++)
                assert_false(waits_for(events[first].task, events[later].task));
    }
}

static int count_updates(problem p) {
    record_tasks(p);
    int count = 0;
    for (int k = 0; k < event_count; k++)
        count += events[k].finished && events[k].task.kind == TASK_UPDATE;
    return count;
}

ENGINE_TEST(graph_has_no_updates_for_a_panel_without_pivots) {
    assert_true(count_updates(random_problem(random, 96, 96, 16, PIVOTS_LEADING, ENTRIES_ROUNDED)) >
                0);
    for (int k = 0; k < event_count; k++)
        assert_true(events[k].task.kind == TASK_PIVOT || events[k].task.step < 2);
}

/* Deferred rows and columns must not break the updates up into many thin ones. */
ENGINE_TEST(graph_keeps_whole_tiles_around_dependent_lines) {
    const int regular =
        count_updates(random_problem(random, 96, 96, 96, PIVOTS_LEADING, ENTRIES_ROUNDED));
    for (pivot_pattern pattern = PIVOTS_DIAGONAL; pattern < PIVOTS_ANYWHERE; pattern++)
        assert_in_range(count_updates(random_problem(random, 96, 96, 77, pattern, ENTRIES_ROUNDED)),
                        1, 2 * regular);
}

/* Sizes on both sides of the blocks in which the update kernel packs A and walks B. */
ENGINE_TEST(graph_at_the_limits_of_the_update_kernel) {
    const int64_t shapes[][3] = {{49, 33, 193}, {50, 1700, 190}, {100, 40, 400}};
    for (int k = 0; k < COUNT_OF(shapes); k++) {
        const matrix a = random_matrix(random, shapes[k][0], shapes[k][2]);
        const matrix b = random_matrix(random, shapes[k][2], shapes[k][1]), c = product(a, b);
        FOR_EACH_PATH(0) {
            const matrix rest = clone_matrix(c, ORDLU_COL_MAJOR, path % 2);
            TYPED(active_kernels)()->update(a, b, rest);
            assert_at_most(frobenius_norm(rest), 64 * UNIT_ROUNDOFF * frobenius_norm(c));
            free_matrix(rest);
        }
        free_matrix(a);
        free_matrix(b);
        free_matrix(c);
    }
}

/* More tiles than the graph has room for, and panels as wide as those of the largest matrices. */
ENGINE_TEST(graph_at_the_limits_of_its_blocks) {
    static const struct {
        int64_t rows, cols, rank;
        block_sizes blocks;
    } cases[] = {{1500, 6, 5, {2, 1, 2}},
                 {6, 1500, 5, {1, 4, 1}},
                 {290, 300, 270, {128, 200, 128}},
                 {300, 290, 270, {256, 200, 256}}};
    for (int c = 0; c < COUNT_OF(cases); c++)
        for (int crossing = 0; crossing < 2; crossing++) {
            const problem p =
                random_problem(random, cases[c].rows, cases[c].cols, cases[c].rank,
                               crossing ? PIVOTS_CROSSING : PIVOTS_LEADING, ENTRIES_ROUNDED);
            use_random_settings(random, 300);
            use_blocking(cases[c].blocks);
            assert_true(verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO)));
            free_problem(p);
        }
}
