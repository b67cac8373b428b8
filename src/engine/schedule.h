/* Runs a right-looking elimination on any number of threads, with the effect of this loop:
 *
 *     for each step
 *         PIVOT    factor A11, and cut what is left into tiles
 *         for each row tile i       LOWER    L(i) = A(i, 0) inverse(U11)
 *         for each column tile j    UPPER    U(j) = inverse(L11) A(0, j)
 *             for each row tile i   UPDATE   A(i, j) -= L(i) U(j)
 *
 * The contract. A task starts once these have finished:
 * - the tiles of the step before that meet its own rows and columns, where the last tile in either
 *   direction reaches to the edge of the matrix;
 * - for a PIVOT, the one before it, and all of the step LOOKAHEAD_STEPS before;
 * - for the others, their step's PIVOT;
 * - for an UPDATE, the LOWER of its rows and the UPPER of its columns. In a mirrored step there is
 *   no UPPER: U(j) comes from the LOWER of the rows that mirror its columns.
 *
 * Of the tasks that may start, the PIVOT goes first, then the tiles that the next PIVOT and its
 * solves need, and then the rest, by age. OpenMP ignores priorities unless the user asks for them,
 * so its tasks are all alike: each takes whichever tile is most urgent when a thread runs it. */
#ifndef ORDLU_ENGINE_SCHEDULE_H
#define ORDLU_ENGINE_SCHEDULE_H

#include "engine/blocking.h"
#include "platform/tuning.h"

/* Tile (0, 0) is the PIVOT's, the rest of column 0 are LOWER and the rest of row 0 UPPER. */
typedef struct {
    cuts rows, columns;
    int64_t moved_end; /* an UPPER moves rows up to here, which may be past its own tile */
    bool mirrored;
} tiling;

typedef struct {
    void *job;
    /* Sets the rows and columns that the next PIVOT needs, or returns false after the last. */
    bool (*next_pivot)(void *job, task_label *pivot);
    /* Returns false, with the matrix unchanged, to be tried again with what next_pivot says now. */
    bool (*run_pivot)(void *job, task_label pivot, tiling *cut);
    void (*run_tile)(void *job, task_label tile);
    /* Called once for each step, on the calling thread; false cancels. May be NULL. */
    bool (*goes_on)(void *job);
} step_routines;

typedef struct scheduler scheduler;

/* Returns false if cancelled. While several threads run, *running is their scheduler. */
bool ordlu_run_steps(const step_routines *routines, int threads, scheduler **running);

/* For a PIVOT: calls `work_on` for each number below `count`, helped by any thread that comes free.
 * With no scheduler, this thread does them all. */
void ordlu_share_pieces(scheduler *s, int64_t count, void (*work_on)(void *job, int64_t number),
                        void *job);

#endif
