#include "markov/classes.h"

/* Tarjan's search for strong components. It follows the stored lines, since reversing every edge
 * leaves the components as they are. */
typedef struct {
    matrix p;
    int64_t *low;       /* the lowest place on the stack that a state reaches, counting from 1 */
    int64_t *stack;     /* the states whose component is open */
    int64_t *parent;    /* from which the search came to a state */
    int64_t *component; /* one of its states, once it is complete */
    int64_t *leaks;     /* whether an edge leaves the component from this state */
    int64_t height, first_unseen;
    bool any_complete;
} search;

static const int64_t UNSEEN = 0, COMPLETE = INT64_MAX;

/* Goes along the line of `state` from `next` on. Returns the first unseen neighbour, or n. */
static int64_t follow_line(search *s, int64_t state, int64_t next) {
    const scalar *line = s->p.data + state * s->p.stride;
    const int64_t n = s->p.rows, *lows = s->low;
    int64_t low = lows[state];
    for (; next < n; next++) {
        /* Once it reaches the root of the only component, states that were seen add nothing. */
        if (low == 1 && !s->any_complete)
            next = max64(next, min64(s->first_unseen, n - 1));
        if (next == state || line[next] == 0)
            continue;
        if (lows[next] == UNSEEN)
            break;
        if (lows[next] == COMPLETE)
            s->leaks[s->p.row_major ? state : next] = true;
        low = min64(low, lows[next]);
    }
    s->low[state] = low;
    return next;
}

static void open_state(search *s, int64_t state, int64_t parent) {
    s->stack[s->height++] = state;
    s->low[state] = s->height;
    s->parent[state] = parent;
    while (s->first_unseen < s->p.rows && s->low[s->first_unseen] != UNSEEN)
        s->first_unseen++;
}

static void search_from(search *s, int64_t root) {
    open_state(s, root, -1);
    for (int64_t state = root, next = 0; state >= 0;) {
        next = follow_line(s, state, next);
        if (next < s->p.rows) {
            open_state(s, next, state);
            state = next;
            next = 0;
            continue;
        }
        const int64_t place = s->low[state] - 1;
        for (const bool is_first = s->stack[place] == state; is_first && s->height > place;) {
            const int64_t member = s->stack[--s->height];
            s->low[member] = COMPLETE;
            s->component[member] = state;
            s->any_complete = true;
        }
        /* The parent looks at this edge again, now that it leads somewhere known. */
        next = state;
        state = s->parent[state];
    }
}

int64_t TYPED(find_classes)(matrix p, int64_t *classes, int64_t *scratch) {
    const int64_t n = p.rows;
    search s = {p, scratch, scratch + n, scratch + 2 * n, classes, scratch + 3 * n, 0, 0, false};
    for (int64_t i = 0; i < n; i++) {
        s.low[i] = UNSEEN;
        s.leaks[i] = false;
    }
    for (int64_t i = 0; i < n; i++)
        if (s.low[i] == UNSEEN)
            search_from(&s, i);

    int64_t *number = s.low, count = 0;
    for (int64_t i = 0; i < n; i++)
        if (s.leaks[i])
            number[s.component[i]] = TRANSIENT;
    for (int64_t i = 0; i < n; i++) {
        if (number[s.component[i]] == COMPLETE)
            number[s.component[i]] = count++;
        classes[i] = number[s.component[i]];
    }
    return count;
}

void TYPED(order_class)(matrix p, int64_t *states, int64_t count, int64_t *scratch) {
    /* The states from `placed` on are final. Those before them rise. */
    int64_t *is_ready = scratch;
    for (int64_t k = 0; k < count; k++)
        is_ready[k] = k == count - 1;
    for (int64_t placed = count, waiting = count - 1; waiting > 0;) {
        int64_t k = --placed;
        while (!is_ready[k])
            k--;
        const int64_t state = states[k];
        for (; k < placed; k++) {
            states[k] = states[k + 1];
            is_ready[k] = is_ready[k + 1];
        }
        states[placed] = state;
        for (k = 0; k < placed; k++)
            if (!is_ready[k] && *at(p, states[k], state) != 0) {
                is_ready[k] = true;
                waiting--;
            }
    }
}
