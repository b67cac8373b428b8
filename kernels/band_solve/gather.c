#include "kernels/band_solve/gather.h"

/* Entries in one piece of a register. */
enum { PIECE_ENTRIES = PIECE / PARTS };

/* The entries up to here go by whole pieces. */
INLINE int64_t pieces_end(system_lines lines) {
    return lines.step == 1 ? lines.length - lines.length % PIECE_ENTRIES : 0;
}

void KERNEL(gather_lines)(system_lines from, scalar *packed, int64_t packed_step) {
    int64_t k = 0;
    const int64_t adjacent_end = from.apart == 1 && from.count >= WIDTH ? from.length : 0;
    ROLLED for (; k < adjacent_end; k++) {
        store_lanes(packed + k * packed_step, load_neighbours(from.data + k * from.step));
    }
    const lane_offsets offsets = offsets_of(from.count, from.apart);
    UNROLLED_BY_FOUR for (; k < pieces_end(from); k += PIECE_ENTRIES) {
        vec x[PIECE];
        load_piece((const real *)(from.data + k), &offsets, PIECE, x);
        UNROLLED for (int r = 0; r < PIECE; r++) {
            store(packed + (k + r / PARTS) * packed_step + r % PARTS * LANES, x[r]);
        }
    }
    ROLLED for (; k < from.length; k++) {
        const real *entry = (const real *)(from.data + k * from.step);
        ROLLED for (int p = 0; p < PARTS; p++) {
            vec x = {0};
            UNROLLED for (int lane = 0; lane < WIDTH; lane++) {
                x[lane] = entry[offsets.of[lane] + p];
            }
            store(packed + k * packed_step + p * LANES, x);
        }
    }
}

void KERNEL(scatter_lines)(const scalar *packed, int64_t packed_step, system_lines to) {
    const int64_t count = min64(to.count, WIDTH);
    int64_t k = 0;
    const lane_offsets offsets = offsets_of(count, to.apart);
    UNROLLED_BY_FOUR for (; k < pieces_end(to); k += PIECE_ENTRIES) {
        vec x[PIECE];
        UNROLLED for (int r = 0; r < PIECE; r++) {
            x[r] = load(packed + (k + r / PARTS) * packed_step + r % PARTS * LANES);
        }
        store_piece((real *)(to.data + k), &offsets, PIECE, 1, x);
    }
    ROLLED for (; k < to.length; k++) {
        const real *x = (const real *)(packed + k * packed_step);
        ROLLED for (int64_t lane = 0; lane < count; lane++) {
            to.data[k * to.step + lane * to.apart] = make_scalar(x[lane], x[IM * WIDTH + lane]);
        }
    }
}
