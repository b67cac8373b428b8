#include "kernels/batch/transfer.h"

enum { PLACE_UNIT = 8 };

void KERNEL(plan_route)(const batch *a, route *way) {
    const batch stored = batch_as_stored(*a);
    way->lines = stored.cols;
    way->length = stored.rows;
    way->line_stride = stored.strides.column;
    way->step = stored.rows == 1 ? 1 : stored.strides.row;
    way->strides = a->strides;
    const int64_t entries = a->rows * a->cols;
    way->ahead = is_beyond_cache(*a) && a->strides.matrix == entries
                     ? max64(PREFETCH_BYTES, entries * WIDTH * (int64_t)sizeof(scalar))
                     : 0;

    const int64_t down = goes_by_rows(*a) ? PACKED_ROWS : 1, across = PACKED_ROWS / down;
    uint16_t *place = way->place;
    for (int64_t j = 0; j < stored.cols; j++) {
        ROLLED for (int64_t i = 0; i < stored.rows; i++) {
            for (int p = 0; p < PARTS; p++)
                *place++ =
                    (uint16_t)(((i * down + j * across) * PARTS + p) * (VECTOR_BYTES / PLACE_UNIT));
        }
    }
}

INLINE scalar *placed(const scalar *packed, uint16_t place) {
    return (scalar *)((const char *)packed + (size_t)place * PLACE_UNIT);
}

/* Moves `count` adjacent pieces, of `length` reals each. */
INLINE void move_piece(bool packing, real *data, const lane_offsets *offsets, int length, int count,
                       const uint16_t *place, scalar *packed) {
    vec x[2 * PIECE];
    EACH(c, 0, count) {
        if (packing)
            load_piece(data + c * PIECE, offsets, length, x);
        EACH(k, 0, PIECE) {
            scalar *entry = placed(packed, place[c * PIECE + (k < length ? k : 0)]);
            if (!packing)
                x[c * PIECE + k] = load(entry);
            else if (k < length)
                store(entry, x[k]);
        }
    }
    if (!packing)
        store_piece(data, offsets, length, count, x);
}

/* Pieces cover a run of adjacent reals, and overlap at its ends. Where all lanes are aligned alike,
 * those between are aligned. This moves the pieces that start from `first` up to `end`. */
INLINE void move_run(bool packing, real *run, int64_t length, int64_t first, int64_t end,
                     const lane_offsets *offsets, const uint16_t *place, scalar *packed) {
    if (length < PIECE) {
        if (first == 0)
            move_piece(packing, run, offsets, (int)length, 1, place, packed);
        return;
    }
    const bool aligns = offsets->of[1] % PIECE == 0 && length > 8 * PIECE;
    const int64_t lead = aligns ? (int64_t)((uintptr_t)run / sizeof(real) % (2 * PIECE)) : 0;
    int64_t next = first == 0 ? -(lead % PIECE) : round_up(first + lead, PIECE) - lead;
    ROLLED while (next < end) {
        __asm__("" : "+r"(next));
        if (next >= 0 && next + PIECE < end && next + 2 * PIECE <= length &&
            ((next + lead) & PIECE) == 0) {
            move_piece(packing, run + next, offsets, PIECE, 2, place + next, packed);
            next += 2 * PIECE;
        } else {
            const int64_t i = max64(0, min64(next, length - PIECE));
            move_piece(packing, run + i, offsets, PIECE, 1, place + i, packed);
            next += PIECE;
        }
    }
}

INLINE void move_pieces(bool packing, const group *g, int64_t first, int64_t end) {
    const route *way = g->way;
    const lane_offsets offsets = offsets_of(g->count, way->strides.matrix);
    const int64_t length = way->length * PARTS;
    if (way->line_stride == way->length) {
        move_run(packing, (real *)g->data, way->lines * length, first * length, end * length,
                 &offsets, way->place, g->packed);
        return;
    }
    for (int64_t j = first; j < end; j++)
        move_run(packing, (real *)(g->data + j * way->line_stride), length, 0, length, &offsets,
                 way->place + j * length, g->packed);
}

/* For a group whose batch index runs fastest. */
INLINE void move_neighbours(bool packing, bool whole, const group *g, int64_t first, int64_t end) {
    const mask low = first_lanes((int)min64(g->count, LANES));
    const mask high = first_lanes((int)max64(g->count - LANES, 0));
    const int64_t second = g->count > LANES ? LANES : 0;
    const int64_t length = g->way->length, step = g->way->step, line_stride = g->way->line_stride;
    const uint16_t *place = g->way->place + first * length * PARTS;
    scalar *const data = g->data, *const packed = g->packed;
    for (int64_t j = first; j < end; j++) {
        scalar *line = data + j * line_stride;
        UNROLLED_BY_FOUR for (int64_t i = 0; i < length; i++, place += PARTS) {
            scalar *entry = line + i * step;
            const grid target = packed_grid(placed(packed, *place));
            if (packing && whole) {
                put(target, 0, 0, load_neighbours(entry));
            } else if (packing) {
                const broadcast lane_0 = broadcast_from(entry);
                const vec filler = to_neighbours(make_lanes(lane_0.re, lane_0.im), 0);
                put(target, 0, 0,
                    from_neighbours(select_lanes(low, load_masked(entry, low), filler),
                                    select_lanes(high, load_masked(entry + second, high), filler)));
            } else if (whole) {
                store_neighbours(entry, get(target, 0, 0));
            } else {
                store_masked(entry, low, to_neighbours(get(target, 0, 0), 0));
                if (IS_COMPLEX && second)
                    store_masked(entry + second, high, to_neighbours(get(target, 0, 0), 1));
            }
        }
    }
}

/* Moves one matrix, whatever its strides. */
INLINE void move_lane(bool packing, const group *g, int lane, int64_t first, int64_t end) {
    const route *way = g->way;
    scalar *data = g->data + (lane < g->count ? lane : 0) * way->strides.matrix;
    const uint16_t *place = way->place + first * way->length * PARTS;
    for (int64_t j = first; j < end; j++) {
        ROLLED for (int64_t i = 0; i < way->length; i++, place += PARTS) {
            scalar *entry = data + (j * way->line_stride + i * way->step);
            real *parts = (real *)placed(g->packed, *place) + lane;
            if (packing) {
                parts[IM * WIDTH] = imaginary_part(*entry);
                parts[0] = real_part(*entry);
            } else {
                *entry = make_scalar(parts[0], parts[IM * WIDTH]);
            }
        }
    }
}

INLINE void move_lines(bool packing, const group *g, int64_t first, int64_t end, lane_set skipped) {
    const bool has_neighbours = g->way->strides.matrix == 1;
    if (!skipped && has_neighbours && g->count == WIDTH) {
        move_neighbours(packing, true, g, first, end);
    } else if (!skipped && has_neighbours) {
        move_neighbours(packing, false, g, first, end);
    } else if (!skipped && g->way->step == 1) {
        move_pieces(packing, g, first, end);
    } else {
        const int64_t lane_count = packing ? WIDTH : g->count;
        ROLLED for (int lane = 0; lane < lane_count; lane++) {
            if (!(skipped >> lane & 1))
                move_lane(packing, g, lane, first, end);
        }
    }
}

void KERNEL(pack_lines)(const group *g, int64_t first, int64_t end) {
    move_lines(true, g, first, end, 0);
}

void KERNEL(unpack)(const group *g, lane_set declined) {
    move_lines(false, g, 0, g->way->lines, declined);
}
