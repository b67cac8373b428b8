/* One panel of pivots along a diagonal of a column-major band, by block operations. */
#ifndef ORDLU_BAND_PANEL_H
#define ORDLU_BAND_PANEL_H

#include "band/elimination.h"

/* `a` starts at the elimination's next row and column. Takes up to `count` pivots, no more than the
 * panel width, and returns how many. It takes none that is not ordinary, and none at all unless the
 * zero test keeps them. It moves only the noise and the evidence on. */
int64_t TYPED(eliminate_band_panel)(band_elimination *b, band a, int64_t count);

#endif
