#include "kernels/batch/transfer.h"

/* The group with its columns along memory, and as one column where nothing lies between them. */
INLINE batch as_runs(const batch *group) {
    batch runs = batch_as_stored(*group);
    if (runs.strides.column == runs.rows * runs.strides.row) {
        runs.rows *= runs.cols;
        runs.cols = 1;
    }
    return runs;
}

INLINE bool has_adjacent_entries(batch runs) {
    return runs.strides.row == 1 || runs.rows == 1;
}

/* Pieces cover a column, and the last one overlaps its neighbour. */
INLINE void move_pieces(bool packing, batch runs, vec *packed) {
    const lane_offsets offsets = offsets_of(runs.count, runs.strides.matrix);
    const int64_t length = runs.rows * PARTS;
    for (int64_t j = 0; j < runs.cols; j++, packed += length) {
        real *column = (real *)batch_at(runs, 0, j, 0);
        if (length < PIECE) {
            if (packing)
                pack_piece(column, &offsets, (int)length, packed);
            else
                unpack_piece(column, &offsets, (int)length, packed);
            continue;
        }
        ROLLED for (int64_t next = 0; next < length; next += PIECE) {
            const int64_t i = min64(next, length - PIECE);
            if (packing)
                pack_piece(column + i, &offsets, PIECE, packed + i);
            else
                unpack_piece(column + i, &offsets, PIECE, packed + i);
        }
    }
}

INLINE void pack_neighbours(bool whole, batch runs, scalar *packed) {
    const mask low = first_lanes((int)min64(runs.count, LANES));
    const mask high = first_lanes((int)max64(runs.count - LANES, 0));
    for (int64_t j = 0; j < runs.cols; j++) {
        for (int64_t i = 0; i < runs.rows; i++, packed += WIDTH) {
            const scalar *from = batch_at(runs, i, j, 0);
            lanes x;
            if (whole) {
                x = load_neighbours(from);
            } else {
                const broadcast first = broadcast_from(from);
                const vec filler = to_neighbours(make_lanes(first.re, first.im), 0);
                const scalar *rest = from + (runs.count > LANES ? LANES : 0);
                x = from_neighbours(select_lanes(low, load_masked(from, low), filler),
                                    select_lanes(high, load_masked(rest, high), filler));
            }
            put((grid){packed, 0, 0}, 0, 0, x);
        }
    }
}

INLINE void unpack_neighbours(bool whole, batch runs, const scalar *packed) {
    const mask low = first_lanes((int)min64(runs.count, LANES));
    const mask high = first_lanes((int)max64(runs.count - LANES, 0));
    for (int64_t j = 0; j < runs.cols; j++) {
        for (int64_t i = 0; i < runs.rows; i++, packed += WIDTH) {
            scalar *to = batch_at(runs, i, j, 0);
            const lanes x = get((grid){(scalar *)packed, 0, 0}, 0, 0);
            if (whole) {
                store_neighbours(to, x);
            } else {
                store_masked(to, low, to_neighbours(x, 0));
                if (IS_COMPLEX && runs.count > LANES)
                    store_masked(to + LANES, high, to_neighbours(x, 1));
            }
        }
    }
}

/* Moves the one matrix of `runs`, whatever its strides. */
INLINE void move_lane(bool packing, batch runs, real *lane) {
    for (int64_t j = 0; j < runs.cols; j++) {
        ROLLED for (int64_t i = 0; i < runs.rows; i++, lane += PARTS * WIDTH) {
            scalar *entry = batch_at(runs, i, j, 0);
            if (packing) {
                lane[IM * WIDTH] = imaginary_part(*entry);
                lane[0] = real_part(*entry);
            } else {
                *entry = make_scalar(lane[0], lane[IM * WIDTH]);
            }
        }
    }
}

void KERNEL(pack)(const batch *group, scalar *packed) {
    const batch runs = as_runs(group);
    if (runs.strides.matrix == 1 && runs.count == WIDTH) {
        pack_neighbours(true, runs, packed);
    } else if (runs.strides.matrix == 1) {
        pack_neighbours(false, runs, packed);
    } else if (has_adjacent_entries(runs)) {
        move_pieces(true, runs, (vec *)packed);
    } else {
        ROLLED for (int lane = 0; lane < WIDTH; lane++) {
            const int64_t k = lane < runs.count ? lane : 0;
            move_lane(true, matrix_range(runs, k, k + 1), (real *)packed + lane);
        }
    }
}

void KERNEL(unpack)(const batch *group, const scalar *packed, lane_set declined) {
    const batch runs = as_runs(group);
    if (!declined && runs.strides.matrix == 1 && runs.count == WIDTH) {
        unpack_neighbours(true, runs, packed);
    } else if (!declined && runs.strides.matrix == 1) {
        unpack_neighbours(false, runs, packed);
    } else if (!declined && has_adjacent_entries(runs)) {
        move_pieces(false, runs, (vec *)packed);
    } else {
        ROLLED for (int lane = 0; lane < runs.count; lane++) {
            if (!(declined >> lane & 1))
                move_lane(false, matrix_range(runs, lane, lane + 1), (real *)packed + lane);
        }
    }
}
