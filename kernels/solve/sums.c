#include "kernels/solve/kernels.h"
#include "kernels/vector.h"

/* `kind` is a constant wherever these are inlined. */
#define WITH_KIND(kind, step, ...)                                                                 \
    ((kind) == SUM_PLAIN   ? step(SUM_PLAIN, __VA_ARGS__)                                          \
     : (kind) == SUM_EXACT ? step(SUM_EXACT, __VA_ARGS__)                                          \
                           : step(SUM_SIZES, __VA_ARGS__))

typedef struct {
    vec head, tail;
} sum;

typedef struct {
    broadcast head, tail;
} multiplier;

INLINE vec upper_half(vec x) {
    return (vec)((bit_vec)x & ~(real_bits)((1 << (IS_DOUBLE ? 27 : 12)) - 1));
}

/* c - a x with one rounding, where c nearly cancels `product`, which is a x rounded. */
INLINE vec subtract_exactly(vec c, vec a, vec x, vec product) {
    if (HAS_FMA)
        return subtract_product(c, a, x);
    const vec a1 = upper_half(a), a2 = a - a1, x1 = upper_half(x), x2 = x - x1;
    return (c - product) - (a1 * x1 - product + a1 * x2 + a2 * x1 + a2 * x2);
}

/* The head takes what it can hold of the product, and the tail what both roundings lost. */
INLINE void subtract_twice_precise(sum *y, vec a, vec x, vec x_tail) {
    const vec product = a * x, after = y->head - product, taken = y->head - after;
    const vec of_product = subtract_product(subtract_exactly(taken, a, x, product), a, x_tail);
    y->tail += (y->head - (after + taken)) + of_product;
    y->head = after;
}

INLINE bit_vec real_parts(void) {
    bit_vec is_real = {0};
    UNROLLED for (int i = 0; i < REALS; i += 2) {
        is_real[i] = -1;
    }
    return is_real;
}

/* In the real part of a complex lane. A power of two keeps the squares in range. */
INLINE vec modulus_of(vec a) {
    a = absolute(a);
    if (!IS_COMPLEX)
        return a;
    const vec larger = larger_bits(larger_bits(a, swap_parts(a)), splat(REAL_MIN));
    const bit_vec unit = (bit_vec)larger & (bit_vec)splat(INFINITY);
    const vec scaled = a * (vec)((bit_vec)splat(2) - unit + (bit_vec)splat(1));
    const vec squares = scaled * scaled;
    const vec modulus = square_root(squares + swap_parts(squares)) * splat((real)0.5) * (vec)unit;
    return select_bits(real_parts(), modulus, splat(0));
}

INLINE void add_term(sum_kind kind, sum *y, vec a, const multiplier *x) {
    if (kind == SUM_PLAIN) {
        y->head = subtract_multiple(y->head, a, x->head);
    } else if (kind == SUM_SIZES) {
        y->head = add_product(y->head, modulus_of(a), x->head.re);
    } else {
        subtract_twice_precise(y, a, x->head.re, x->tail.re);
        if (IS_COMPLEX)
            subtract_twice_precise(y, times_i(a), x->head.im, x->tail.im);
    }
}

INLINE sum load_sum(sum_kind kind, const sum_vectors *v, int64_t i, int64_t count) {
    return (sum){load_up_to(v->y + i, count),
                 kind == SUM_EXACT ? load_up_to(v->y_tail + i, count) : splat(0)};
}

INLINE void store_sum(sum_kind kind, const sum_vectors *v, int64_t i, int64_t count, sum y) {
    store_up_to(v->y + i, count, y.head);
    if (kind == SUM_EXACT)
        store_up_to(v->y_tail + i, count, y.tail);
}

/* ---- Column-major: a few columns at a time, down all the rows -------------------------------- */

enum { MOST_COLUMNS = 8 };

INLINE void add_to_rows(sum_kind kind, int width, const scalar *a, int64_t stride,
                        const multiplier *x, const sum_vectors *v, int64_t i, int64_t count) {
    sum y = load_sum(kind, v, i, count);
    UNROLLED for (int k = 0; k < MOST_COLUMNS; k++) {
        if (k < width)
            add_term(kind, &y, load_up_to(a + i + k * stride, count), &x[k]);
    }
    store_sum(kind, v, i, count, y);
}

INLINE void add_some_columns(sum_kind kind, int width, matrix a, int64_t j, sum_vectors v) {
    multiplier x[MOST_COLUMNS];
    UNROLLED for (int k = 0; k < MOST_COLUMNS; k++) {
        if (k < width) {
            x[k].head = broadcast_from(v.x + j + k);
            x[k].tail = kind == SUM_EXACT ? broadcast_from(v.x_tail + j + k) : x[k].head;
        }
    }
    const scalar *columns = a.data + j * a.stride;
    int64_t i = 0;
    ROLLED for (; i + LANES <= a.rows; i += LANES) {
        add_to_rows(kind, width, columns, a.stride, x, &v, i, LANES);
    }
    if (i < a.rows)
        add_to_rows(kind, width, columns, a.stride, x, &v, i, a.rows - i);
}

INLINE void add_columns(sum_kind kind, const matrix *a, const sum_vectors *v) {
    const int width = (kind == SUM_EXACT ? MOST_COLUMNS / 2 : MOST_COLUMNS) / PARTS;
    int64_t j = 0;
    for (; j + width <= a->cols; j += width)
        add_some_columns(kind, width, *a, j, *v);
    for (; j < a->cols; j++)
        add_some_columns(kind, 1, *a, j, *v);
}

/* ---- Row-major: a few rows at a time, each summed lane by lane ------------------------------- */

enum { MOST_ROWS = 8 };

/* A different scalar in each lane. */
INLINE broadcast load_parts(const scalar *from, int64_t count) {
    const vec x = load_up_to(from, count);
    if (!IS_COMPLEX)
        return (broadcast){x, x};
    const bit_vec is_real = real_parts();
    const vec swapped = swap_parts(x);
    return (broadcast){select_bits(is_real, x, swapped), select_bits(is_real, swapped, x)};
}

INLINE multiplier load_multiplier(sum_kind kind, const sum_vectors *v, int64_t k, int64_t count) {
    const broadcast head = load_parts(v->x + k, count);
    return (multiplier){head, kind == SUM_EXACT ? load_parts(v->x_tail + k, count) : head};
}

INLINE sum add_sums(sum_kind kind, sum a, sum b) {
    const vec head = a.head + b.head, taken = head - a.head;
    const vec lost = (a.head - (head - taken)) + (b.head - taken);
    return (sum){head, kind == SUM_EXACT ? a.tail + b.tail + lost : a.tail};
}

INLINE void fold_into(sum_kind kind, sum y, const sum_vectors *v, int64_t i) {
    UNROLLED for (int level = 3; level >= IS_COMPLEX; level--) {
        if (1 << level < REALS) {
            const sum other = {exchange_reals(y.head, 1 << level),
                               exchange_reals(y.tail, 1 << level)};
            y = add_sums(kind, y, other);
        }
    }
    sum whole = {splat(real_part(v->y[i])), splat(0)};
    whole.head[1] = imaginary_part(v->y[i]);
    y = add_sums(kind, whole, y);
    v->y[i] = make_scalar(y.head[0], y.head[1]);
    if (kind == SUM_EXACT)
        v->y_tail[i] += make_scalar(y.tail[0], y.tail[1]);
}

INLINE void add_to_lanes(sum_kind kind, int height, const scalar *rows, int64_t stride, sum *y,
                         const sum_vectors *v, int64_t k, int64_t count) {
    const multiplier x = load_multiplier(kind, v, k, count);
    UNROLLED for (int r = 0; r < MOST_ROWS; r++) {
        if (r < height)
            add_term(kind, &y[r], load_up_to(rows + k + r * stride, count), &x);
    }
}

INLINE void add_some_rows(sum_kind kind, int height, matrix a, int64_t i, sum_vectors v) {
    sum y[MOST_ROWS] = {0};
    const scalar *rows = a.data + i * a.stride;
    int64_t k = 0;
    ROLLED for (; k + LANES <= a.cols; k += LANES) {
        add_to_lanes(kind, height, rows, a.stride, y, &v, k, LANES);
    }
    if (k < a.cols)
        add_to_lanes(kind, height, rows, a.stride, y, &v, k, a.cols - k);
    UNROLLED for (int r = 0; r < MOST_ROWS; r++) {
        if (r < height)
            fold_into(kind, y[r], &v, i + r);
    }
}

INLINE void add_rows(sum_kind kind, const matrix *a, const sum_vectors *v) {
    const int height = (kind == SUM_EXACT ? MOST_ROWS / 2 : MOST_ROWS) / PARTS;
    int64_t i = 0;
    for (; i + height <= a->rows; i += height)
        add_some_rows(kind, height, *a, i, *v);
    for (; i < a->rows; i++)
        add_some_rows(kind, 1, *a, i, *v);
}

static void add_block(sum_kind kind, const matrix *a, const sum_vectors *v) {
    if (a->row_major)
        WITH_KIND(kind, add_rows, a, v);
    else
        WITH_KIND(kind, add_columns, a, v);
}

INLINE void add_entries(sum_kind kind, const scalar *entries, int64_t count, sum_vectors v) {
    for (int64_t i = 0; i < count; i += LANES) {
        const multiplier x = load_multiplier(kind, &v, i, count - i);
        sum y = load_sum(kind, &v, i, count - i);
        add_term(kind, &y, load_up_to(entries + i, count - i), &x);
        store_sum(kind, &v, i, count - i, y);
    }
}

static void add_diagonal(sum_kind kind, const scalar *entries, int64_t count,
                         const sum_vectors *v) {
    WITH_KIND(kind, add_entries, entries, count, *v);
}

const sum_kernel_table KERNEL(sum_kernels) = {add_block, add_diagonal};
