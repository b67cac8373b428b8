/* Moves a group between the caller's memory and a packed grid. A group is a batch of at most WIDTH
 * matrices; lanes beyond its count repeat the first, and may store its result again. */
#ifndef ORDLU_BATCH_TRANSFER_H
#define ORDLU_BATCH_TRANSFER_H

#include "kernels/batch/lanes.h"

/* Packed entries keep the order that they have in memory. */
INLINE grid packed_grid(batch group, scalar *packed) {
    return goes_by_rows(group) ? (grid){packed, group.cols * WIDTH, WIDTH}
                               : (grid){packed, WIDTH, group.rows * WIDTH};
}

void KERNEL(pack)(const batch *group, scalar *packed);

/* Leaves the `declined` matrices as they are. */
void KERNEL(unpack)(const batch *group, const scalar *packed, lane_set declined);

/* A grid to read the group from: its own memory where that has the form, or else `packed`. */
INLINE grid readable_grid(const batch *group, scalar *packed) {
    if (!IS_COMPLEX && group->strides.matrix == 1 && group->count == WIDTH)
        return (grid){group->data, group->strides.row, group->strides.column};
    KERNEL(pack)(group, packed);
    return packed_grid(*group, packed);
}

/* The entry of a whole group whose batch index runs fastest. */
INLINE lanes from_neighbours(vec low, vec high) {
    if (!IS_COMPLEX)
        return make_lanes(low, low);
    return make_lanes(pick(low, high, 2 * COUNTING), pick(low, high, 2 * COUNTING + 1));
}

INLINE vec to_neighbours(lanes x, int half) {
    const bit_vec zipped = (COUNTING >> 1) + (COUNTING & 1) * REALS;
    return IS_COMPLEX ? pick(x.part[RE], x.part[IM], zipped + half * LANES) : x.part[RE];
}

INLINE lanes load_neighbours(const scalar *from) {
    return from_neighbours(load(from), load(from + IM * LANES));
}

INLINE void store_neighbours(scalar *to, lanes x) {
    UNROLLED for (int half = 0; half < PARTS; half++) {
        store(to + half * LANES, to_neighbours(x, half));
    }
}

/* How many reals each lane's matrix lies from the first. */
typedef struct {
    int64_t of[WIDTH];
} lane_offsets;

INLINE lane_offsets offsets_of(int64_t count, int64_t stride) {
    lane_offsets offsets;
    UNROLLED for (int lane = 0; lane < WIDTH; lane++) {
        offsets.of[lane] = (lane < count ? lane : 0) * stride * PARTS;
    }
    return offsets;
}

/* Packs `length` adjacent reals of each matrix, at most PIECE. */
INLINE void pack_piece(const real *from, const lane_offsets *offsets, int length, vec *to) {
    vec x[PIECE];
    UNROLLED for (int k = 0; k < PIECE; k++) {
        const real *low = from + offsets->of[k], *high = from + offsets->of[WIDTH - PIECE + k];
        const mask inside = first_lanes(length / PARTS);
        x[k] = length == PIECE
                   ? load_pieces(low, high)
                   : pick(load_masked((const scalar *)low, inside),
                          load_masked((const scalar *)high, inside), COUNTING + (COUNTING & PIECE));
    }
    transpose_pieces(x);
    EACH_BELOW(k, PIECE, length) {
        store((scalar *)(to + k), x[k]);
    }
}

INLINE void unpack_piece(real *to, const lane_offsets *offsets, int length, const vec *from) {
    vec x[PIECE];
    UNROLLED for (int k = 0; k < PIECE; k++) {
        x[k] = load((const scalar *)(from + (k < length ? k : 0)));
    }
    transpose_pieces(x);
    UNROLLED for (int k = 0; k < PIECE; k++) {
        real *low = to + offsets->of[k], *high = to + offsets->of[WIDTH - PIECE + k];
        if (length == PIECE) {
            store_pieces(low, high, x[k]);
        } else {
            const mask inside = first_lanes(length / PARTS);
            store_masked((scalar *)low, inside, x[k]);
            if (PIECES > 1)
                store_masked((scalar *)high, inside, pick(x[k], x[k], COUNTING | PIECE));
        }
    }
}

INLINE void record_info(ordlu_int *info, int64_t count, lane_set declined) {
    if (count == WIDTH && !declined) {
        UNROLLED for (int lane = 0; lane < WIDTH; lane++) {
            info[lane] = 0;
        }
        return;
    }
    ROLLED for (int lane = 0; lane < count; lane++) {
        info[lane] = declined >> lane & 1 ? INFO_DECLINED : 0;
    }
}

#endif
