#include "engine/pivot_rule.h"

static real sum_of(const scalar *entries, int64_t count) {
    real sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < count; i++)
        sum += real_part(entries[i]);
    return sum;
}

choice TYPED(choose_pivot)(const elimination *e, candidates column) {
    switch (e->rule) {
    case PIVOT_TOPMOST:
        return TYPED(choose_topmost)(&e->test, &e->seen, noise_of(e), column);
    case PIVOT_LARGEST:
        return TYPED(choose_largest)(&e->test, &e->seen, &e->noise, column);
    case PIVOT_FLOORED:
        *column.entries = floored(&e->diagonal, column.column, *column.entries);
        break;
    case PIVOT_BALANCING:
        *column.entries = -sum_of(column.entries + 1, column.count - 1);
        break;
    }
    return (choice){.index = 0};
}

static void watch_pivot(elimination *e, candidates pivot) {
    const noise_estimate *noise = &e->noise;
    if (*pivot.entries == 0)
        *pivot.entries = TYPED(one_rounding_error)(noise, pivot);
    note_strength(&e->seen, TYPED(level_of)(noise, pivot).in[LEVEL_NOISE]);
    const matrix square = dense(pivot.entries, 1, 1, false);
    TYPED(start_terms)(noise, square, e->rank, pivot.first_position, pivot.column);

    /* It defers more rows, or it changes some that are deferred. */
    const int64_t passed = pivot.first_position - e->rank;
    if (e->rule == PIVOT_TOPMOST && passed > e->deferred)
        mark_term(noise, e->rank, MARK_BEFORE);
    else if (passed + 1 < e->deferred)
        mark_term(noise, e->rank, MARK_AFTER);
}

void TYPED(accept_pivot)(elimination *e, candidates column, int64_t index) {
    if (e->watched)
        watch_pivot(e, some_of(column, index, index + 1));
    TYPED(take_pivot)(e, column.first_position + index, column.column);
}
