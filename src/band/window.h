/* Has the dense engine eliminate a few columns of a band, on a copy of all that they can change. */
#ifndef ORDLU_BAND_WINDOW_H
#define ORDLU_BAND_WINDOW_H

#include "band/elimination.h"

/* Forgets the rows that the next column does not reach. Returns whether any row has no pivot. */
bool TYPED(leave_spent_rows)(band_elimination *b);

/* Takes the next columns out of the band, which leaves zeros there, eliminates them, and moves the
 * elimination on. Call leave_spent_rows first, and return_window afterwards. */
void TYPED(eliminate_window)(band_elimination *b, band_window *w);

static inline ordlu_pivot window_pivot(const band_window *w, int64_t term) {
    return (ordlu_pivot){w->origin + w->e.pivots[term].row, w->origin + w->e.pivots[term].column};
}

/* Puts the terms and the Schur complement into the band. Each l goes to the column of its pivot or,
 * in the `unit_lower` form, to the one that is numbered as its row. Returns the first column that
 * could not hold its l, or the number of columns. */
int64_t TYPED(return_window)(const band_elimination *b, const band_window *w, bool unit_lower);

#endif
