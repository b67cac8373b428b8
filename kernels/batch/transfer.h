/* Moves a group between the caller's memory and a packed grid. A group is a batch of at most WIDTH
 * matrices; lanes beyond its count repeat the first, and may store its result again. */
#ifndef ORDLU_BATCH_TRANSFER_H
#define ORDLU_BATCH_TRANSFER_H

#include <string.h>

#include "kernels/batch/lanes.h"

/* How the matrices of a batch are packed. Its lines are their rows or their columns, whichever lie
 * along memory. */
typedef struct {
    int64_t lines, length;
    int64_t line_stride, step; /* between lines, and along one */
    batch_strides strides;
    int64_t ahead; /* how many bytes ahead to prefetch in a stack, or 0 */
    /* Where each real goes in the packed grid, in units of 8 bytes. */
    uint16_t place[LARGEST_LANE_ORDER * LARGEST_LANE_ORDER * PARTS];
} route;

/* Far enough to hide the latency of main memory. */
enum { PREFETCH_BYTES = 4096, LINE_BYTES = 64 };

/* Into the second-level cache. The address may lie outside the batch: a prefetch reads nothing. */
INLINE void prefetch(const scalar *data, int64_t bytes_ahead) {
    __builtin_prefetch((const void *)((uintptr_t)data + (uintptr_t)bytes_ahead), 0, 2);
}

/* Prefetching slows a batch that the second-level cache holds. */
INLINE bool is_beyond_cache(batch a) {
    return a.rows * a.cols * a.count > (1 << 20) / (int64_t)sizeof(scalar);
}

void KERNEL(plan_route)(const batch *a, route *way);

typedef struct {
    const route *way;
    scalar *data, *packed;
    int64_t count;
} group;

/* Calls must take the lines in order, and each may pack the start of the next line too. */
void KERNEL(pack_lines)(const group *g, int64_t first, int64_t end);

/* Leaves the `declined` matrices as they are. */
void KERNEL(unpack)(const group *g, lane_set declined);

/* Asks for as much of the stack ahead as these lines take. */
INLINE void prefetch_lines(const group *g, int64_t first, int64_t end) {
    if (g->way->ahead == 0)
        return;
    const int64_t line_bytes = g->way->length * WIDTH * (int64_t)sizeof(scalar);
    ROLLED for (int64_t byte = first * line_bytes; byte < end * line_bytes; byte += LINE_BYTES) {
        prefetch(g->data, g->way->ahead + byte);
    }
}

INLINE void pack(const group *g) {
    prefetch_lines(g, 0, g->way->lines);
    KERNEL(pack_lines)(g, 0, g->way->lines);
}

/* Whether the caller's memory is a grid as it stands. */
INLINE bool is_grid(const group *g) {
    return !IS_COMPLEX && g->way->strides.matrix == 1 && g->count == WIDTH;
}

/* Where to read the group: in place, or else once it is packed. */
INLINE grid source_grid(const group *g) {
    return is_grid(g) ? (grid){g->data, g->way->strides.row, g->way->strides.column}
                      : packed_grid(g->packed);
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

INLINE void set_offset(int lane, int64_t count, int64_t stride, lane_offsets *offsets) {
    offsets->of[lane] = (lane < count ? lane : 0) * stride * PARTS;
}

INLINE lane_offsets offsets_of(int64_t count, int64_t stride) {
    lane_offsets offsets;
    REPEAT(WIDTH, set_offset, count, stride, &offsets);
    return offsets;
}

INLINE void load_register(int k, const real *from, const lane_offsets *offsets, int length,
                          vec x[PIECE]) {
    const real *low = from + offsets->of[k], *high = from + offsets->of[WIDTH - PIECE + k];
    const mask inside = first_lanes(length / PARTS);
    x[k] = length == PIECE
               ? load_pieces(low, high)
               : pick(load_masked((const scalar *)low, inside),
                      load_masked((const scalar *)high, inside), COUNTING + (COUNTING & PIECE));
}

/* Sets x[k] to real k of each matrix, for `length` adjacent reals and at most PIECE. */
INLINE void load_piece(const real *from, const lane_offsets *offsets, int length, vec x[PIECE]) {
    REPEAT(PIECE, load_register, from, offsets, length, x);
    transpose_pieces(x);
}

INLINE void store_in_lane(int c, int lane, real *to, const lane_offsets *offsets, int length,
                          const vec *x) {
    const bool high = lane >= PIECE;
    const vec both = x[c * PIECE + lane % PIECE];
    real *piece = to + offsets->of[lane] + c * PIECE;
    if (length == PIECE)
        store_one_piece(piece, both, high);
    else if (__builtin_constant_p(length)) /* a masked store would hold up the next loads */
        memcpy(piece, (const real *)&both + (high ? PIECE : 0), length * sizeof(real));
    else
        store_masked((scalar *)piece, first_lanes(length / PARTS),
                     high ? pick(both, both, COUNTING | PIECE) : both);
}

INLINE void store_lane(int lane, real *to, const lane_offsets *offsets, int length, int count,
                       const vec *x) {
    store_in_lane(0, lane, to, offsets, length, x);
    if (count > 1)
        store_in_lane(1, lane, to, offsets, length, x);
}

/* The reverse, for one or two adjacent pieces. It overwrites x. Stores to one matrix follow each
 * other, because two to the same cache line can take one cycle. */
INLINE void store_piece(real *to, const lane_offsets *offsets, int length, int count, vec *x) {
    transpose_pieces(x);
    if (count > 1)
        transpose_pieces(x + PIECE);
    REPEAT(WIDTH, store_lane, to, offsets, length, count, x);
}

#endif
