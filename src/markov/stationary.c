/* ordlu_?stationary: the algorithm of Grassmann, Taksar and Heyman on each closed class. It is LU
 * of the transposed generator under PIVOT_BALANCING, so that a panel holds all that its pivots sum.
 */
#include <string.h>

#include "base/error.h"
#include "base/finite.h"
#include "entry/strict.h"
#include "markov/classes.h"
#include "markov/underflow.h"
#include "markov/wider.h"
#include "platform/pages.h"
#include "platform/threads.h"

enum { STRIP = 32, ORDER_PER_THREAD = 256 };

/* Up to this order, setting up the engine's panels takes longer than they save. */
enum { LARGEST_UNBLOCKED_ORDER = 48 };

typedef struct {
    arithmetic math;
    matrix p, generator;
    int64_t *classes, *states, *shifts, *scratch;
    wide *weights;
    scalar *probabilities, *sums;
} chain;

static void carve_chain(chain *c, arena *from) {
    const int64_t n = c->p.rows;
    c->classes = carve(from, n, sizeof(int64_t));
    c->states = carve(from, n, sizeof(int64_t));
    c->shifts = carve(from, n, sizeof(int64_t));
    c->scratch = carve(from, CLASS_SCRATCH * n, sizeof(int64_t));
    c->weights = carve(from, n, sizeof(wide));
    c->probabilities = carve(from, n, sizeof(scalar));
    c->sums = carve(from, n, sizeof(scalar));
}

static team team_for(int64_t order) {
    const int64_t most = 1 + order / ORDER_PER_THREAD;
    return (team){.threads = most == 1 ? 1 : (int)min64(ordlu_thread_count(), most)};
}

/* x - |x| is 0 for a rate, and negative or NaN for anything else. */
static bool are_rates(const scalar *entries, int64_t count) {
    real sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < count; i++)
        sum += entries[i] - REAL_MATH(fabs)(entries[i]);
    return sum == 0;
}

static void check_strip(const void *job, int64_t number, team solo) {
    (void)solo;
    const chain *c = job;
    const int64_t n = c->p.rows;
    for (int64_t k = number * STRIP; k < min64((number + 1) * STRIP, n); k++) {
        const scalar *line = c->p.data + k * c->p.stride;
        c->scratch[k] = are_rates(line, k) && are_rates(line + k + 1, n - k - 1);
    }
}

/* Names the first entry in memory that is no rate. */
static ordlu_status check_rates(const chain *c) {
    const int64_t n = c->p.rows;
    TYPED(share_out)(team_for(n), divide_up(n, STRIP), check_strip, c);
    for (int64_t k = 0; k < n; k++)
        for (int64_t i = 0; !c->scratch[k] && i < n; i++) {
            const ordlu_pivot where = {c->p.row_major ? k : i, c->p.row_major ? i : k};
            const real rate = *at(c->p, where.row, where.column);
            if (i != k && !isfinite(rate))
                return TYPED(fail_not_finite)("p", where, rate);
            if (i != k && rate < 0)
                return ordlu_fail_negative("p", where.row, where.column, rate);
        }
    return ORDLU_OK;
}

/* A power of two changes only the time that the chain spends in a state. Returns its exponent. */
static int64_t scale_rates(scalar *rates, int64_t count, real largest) {
    const int64_t shift = largest > 0 ? RATE_EXPONENT + 1 - make_wide(largest, 0).exponent : 0;
    /* In two steps, since the whole factor may be out of range. */
    const real first = (real)power_of_two(shift / 2),
               second = (real)power_of_two(shift - shift / 2);
    for (int64_t i = 0; i < count; i++)
        rates[i] = rates[i] * first * second;
    return shift;
}

static bool is_run(const int64_t *states, int64_t count) {
    for (int64_t k = 1; k < count; k++)
        if (states[k] != states[0] + k)
            return false;
    return true;
}

/* Column j of the generator gets the rates out of the class's state j. */
static void copy_strip(const void *job, int64_t number, team solo) {
    (void)solo;
    const chain *c = job;
    const int64_t n = c->generator.rows, first = number * STRIP, end = min64(first + STRIP, n);
    const int64_t *states = c->states;
    if (is_run(states, n))
        c->math.kernels->copy(transposed(block(c->p, states[first], states[0], end - first, n)),
                              column_range(c->generator, first, end), false);
    else
        for (int64_t i = 0; i < n; i++)
            for (int64_t j = first; j < end; j++)
                *at(c->generator, i, j) = *at(c->p, states[j], states[i]);
    scalar largest[STRIP] = {0};
    for (int64_t j = first; j < end; j++)
        *at(c->generator, j, j) = 0;
    TYPED(largest_by_column)(c->math, column_range(c->generator, first, end), NULL, largest);
    for (int64_t j = first; j < end; j++)
        c->shifts[j] = scale_rates(at(c->generator, 0, j), n, largest[j - first]);
}

/* Returns false where memory ran out. */
static bool factor_generator(arithmetic math, matrix a) {
    if (a.rows > LARGEST_UNBLOCKED_ORDER) {
        strict_job job = {.end_column = a.rows - 1, .rule = PIVOT_BALANCING};
        return factor_strictly(a, &job) == 0;
    }
    for (int64_t k = 0, rest = a.rows - 1; rest > 0; k++, rest--) {
        scalar *pivot = at(a, k, k);
        real sum = 0;
#pragma omp simd reduction(+ : sum)
        for (int64_t i = 1; i <= rest; i++)
            sum += pivot[i];
        *pivot = -sum;
        TYPED(divide)(math, pivot + 1, rest, -sum);
        math.kernels->update(block(a, k + 1, k, rest, 1), block(a, k, k + 1, 1, rest),
                             block(a, k + 1, k + 1, rest, rest));
    }
    return true;
}

/* ORDLU_INACCURATE where underflow may have changed them. */
static ordlu_status find_weights_in_own_range(chain *c, int64_t count) {
    arena measured = {NULL, 0};
    carve_matrix(&measured, count, count);
    void *memory = ordlu_allocate_large(bytes_needed(&measured));
    if (!memory)
        return ordlu_fail_memory();
    c->generator = carve_matrix(&(arena){memory, 0}, count, count);
    TYPED(share_out)(team_for(count), divide_up(count, STRIP), copy_strip, c);
    if (!factor_generator(c->math, c->generator)) {
        free(memory);
        return ordlu_fail_memory();
    }
    TYPED(find_weights)(c->generator, c->weights, c->sums);
    const bool is_accurate = TYPED(flows_hide_underflow)(c->generator, c->weights) ||
                             TYPED(nothing_underflowed)(c->generator, c->p, c->shifts, c->sums);
    for (int64_t k = 0; k < count; k++)
        c->weights[k].exponent += c->shifts[k];
    free(memory);
    return is_accurate ? ORDLU_OK : ORDLU_INACCURATE;
}

static ordlu_status solve_class(chain *c, int64_t count) {
    TYPED(order_class)(c->p, c->states, count, c->scratch);
    ordlu_status status = find_weights_in_own_range(c, count);
    if (status == ORDLU_INACCURATE)
        status = TYPED(find_weights_in_wider_range)(c->p, c->states, count, team_for(count).threads,
                                                    c->weights);
    if (status == ORDLU_OK)
        TYPED(normalize_weights)(c->weights, c->states, count, c->probabilities);
    return status;
}

static ordlu_status solve_classes(chain *c) {
    ordlu_status status = check_rates(c);
    if (status != ORDLU_OK)
        return status;
    const int64_t n = c->p.rows, class_count = TYPED(find_classes)(c->p, c->classes, c->scratch);
    TYPED(fill)(dense(c->probabilities, n, 1, false), 0);
    for (int64_t number = 0; number < class_count && status == ORDLU_OK; number++) {
        int64_t count = 0;
        for (int64_t i = 0; i < n; i++)
            if (c->classes[i] == number)
                c->states[count++] = i;
        status = solve_class(c, count);
    }
    return status;
}

ordlu_status TYPED(stationary)(int layout, int64_t n, const scalar *p, int64_t ldp,
                               scalar *probabilities, int64_t *classes) {
    ordlu_status status = ordlu_check_array("p", layout, n, n, p, ldp);
    if (status != ORDLU_OK || n == 0)
        return status;
    if (!probabilities)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "probabilities is NULL");
    chain c = {.math = {.kernels = TYPED(active_kernels)()}, .p = view(layout, n, n, p, ldp)};
    arena measured = {NULL, 0};
    carve_chain(&c, &measured);
    void *memory = malloc(bytes_needed(&measured));
    if (!memory)
        return ordlu_fail_memory();
    carve_chain(&c, &(arena){memory, 0});
    status = solve_classes(&c);
    if (status == ORDLU_OK)
        memcpy(probabilities, c.probabilities, (size_t)n * sizeof *probabilities);
    if (status == ORDLU_OK && classes)
        memcpy(classes, c.classes, (size_t)n * sizeof *classes);
    free(memory);
    return status;
}
