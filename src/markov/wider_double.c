/* The same elimination on wide numbers, which cannot underflow. It is left-looking, and skips the
 * zeros that chains with such a range mostly have. */
#include "base/arena.h"
#include "base/error.h"
#include "markov/wider.h"
#include "platform/pages.h"
#include "platform/team.h"

enum { PANEL = 32 };

/* Column j has the rates from state j to earlier states, its pivot, and then the probabilities that
 * it goes to each later one. */
typedef struct {
    matrix p;
    const int64_t *states;
    int64_t count;
    wide *columns;
    int64_t *ends; /* one past the last entry of each column that is not zero */
    int64_t done;  /* columns before the panel */
} wide_chain;

static void carve_wide_chain(wide_chain *c, arena *from) {
    c->columns = carve(from, c->count * c->count, sizeof(wide));
    c->ends = carve(from, c->count, sizeof(int64_t));
}

/* Passes the rates from state j into the states from `first` to `end` on to later states. */
static void pass_on(const wide_chain *c, int64_t j, int64_t first, int64_t end) {
    wide *column = c->columns + j * c->count;
    for (int64_t k = first; k < end; k++) {
        if (column[k].fraction == 0)
            continue;
        const wide rate = column[k] = make_wide(column[k].fraction, column[k].exponent);
        const wide *probabilities = c->columns + k * c->count;
        for (int64_t i = k + 1, last = c->ends[k]; i < last; i++)
            column[i] = add_wide(column[i], multiply_wide(probabilities[i], rate));
    }
}

static void start_column(const void *job, int64_t number, team solo) {
    (void)solo;
    const wide_chain *c = job;
    const int64_t j = c->done + number;
    for (int64_t i = 0; i < c->count; i++)
        c->columns[i + j * c->count] =
            make_wide(i == j ? 0 : *at(c->p, c->states[j], c->states[i]), 0);
    pass_on(c, j, 0, c->done);
}

static void finish_column(const wide_chain *c, int64_t j) {
    pass_on(c, j, c->done, j);
    wide *column = c->columns + j * c->count;
    int64_t end = c->count;
    while (end > j + 1 && column[end - 1].fraction == 0)
        end--;
    c->ends[j] = end;
    column[j] = sum_wide(column + j + 1, end - j - 1);
    for (int64_t i = j + 1; i < end; i++)
        column[i] = divide_wide(column[i], column[j]);
}

static void substitute(const wide_chain *c, wide *weights) {
    const int64_t last = c->count - 1;
    for (int64_t k = 0; k <= last; k++)
        weights[k] = make_wide(k == last, 0);
    for (int64_t k = last; k >= 0; k--) {
        const wide *column = c->columns + k * c->count;
        if (k < last)
            weights[k] = divide_wide(weights[k], column[k]);
        for (int64_t i = 0; i < k; i++)
            if (column[i].fraction != 0)
                weights[i] = add_wide(weights[i], multiply_wide(column[i], weights[k]));
    }
}

ordlu_status TYPED(find_weights_in_wider_range)(matrix p, const int64_t *states, int64_t count,
                                                int threads, wide *weights) {
    wide_chain c = {.p = p, .states = states, .count = count};
    arena measured = {NULL, 0};
    carve_wide_chain(&c, &measured);
    void *memory = ordlu_allocate_large(bytes_needed(&measured));
    if (!memory)
        return ordlu_fail_memory();
    carve_wide_chain(&c, &(arena){memory, 0});
    for (; c.done < count; c.done += PANEL) {
        const int64_t end = min64(c.done + PANEL, count);
        TYPED(share_out)((team){.threads = threads}, end - c.done, start_column, &c);
        for (int64_t j = c.done; j < end; j++)
            finish_column(&c, j);
    }
    substitute(&c, weights);
    free(memory);
    return ORDLU_OK;
}
