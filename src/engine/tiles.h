/* Cuts what one step updates into tiles: as large as spares the BLAS its packing, and as small as
 * keeps every thread fed.
 *
 * The bits must not depend on the number of threads. So all cuts fall on a lattice that the matrix
 * alone decides, and they follow the threads only where the BLAS is known to round alike on either
 * side of such a cut. Elsewhere they follow the machine's processors. */
#ifndef ORDLU_ENGINE_TILES_H
#define ORDLU_ENGINE_TILES_H

#include "engine/schedule.h"

typedef struct {
    int64_t first; /* of the PIVOT's lines */
    span updated;
    int64_t ahead; /* so many of the updated lines belong to the next PIVOT */
} step_lines;

typedef struct {
    step_lines rows, columns;
    bool mirrored, row_major;
    bool is_real_double;
    bool was_searched; /* so the next PIVOT is likely to wait for its whole panel */
    bool has_holes;    /* the envelope cuts it too, off the lattice */
} step_shape;

/* Sets the rows and columns of `cut`. Each gets at least one tile after the PIVOT's. */
void ordlu_cut_tiles(const blocking *b, const step_shape *shape, tiling *cut);

#endif
