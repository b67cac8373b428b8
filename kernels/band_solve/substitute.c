/* Substitution is bound by the wait for the latest unknowns, so those stay in registers. The other
 * terms go to vectors, along whichever of the columns, rows and diagonals lie together in memory.
 */
#include "kernels/band/scalar.h"
#include "kernels/band_solve/kernels.h"
#include "kernels/band_solve/quotient.h"

enum {
    RECENT = 4,                              /* unknowns that stay in registers */
    LEAST_VECTOR_WIDTH = RECENT + 2 * LANES, /* narrower triangles gain nothing from vectors */
    COLUMNS_AHEAD = 16,                      /* of the prefetch */
    /* Several right-hand sides take a few rows in turn, so that their waits overlap and the band is
     * read from memory once. */
    SIDES_AT_ONCE = 8,
    ROWS_IN_TURN = 16,
    VECTORS_ACROSS = 4
};

/* A lower triangle with `width` diagonals below the main one, and one right-hand side. An upper
 * triangle is read from its end, with negative steps. */
typedef struct {
    const scalar *data;
    int64_t down, right, order, width;
    bool has_unit_diagonal;
    scalar *x;
    int64_t step;
} triangle;

INLINE const scalar *entry(const triangle *t, int64_t i, int64_t j) {
    return t->data + (i * t->down + j * t->right);
}

INLINE scalar *unknown(const triangle *t, int64_t i) {
    return t->x + i * t->step;
}

/* Of `count` adjacent unknowns from i on, the one that comes first in memory. */
INLINE int64_t lowest(const triangle *t, int64_t i, int64_t count) {
    return t->step < 0 ? i + count - 1 : i;
}

/* sum - a x, lane by lane */
INLINE vec minus_products(vec sum, vec a, vec x) {
    if (!IS_COMPLEX)
        return subtract_product(sum, a, x);
    const bit_vec is_real_part = (bit_vec)times_i(splat(0)) != 0;
    const vec swapped = swap_parts(x);
    return subtract_multiple(
        sum, a,
        (broadcast){select_bits(is_real_part, x, swapped), select_bits(is_real_part, swapped, x)});
}

INLINE scalar sum_of_lanes(vec x) {
    UNROLLED for (int level = 3; level >= IS_COMPLEX; level--) {
        if (1 << level < REALS)
            x += exchange_reals(x, 1 << level);
    }
    return make_scalar(x[0], x[1]);
}

/* Unknown i, less the terms of its row from column `first` to `end`. */
INLINE scalar reduced(const triangle *t, int64_t i, int64_t first, int64_t end) {
    scalar sum = *unknown(t, i);
    if (t->right == t->step && (t->step == 1 || t->step == -1) && end - first >= 2 * LANES) {
        vec even = splat(0), odd = splat(0);
        const int64_t stride = t->step * LANES, j = lowest(t, first, LANES);
        const scalar *a = entry(t, i, j), *x = unknown(t, j);
        int64_t k = 0;
        ROLLED for (; first + 2 * LANES <= end; first += 2 * LANES, k += 2 * stride) {
            even = minus_products(even, load(a + k), load(x + k));
            odd = minus_products(odd, load(a + k + stride), load(x + k + stride));
        }
        if (first + LANES <= end) {
            even = minus_products(even, load(a + k), load(x + k));
            first += LANES;
        }
        sum += sum_of_lanes(even + odd);
    }
    ROLLED for (int64_t j = first; j < end; j++) {
        sum = less_product(sum, *entry(t, i, j), *unknown(t, j));
    }
    return sum;
}

/* The rows from `first` to `end`, each of which has at least `recent` terms, and more only where
 * `is_wider`. */
INLINE bool solve_rows_holding(triangle t, int64_t first, int64_t end, int recent, bool is_wider) {
    scalar before[RECENT + 1];
    UNROLLED for (int d = 1; d <= recent; d++) {
        before[d] = *unknown(&t, first - d);
    }
    ROLLED for (int64_t i = first; i < end; i++) {
        const scalar *diagonal = entry(&t, i, i);
        scalar x = is_wider ? reduced(&t, i, max64(i - t.width, 0), i - recent) : *unknown(&t, i);
        UNROLLED for (int d = recent; d >= 1; d--) {
            x = less_product(x, diagonal[-d * t.right], before[d]);
            if (d > 1)
                before[d] = before[d - 1];
        }
        if (!t.has_unit_diagonal) {
            if (!can_divide_by(*diagonal))
                return false;
            x = quotient(x, *diagonal);
        }
        *unknown(&t, i) = before[1] = x;
    }
    return true;
}

/* Serves any steps. */
static __attribute__((noinline)) bool solve_rows(const triangle *t, int64_t first, int64_t end) {
    const int64_t full = t->width == 0 ? end : min64(min64(t->width, RECENT), end);
    if (first < full && !solve_rows_holding(*t, first, full, 0, true))
        return false;
    first = max64(first, full);
    if (first == end)
        return true;
    switch (t->width) {
    case 1:
        return solve_rows_holding(*t, first, end, 1, false);
    case 2:
        return solve_rows_holding(*t, first, end, 2, false);
    case 3:
        return solve_rows_holding(*t, first, end, 3, false);
    default:
        return solve_rows_holding(*t, first, end, RECENT, true);
    }
}

/* The diagonals from number LANES on reach only unknowns before a vector of rows. */
static bool solve_by_diagonals(const triangle *given, int64_t first, int64_t end) {
    const triangle t = *given;
    triangle near = t;
    near.width = LANES - 1;
    const int64_t full = max64(first, min64(t.width, end));
    if (!solve_rows(given, first, full))
        return false;
    for (first = full; first + LANES <= end; first += LANES) {
        const int64_t i = lowest(&t, first, LANES);
        vec even = load(unknown(&t, i)), odd = splat(0);
        int64_t j = i - t.width;
        ROLLED for (; j < i - LANES; j += 2) {
            even = minus_products(even, load(entry(&t, i, j)), load(unknown(&t, j)));
            odd = minus_products(odd, load(entry(&t, i, j + 1)), load(unknown(&t, j + 1)));
        }
        if (j == i - LANES)
            even = minus_products(even, load(entry(&t, i, j)), load(unknown(&t, j)));
        store(unknown(&t, i), even + odd);
        if (!solve_rows(&near, first, first + LANES))
            return false;
    }
    return solve_rows(given, first, end);
}

/* Subtracts RECENT columns from j on, times x, from the rows below them. */
INLINE void subtract_columns(const triangle *t, int64_t j, const scalar x[RECENT]) {
    const int64_t shared_end = min64(j + t->width + 1, t->order);
    const uintptr_t ahead = (uintptr_t)(COLUMNS_AHEAD * (t->down + t->right)) * sizeof(scalar);
    broadcast spread[RECENT];
    UNROLLED for (int k = 0; k < RECENT; k++) {
        spread[k] = (broadcast){splat(real_part(x[k])), splat(imaginary_part(x[k]))};
    }
    int64_t i = j + RECENT;
    ROLLED for (; i + LANES <= shared_end; i += LANES) {
        const int64_t offset = lowest(t, i, LANES) * t->step;
        vec sum = load(t->x + offset);
        UNROLLED for (int k = 0; k < RECENT; k++) {
            const scalar *a = t->data + ((j + k) * t->right + offset);
            __builtin_prefetch((const void *)((uintptr_t)a + ahead));
            sum = subtract_multiple(sum, load(a), spread[k]);
        }
        store(t->x + offset, sum);
    }
    ROLLED for (; i < shared_end; i++) {
        scalar sum = *unknown(t, i);
        UNROLLED for (int k = 0; k < RECENT; k++) {
            sum = less_product(sum, *entry(t, i, j + k), x[k]);
        }
        *unknown(t, i) = sum;
    }
    /* Each column ends a row below the one before. */
    UNROLLED for (int shortest = 1; shortest < RECENT; shortest++, i++) {
        if (i >= t->order)
            break;
        scalar sum = *unknown(t, i);
        UNROLLED for (int k = shortest; k < RECENT; k++) {
            sum = less_product(sum, *entry(t, i, j + k), x[k]);
        }
        *unknown(t, i) = sum;
    }
}

/* Right-looking. `first` is a multiple of RECENT, and so is `end` unless it is the order. */
static bool solve_by_columns(const triangle *given, int64_t first, int64_t end) {
    triangle t = *given;
    for (; first + RECENT <= end; first += RECENT) {
        scalar x[RECENT];
        UNROLLED for (int i = 0; i < RECENT; i++) {
            x[i] = *unknown(&t, first + i);
            UNROLLED for (int k = 0; k < i; k++) {
                x[i] = less_product(x[i], *entry(&t, first + i, first + k), x[k]);
            }
            if (!t.has_unit_diagonal) {
                const scalar pivot = *entry(&t, first + i, first + i);
                if (!can_divide_by(pivot))
                    return false;
                x[i] = quotient(x[i], pivot);
            }
            *unknown(&t, first + i) = x[i];
        }
        subtract_columns(&t, first, x);
    }
    if (first == end)
        return true;
    triangle corner = *given;
    corner.data = entry(&t, first, first);
    corner.x = unknown(&t, first);
    return solve_rows(&corner, 0, end - first);
}

INLINE void solve_row_across(const triangle *t, int64_t i, int64_t side, int vectors) {
    vec sums[VECTORS_ACROSS];
    UNROLLED for (int v = 0; v < vectors; v++) {
        sums[v] = load(unknown(t, i) + side + v * LANES);
    }
    ROLLED for (int64_t j = max64(i - t->width, 0); j < i; j++) {
        const broadcast a = broadcast_from(entry(t, i, j));
        UNROLLED for (int v = 0; v < vectors; v++) {
            sums[v] = subtract_multiple(sums[v], load(unknown(t, j) + side + v * LANES), a);
        }
    }
    const scalar pivot = *entry(t, i, i);
    UNROLLED for (int v = 0; v < vectors; v++) {
        store(unknown(t, i) + side + v * LANES,
              t->has_unit_diagonal ? sums[v] : quotients(sums[v], pivot));
    }
}

/* Whole vectors of right-hand sides that lie side by side in memory. */
static bool solve_across(triangle t, int64_t sides) {
    for (int64_t i = 0; i < t.order; i++) {
        if (!t.has_unit_diagonal && !can_divide_by(*entry(&t, i, i)))
            return false;
        int64_t side = 0;
        for (; side + VECTORS_ACROSS * LANES <= sides; side += VECTORS_ACROSS * LANES)
            solve_row_across(&t, i, side, VECTORS_ACROSS);
        for (; side < sides; side += LANES)
            solve_row_across(&t, i, side, 1);
    }
    return true;
}

typedef bool (*row_solver)(const triangle *t, int64_t first, int64_t end);

static row_solver choose_solver(const triangle *t) {
    if (t->width < LEAST_VECTOR_WIDTH || (t->step != 1 && t->step != -1))
        return solve_rows;
    return t->down == t->step              ? solve_by_columns
           : t->down + t->right == t->step ? solve_by_diagonals
                                           : solve_rows;
}

static bool substitute(band a, bool is_upper, bool has_unit_diagonal, matrix b) {
    const int64_t start = is_upper ? a.rows - 1 : 0, sign = is_upper ? -1 : 1;
    triangle t = {.data = band_at(a, start, start),
                  .down = sign * a.down,
                  .right = sign * a.right,
                  .order = a.rows,
                  .width = is_upper ? a.above : a.below,
                  .has_unit_diagonal = has_unit_diagonal,
                  .x = at(b, start, 0),
                  .step = sign * (b.row_major ? b.stride : 1)};
    const int64_t across = b.row_major && b.cols > 1 ? b.cols / LANES * LANES : 0;
    if (across > 0 && !solve_across(t, across))
        return false;
    const row_solver solve = choose_solver(&t);
    for (int64_t first_side = across; first_side < b.cols; first_side += SIDES_AT_ONCE) {
        const int64_t sides = min64(SIDES_AT_ONCE, b.cols - first_side);
        const int64_t rows = sides > 1 ? ROWS_IN_TURN : t.order;
        for (int64_t first = 0; first < t.order; first += rows) {
            for (int64_t side = first_side; side < first_side + sides; side++) {
                t.x = at(b, start, side);
                if (!solve(&t, first, min64(first + rows, t.order)))
                    return false;
            }
        }
    }
    return true;
}

const band_solve_table KERNEL(band_solve_kernels) = {.substitute = substitute};
