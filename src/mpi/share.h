/* One process's share of a distributed elimination, and the stages that work on it.
 *
 * Rows never move. The term of pivot (i, j) keeps l in column j and u in row i until the end, when
 * both go to their slot. Every process keeps the pivots and the working order of elimination.h,
 * but the noise lines of its own rows and columns only. */
#ifndef ORDLU_MPI_SHARE_H
#define ORDLU_MPI_SHARE_H

#include "engine/graph.h"
#include "factors/slots.h"
#include "mpi/exchange.h"
#include "mpi/grid.h"

/* One step is applied while the next is made. */
enum { LIVE_STEPS = 2 };

/* Some rows that this process owns: where each is in a list, and in the local array. */
typedef struct {
    int64_t count, *listed, *local;
} own_rows;

typedef struct {
    grid grid;
    matrix a;      /* the local array */
    elimination e; /* its noise lines serve only the panel that this process eliminates */
    matrix row_lines, column_lines; /* by local index */
    slot_workspace slots;
    int64_t *term_of_slot; /* -1 where it is unused */
    int64_t *row_of_local;

    /* Buffers. `tall` has the rows of the whole matrix, `lower` the local rows and `upper` the
     * local columns; their other side is a panel's or a block of slots'. */
    matrix tall, lower[LIVE_STEPS], upper[LIVE_STEPS], outcomes[LIVE_STEPS];
    own_rows found;
} share;

/* The choices for the local array `a`, under the strict test. Adjust `e`, then carve. */
share PARALLEL(plan_share)(grid g, matrix a);
void PARALLEL(carve_share)(share *s, arena *from);

/* The elimination, with local indices in place of positions and columns, to watch L and U with. */
elimination PARALLEL(watcher)(const share *s);

/* The own rows at the positions from `first` to `end`, listed from 0. Valid until the next call. */
own_rows PARALLEL(rows_at)(share *s, int64_t first, int64_t end);

/* Copy those rows from local places to their places in the list, and back. */
void PARALLEL(lift_rows)(own_rows rows, matrix local, matrix listed);
void PARALLEL(put_rows)(own_rows rows, matrix listed, matrix local);

/* Stores the own entries of the packed U from `u`, which has the rows from slot `first` on, and the
 * last local columns. */
void PARALLEL(put_upper)(const share *s, matrix u, int64_t first);

/* The stages. Every process calls each, and gets the same result. */

/* Fails on the first NaN or Inf in column order. */
ordlu_status PARALLEL(check_finite)(const share *s);

/* For a watched elimination of finite input. */
void PARALLEL(start_noise)(share *s);

/* Returns false if a callback cancelled. */
bool PARALLEL(eliminate)(share *s, progress report);

/* As their namesakes in slots.h. */
bool PARALLEL(place_in_slots)(share *s, const ordlu_factors *factors);
bool PARALLEL(clear_crossings)(const share *s, int64_t used_slots);

#endif
