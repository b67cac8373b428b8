/* Panels of right-hand sides, and threads with their scratch. */
#ifndef ORDLU_SOLVE_PANELS_H
#define ORDLU_SOLVE_PANELS_H

#include "platform/team.h"

/* Right-hand sides go through in panels of this many, which bounds the memory. */
enum { PANEL_WIDTH = 512 };

/* Each thread's scratch holds a TILE x TILE block, or all of A. */
enum { TILE = 256 };

/* Up to this many columns, a product is bound by memory and goes column by column. */
enum { NARROW = 4 };

typedef struct {
    team crew;
    scalar *panels;
    int64_t panel_stride, panel_size;
} panel_set;

/* For an m x n matrix and `columns` right-hand sides. After ORDLU_OK, and only then, close it. */
ordlu_status TYPED(open_panels)(panel_set *work, int64_t m, int64_t n, int64_t columns,
                                int panel_count);
void TYPED(close_panels)(const panel_set *work);

/* Row-major, with at most max(m, n) rows. */
static inline matrix panel(const panel_set *work, int number, int64_t rows, int64_t cols) {
    return (matrix){work->panels + number * work->panel_size, rows, cols, work->panel_stride, true};
}

/* The same panel with another number of rows. */
static inline matrix with_rows(matrix a, int64_t rows) {
    a.rows = rows;
    return a;
}

static inline matrix vector_at(const scalar *data, int64_t rows) {
    return view(ORDLU_ROW_MAJOR, rows, 1, data, 1);
}

#endif
