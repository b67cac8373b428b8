/* Eliminates one panel of columns, and applies its terms to others. */
#ifndef ORDLU_ENGINE_PANEL_H
#define ORDLU_ENGINE_PANEL_H

#include "engine/row_moves.h"

/* Both views start at position `first_term`, the rank before the panel, and reach the last row that
 * is not zero. */
typedef struct {
    matrix columns; /* up to date with all earlier terms; receives U */
    matrix lower;   /* receives L: the same columns, or ones further left in the same matrix */
    int64_t first_term, first_column;
    matrix upper; /* of a Hermitian elimination: receives the rows of U, from `first_column` on */
} panel;

/* A panel whose pivots are known. Rows count from the top of its views. */
typedef struct {
    panel source;
    row_moves moves;
    bool lower_pending; /* whether finish_lower has yet to compute the updated rows of L */
    bool hermitian, has_pivots;
    int64_t reach;                     /* of the elimination, when the panel ended */
    int64_t usual_rows, usual_columns; /* of its tiles, for as_if_sized */
} step;

/* The terms of a step change the rows from here on. */
static inline int64_t first_updated_row(const step *s) {
    return s->moves.count + s->moves.passed;
}

static inline matrix lower_of(const step *s) {
    return column_range(s->source.lower, 0, s->moves.count);
}

static inline bool has_pivots_since(const elimination *e, int64_t first_term) {
    for (int64_t t = first_term; t < e->rank; t++)
        if (!e->is_void[t])
            return true;
    return false;
}

/* Finds the pivots of a panel no wider than the elimination's panel width. While it
 * expects_diagonal it reads only the top; where that fails it stops expecting so, changes nothing
 * else, and returns false. */
bool TYPED(try_panel)(elimination *e, panel p, step *result);

/* L21 = A21 inverse(U11), on some of the updated rows of a step, unless a search has done that. In
 * a Hermitian step it also finishes their mirror image in U12. */
void TYPED(finish_lower)(const elimination *e, const step *s, int64_t first_row, int64_t end_row);

/* Moves the rows of later columns, which start at the step's position; U12 = inverse(L11) A12. */
void TYPED(finish_upper)(const elimination *e, const step *s, matrix columns, int64_t first_column);

/* A22 -= L21 U12, on some of the updated rows of those columns. */
void TYPED(update_rows)(const elimination *e, const step *s, matrix columns, int64_t first_row,
                        int64_t end_row);

/* The same in a Hermitian step, on the lower triangle of columns from `first_column` on. */
void TYPED(update_lower_rows)(const elimination *e, const step *s, matrix columns,
                              int64_t first_column, int64_t first_row, int64_t end_row);

/* The ways to eliminate a panel. The first changes nothing and returns false unless the pivots
 * are the diagonal of the rows that follow the deferred ones. The last stops before a pivot
 * off the diagonal, with the rest of the panel up to date. */
bool TYPED(eliminate_diagonal)(elimination *e, panel p, row_moves *moves);
void TYPED(eliminate_by_search)(elimination *e, panel p);
void TYPED(eliminate_hermitian)(elimination *e, panel p);

/* One of those two searches. Where it `may_try`, it offers its parts to eliminate_by_trial. */
typedef void panel_search(elimination *e, panel p, bool may_try);

/* Does what `search` would, mostly side by side. Returns false, having done nothing, if the
 * caller has to split the panel or search it. */
bool TYPED(eliminate_by_trial)(elimination *e, panel p, panel_search *search);

/* C -= A B, within a search, by strips of rows. */
void TYPED(update_shared)(const elimination *e, matrix a, matrix b, matrix c);

/* Puts `count` terms, packed in a copy of the panel's first rows, into the panel's views. */
void TYPED(store_terms)(const elimination *e, matrix packed, int64_t count, panel p);

#endif
