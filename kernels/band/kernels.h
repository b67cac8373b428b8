/* The routines for band storage of one instruction set and scalar type. None touches a corner. */
#ifndef ORDLU_KERNELS_BAND_KERNELS_H
#define ORDLU_KERNELS_BAND_KERNELS_H

#include "base/band.h"
#include "kernels/kernels.h"

/* The most diagonals on each side of a slim band, and of a narrow one. */
enum { SLIM_WIDTH = 2, NARROW_WIDTH = 128 };

static inline bool is_slim(band a) {
    return min64(a.below, a.above) >= 1 && max64(a.below, a.above) <= SLIM_WIDTH;
}

/* Elimination enters a column a few entries at a time, which the processor cannot foresee. */
static inline void prefetch_band_columns(band a, int64_t first, int64_t count) {
    enum { LINE = 64 / sizeof(scalar), SHORTEST_COLUMN = 3 * LINE };
    const int64_t height = a.below + a.above + 1;
    if (height < SHORTEST_COLUMN || first + count > min64(a.rows - a.below, a.cols))
        return;
    for (int64_t j = first; j < first + count; j++) {
        const scalar *top = band_at(a, j - a.above, j);
        for (const scalar *entry = top; entry < top + height; entry += LINE)
            __builtin_prefetch(entry, 0, 2);
    }
}

/* What the kernels that carry the noise estimate share. Strengths are in the units of `carry`. */
typedef struct {
    bool hermitian; /* as in a diagonal_rule */
    int64_t first_term;
    real least;   /* that every pivot must exceed */
    real weakest; /* on return */
} run_watch;

/* In both, side 0 is the rows and side 1 the columns, from the first pivot on. */
typedef struct {
    run_watch run;
    noise_side sides[2];
} narrow_watch;

typedef struct {
    run_watch run;
    const scalar *scales[2];
    /* The lines that earlier terms reached; on return, the sizes and probes of the next ones. */
    scalar lines[2][NOISE_FIELDS][SLIM_WIDTH];
    real largest_term, largest_scaled; /* on return: the largest entry of any term l u' */
} slim_watch;

typedef struct {
    /* Copy between a column-major band, from (i, j) on, and a column-major block. Outside the band
     * the block is loaded with zeros, and is not stored. */
    void (*load_block)(const band *a, int64_t i, int64_t j, const matrix *to);
    void (*store_block)(const band *a, int64_t i, int64_t j, const matrix *from);

    /* For each row i from `first` to `end`, sets largest[i] to its largest_part; NaN is largest.
     * Unless `weight` is NULL, weighted[i] gets the same with column j scaled by weight[j], which
     * holds a real in both parts. A complex result may lie in either part. */
    void (*largest_in_rows)(band a, int64_t first, int64_t end, scalar *largest,
                            const scalar *weight, scalar *weighted);

    /* Each eliminates up to `steps` diagonal pivots, leaves the Schur complement, and returns how
     * many it did. This one, for a narrow column-major band, stops at the first pivot that is not
     * ordinary. Unless `watch` is NULL, it may stop anywhere, and does so before a weak pivot. */
    int64_t (*factor_narrow)(band a, int64_t steps, narrow_watch *watch);
    /* For a slim band in any layout. It also stops where the matrix cuts a term short. */
    int64_t (*factor_slim)(band a, int64_t steps);
    /* The same with the noise. It also stops at a weak pivot or an overflow. NULL if complex. */
    int64_t (*watch_slim)(band a, int64_t steps, slim_watch *watch);
} band_kernels;

extern const band_kernels TYPED(band_kernels_portable), TYPED(band_kernels_avx2),
    TYPED(band_kernels_avx512);

#endif
