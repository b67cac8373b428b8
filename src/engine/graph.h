/* The right-looking loop over panels, as a graph of OpenMP tasks. */
#ifndef ORDLU_ENGINE_GRAPH_H
#define ORDLU_ENGINE_GRAPH_H

#include "engine/elimination.h"

/* The caller's callback, and the part of its range that one elimination covers. */
typedef struct {
    ordlu_progress callback;
    void *data;
    double start, end;
} progress;

/* Tells the callback that the panel at `column` is next. Reads only the shape of `a`. */
bool TYPED(goes_on)(progress report, matrix a, int64_t column);

/* Eliminates the columns of `a` up to `end_column`, and updates the rest. It goes on from e->rank
 * diagonal pivots whose Schur complement is in place. Returns false if the callback cancelled.
 * With only a lower triangle, it stops before a pivot off the diagonal. */
bool TYPED(eliminate)(elimination *e, matrix a, int64_t end_column, progress report);

#endif
