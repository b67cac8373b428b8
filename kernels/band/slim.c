/* Elimination of a band with one or two diagonals on each side. All that a step changes stays in
 * registers, so the next pivot waits only for a division and a multiplication, and the noise
 * estimate runs in the shadow of that. */
#include <string.h>

#include "kernels/band/routines.h"
#include "kernels/band/scalar.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name that it declares
#define EACH_UP_TO(k, last) UNROLLED for (int k = 0; k <= SLIM_WIDTH; k++) if (k <= (last))

/* Where probes.c takes the draws of each further probe, and those of the columns. */
enum { PROBE_DRAWS = 113, COLUMN_DRAWS = DRAW_PERIOD / 2 };

/* Constants, once inlined. */
typedef struct {
    int below, above;
    bool watched, hermitian;
} slim_kind;

/* Entry d of each lies d places from the pivot. */
typedef struct {
    scalar l[SLIM_WIDTH + 1], u[SLIM_WIDTH + 1];
} slim_term;

/* Of a row and of a column. */
typedef real pair __attribute__((vector_size(2 * sizeof(real))));
typedef real probe_set __attribute__((vector_size(NOISE_PROBES * sizeof(real))));

/* Line d lies d places from the pivot. The arithmetic is that of probes.c, for real numbers. */
typedef struct {
    pair size[SLIM_WIDTH];
    probe_set probes[2][SLIM_WIDTH];
    const scalar *scales[2];
    const real *draws, *last_draws;
    real noisiest, most_noise, largest_term, largest_square;
} running_noise;

INLINE real larger(real a, real b) {
    return a > b ? a : b;
}

INLINE pair larger_pair(pair a, pair b) {
    return (pair){larger(a[0], b[0]), larger(a[1], b[1])};
}

INLINE pair errors_at_pivot(const running_noise *noise) {
    _Static_assert(NOISE_PROBES == 4, "the sums and the draws are written out");
    const probe_set row = noise->probes[0][0] * noise->probes[0][0];
    const probe_set column = noise->probes[1][0] * noise->probes[1][0];
    const probe_set halves = (probe_set){row[0], column[0], row[2], column[2]} +
                             (probe_set){row[1], column[1], row[3], column[3]};
    const pair energy = (pair){halves[0], halves[1]} + (pair){halves[2], halves[3]};
    return noise->size[0] + energy * ((real)1 / NOISE_PROBES);
}

/* Each line moves one place towards the pivot as it takes the term's noise. */
INLINE void spread_term(slim_kind kind, running_noise *noise, const pair *x, real scaled_pivot) {
    const pair variance = noise->size[0] + scaled_pivot;
    const pair rounding = {REAL_MATH(sqrt)(variance[0]), REAL_MATH(sqrt)(variance[1])};
    EACH_UP_TO(d, SLIM_WIDTH - 1) {
        const pair before =
            d + 1 < max64(kind.below, kind.above) ? noise->size[d + 1] : (pair){1, 1};
        noise->size[d] = before + x[d + 1] * x[d + 1] * scaled_pivot;
    }
    EACH_UP_TO(side, 1) {
        const int width = side == 0 ? kind.below : kind.above;
        const real *draw = noise->draws + (ptrdiff_t)side * COLUMN_DRAWS;
        const probe_set draws = {draw[0], draw[PROBE_DRAWS], draw[(ptrdiff_t)2 * PROBE_DRAWS],
                                 draw[(ptrdiff_t)3 * PROBE_DRAWS]};
        probe_set *probes = noise->probes[side];
        const probe_set of_term = probes[0] + draws * rounding[side];
        EACH_UP_TO(d, width - 1) {
            probes[d] = (d + 1 < width ? probes[d + 1] : (probe_set){0}) - of_term * x[d + 1][side];
        }
    }
    noise->draws += noise->draws == noise->last_draws ? 1 - DRAW_PERIOD : 1;
}

/* Takes term number k into the estimate, unless its pivot is weak or the term overflows. */
INLINE bool watch_term(slim_kind kind, running_noise *noise, const slim_term *term, int64_t k) {
    const scalar *row_scales = noise->scales[0] + k, *column_scales = noise->scales[1] + k;
    const real pivot = real_part(term->u[0]);
    const pair units = {real_part(row_scales[0]), pivot * real_part(column_scales[0])};
    const pair weights = 1 / units;
    const real scaled_pivot = REAL_MATH(fabs)(units[0] * units[1]);
    const real square = scaled_pivot * scaled_pivot;

    pair x[SLIM_WIDTH + 1] = {0}, largest = {1, REAL_MATH(fabs)(pivot)}, multiplier = {1, 1};
    EACH_UP_TO(d, max64(kind.below, kind.above)) {
        if (d == 0)
            continue;
        const pair entries = {real_part(term->l[d]), real_part(term->u[d])};
        const pair scales = {d <= kind.below ? real_part(row_scales[d]) : 0,
                             d <= kind.above ? real_part(column_scales[d]) : 0};
        x[d] = entries * scales * weights;
        largest = larger_pair(larger_pair(entries, -entries), largest);
        multiplier = larger_pair(x[d] * x[d], multiplier);
    }
    const real size = largest[0] * largest[1], scaled_size = multiplier[0] * multiplier[1] * square;
    const pair errors = errors_at_pivot(noise);
    const real error = errors[0] * errors[1];
    if (!(error <= noise->noisiest * square && size <= noise->largest_term &&
          scaled_size <= noise->largest_square)) {
        if (!(error < noise->most_noise * square && size <= REAL_MAX && scaled_size <= REAL_MAX))
            return false;
        noise->noisiest = larger(error / square, noise->noisiest);
        noise->largest_term = larger(size, noise->largest_term);
        noise->largest_square = larger(scaled_size, noise->largest_square);
    }
    spread_term(kind, noise, x, scaled_pivot);
    return true;
}

INLINE int64_t eliminate_slim(slim_kind kind, band a, int64_t steps, running_noise *noise) {
    scalar block[SLIM_WIDTH + 1][SLIM_WIDTH + 1];
    EACH_UP_TO(i, kind.below - 1) {
        EACH_UP_TO(j, kind.above - 1) {
            block[i][j] = *band_at(a, i, j);
        }
    }
    int64_t k = 0;
    for (; k < steps && is_ordinary(block[0][0]); k++, a.data += a.down + a.right) {
        EACH_UP_TO(i, kind.below) {
            EACH_UP_TO(j, kind.above) {
                if (i == kind.below || j == kind.above)
                    block[i][j] = *band_at(a, i, j);
            }
        }
        const divisor pivot = divisor_of(block[0][0]);
        slim_term term = {0};
        EACH_UP_TO(i, kind.below) {
            term.l[i] = i > 0 ? quotient_of(block[i][0], &pivot) : 1;
        }
        EACH_UP_TO(j, kind.above) {
            term.u[j] = kind.hermitian ? block[j][0] : block[0][j];
        }
        if (kind.watched && !watch_term(kind, noise, &term, k))
            break;
        EACH_UP_TO(i, kind.below) {
            EACH_UP_TO(j, kind.above) {
                if (i > 0 && j > 0)
                    block[i - 1][j - 1] = less_product(block[i][j], term.l[i], term.u[j]);
                else
                    *band_at(a, i, j) = i > 0 ? term.l[i] : term.u[j];
            }
        }
    }
    EACH_UP_TO(i, kind.below - 1) {
        EACH_UP_TO(j, kind.above - 1) {
            *band_at(a, i, j) = block[i][j];
        }
    }
    return k;
}

INLINE int64_t eliminate_any_slim(bool watched, bool hermitian, band a, int64_t steps,
                                  running_noise *noise) {
    _Static_assert(SLIM_WIDTH == 2, "each shape is listed");
    steps = min64(steps, min64(a.rows - a.below, a.cols - a.above));
    if (a.below == 1 && a.above == 1)
        return eliminate_slim((slim_kind){1, 1, watched, hermitian}, a, steps, noise);
    if (hermitian || a.below == a.above)
        return eliminate_slim((slim_kind){2, 2, watched, hermitian}, a, steps, noise);
    return a.below == 1 ? eliminate_slim((slim_kind){1, 2, watched, false}, a, steps, noise)
                        : eliminate_slim((slim_kind){2, 1, watched, false}, a, steps, noise);
}

int64_t KERNEL(factor_slim_band)(band a, int64_t steps) {
    return eliminate_any_slim(false, false, a, steps, NULL);
}

#if !IS_COMPLEX
int64_t KERNEL(watch_slim_band)(band a, int64_t steps, slim_watch *watch) {
    /* With two periods, all the draws of a term lie at fixed distances from its first. */
    real draws[2 * DRAW_PERIOD];
    memcpy(draws, TYPED(draws), sizeof draws / 2);
    memcpy(draws + DRAW_PERIOD, TYPED(draws), sizeof draws / 2);
    running_noise noise = {.scales = {watch->scales[0], watch->scales[1]},
                           .draws = draws + watch->run.first_term % DRAW_PERIOD,
                           .last_draws = draws + DRAW_PERIOD - 1,
                           .most_noise = 1 / watch->run.least};
    EACH_UP_TO(d, SLIM_WIDTH - 1) {
        noise.size[d] = (pair){watch->lines[0][LINE_SIZE][d], watch->lines[1][LINE_SIZE][d]};
        EACH_UP_TO(side, 1) {
            UNROLLED for (int p = 0; p < NOISE_PROBES; p++) {
                noise.probes[side][d][p] = watch->lines[side][LINE_PROBE + p][d];
            }
        }
    }
    const int64_t done = watch->run.hermitian ? eliminate_any_slim(true, true, a, steps, &noise)
                                              : eliminate_any_slim(true, false, a, steps, &noise);
    EACH_UP_TO(d, SLIM_WIDTH - 1) {
        EACH_UP_TO(side, 1) {
            watch->lines[side][LINE_SIZE][d] = noise.size[d][side];
            UNROLLED for (int p = 0; p < NOISE_PROBES; p++) {
                watch->lines[side][LINE_PROBE + p][d] = noise.probes[side][d][p];
            }
        }
    }
    watch->run.weakest = 1 / noise.noisiest;
    watch->largest_term = noise.largest_term;
    watch->largest_scaled = REAL_MATH(sqrt)(noise.largest_square);
    return done;
}
#endif
