/* The state of one elimination, shared by every form, zero test and precision.
 *
 * While it runs, rows are kept in a working order: those with a pivot first, in the order found,
 * then the rest in their own order, or as swaps leave them under PIVOT_LARGEST. An index in that
 * order is a position. Pivot number t is a term l u': u lies at position t, in its own columns, and
 * l in column t, below position t. So L is always one dense block for the BLAS, wherever the
 * dependent rows and columns are. A panel's part of L keeps the order that held when the panel
 * ended. slots.c undoes all this at the end.
 *
 * A Hermitian matrix keeps only its lower triangle up to date while its pivots are on the diagonal.
 * A column with no pivot then takes its row with it, as a void term whose l and u are zero, and
 * nothing moves. */
#ifndef ORDLU_ENGINE_ELIMINATION_H
#define ORDLU_ENGINE_ELIMINATION_H

#include "arithmetic/arithmetic.h"
#include "engine/blocking.h"
#include "engine/envelope.h"
#include "engine/schedule.h"
#include "platform/team.h"
#include "zero/certainty.h"

typedef enum {
    PIVOT_TOPMOST, /* the first entry that is not zero */
    PIVOT_LARGEST,
    PIVOT_FLOORED,  /* the diagonal, as its diagonal_rule raises it */
    PIVOT_BALANCING /* on the diagonal, minus the sum of the entries below */
} pivot_rule;

typedef struct {
    int64_t rows, cols;
    arithmetic math;
    blocking blocks;
    pivot_rule rule;
    diagonal_rule diagonal;
    bool lower_only; /* the upper triangle of a Hermitian matrix is not there */
    envelope bounds;
    zero_test test;
    evidence seen;
    bool flushes; /* whether tasks take subnormal numbers as zero */

    int64_t rank;        /* terms so far, void ones included */
    int64_t deferred;    /* rows with no pivot above some pivot's row: positions from `rank` on */
    int64_t *row_at;     /* by position */
    ordlu_pivot *pivots; /* this and the next three go by term */
    int64_t *found_at;   /* the pivot's position before it moved up */
    int64_t *panel_end;  /* the rank when its panel ended */
    bool *is_void;
    int64_t reach; /* one past the lowest row of any pivot */
    bool expects_diagonal;
    bool pivots_lie_low; /* too far down for a trial, in the latest columns */
    scheduler *running;  /* NULL on one thread */

    /* Only where the caller reports certainty and growth. */
    bool watched;
    noise_estimate noise;
    real largest_input;
    matrix spare; /* for the survey */

    matrix buffers; /* full-height columns: for a search, a trial, or a pass over the matrix */
    matrix square, saved_lines;     /* for diagonal.c; may be empty */
    matrix uppers[LOOKAHEAD_STEPS]; /* where `lower_only`, the rows of U of each live step */
} elimination;

/* A search takes up to two leaves of the buffers. A trial keeps its copies after those. */
enum { SEARCH_BUFFERS = 2 * LEAF_WIDTH };

static inline int64_t trial_buffers(const blocking *b) {
    return SEARCH_BUFFERS + b->trial_width + NOISE_FIELDS;
}

/* Passes over the whole matrix all start the same team, since OpenMP ends the threads that a
 * smaller one leaves over. */
static inline team whole_team(const elimination *e) {
    return (team){.threads = e->blocks.threads};
}

/* A pass that needs scratch goes in this many parts, each with two of the buffers. */
static inline int64_t buffer_pairs(const elimination *e) {
    return min64(e->blocks.threads, e->buffers.cols / 2);
}

static inline matrix buffer_pair(const elimination *e, int64_t part) {
    return column_range(e->buffers, 2 * part, 2 * part + 2);
}

static inline span part_of(int64_t length, int64_t part, int64_t parts) {
    return (span){length * part / parts, length * (part + 1) / parts};
}

static inline const noise_estimate *noise_of(const elimination *e) {
    return e->watched ? &e->noise : NULL;
}

/* The choices for a matrix of this shape, in floating point with the strict test. Adjust them, then
 * call carve_elimination. */
elimination TYPED(plan_elimination)(int64_t rows, int64_t cols);

/* Makes it a watched elimination, with the rule and the zero test of valid options. */
void TYPED(follow_options)(elimination *e, const ordlu_options *options);

/* Takes the workspace, and puts the elimination at its start. */
void TYPED(carve_elimination)(elimination *e, arena *from);

/* Takes what find_structure needs as well, for a matrix in this layout. */
void TYPED(carve_structure)(elimination *e, arena *from, bool row_major);

/* The `count` entries of a column from `position` on. */
static inline candidates candidates_at(const elimination *e, scalar *entries, int64_t count,
                                       int64_t position, int64_t column) {
    const int64_t deferred = max64(0, min64(e->rank + e->deferred - position, count));
    return (candidates){entries, count, column, position, deferred, e->rank, e->row_at};
}

/* Records the next pivot, whose row stands at `position` and has yet to move up. */
void TYPED(take_pivot)(elimination *e, int64_t position, int64_t column);

/* Records that the next row and column of a Hermitian matrix have no pivot. */
void TYPED(take_void)(elimination *e);

/* Writes the pivots, in column order, and returns how many there are. */
int64_t TYPED(list_pivots)(const elimination *e, ordlu_pivot *pivots);

/* Within a panel: calls `work` on strips of about `height` rows, on any threads that are free. The
 * strips do not depend on how many those are. */
void TYPED(share_rows)(const elimination *e, span rows, int64_t height,
                       void (*work)(void *job, span strip), void *job);

/* Report finished parts of L and U, for the noise and the growth. Tasks may do so side by side. */
void TYPED(watch_lower)(const elimination *e, matrix l, int64_t first_position, int64_t first_term);
void TYPED(watch_upper)(const elimination *e, matrix u, int64_t first_term, int64_t first_column);

#endif
