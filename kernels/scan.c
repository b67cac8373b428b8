/* Single passes over a block: its largest entries, and its residues. */
#include "kernels/routines.h"
#include "kernels/square.h"

INLINE vec weighted(const scalar *column, const scalar *weight, int64_t i, int64_t count) {
    const vec x = load_up_to(column + i, count);
    return absolute(weight ? x * load_up_to(weight + i, count) : x);
}

void KERNEL(largest_by_column)(matrix a, const scalar *weight, scalar *largest) {
    for (int64_t j = 0; j < a.cols; j++) {
        const scalar *column = a.data + j * a.stride;
        vec even = splat(largest_part(largest[j])), odd = even;
        int64_t i = 0;
        for (; i + 2 * (int64_t)LANES <= a.rows; i += 2 * (int64_t)LANES) {
            even = larger_bits(even, weighted(column, weight, i, LANES));
            odd = larger_bits(odd, weighted(column, weight, i + LANES, LANES));
        }
        for (; i < a.rows; i += LANES)
            even = larger_bits(even, weighted(column, weight, i, a.rows - i));
        largest[j] = largest_real(larger_bits(even, odd));
    }
}

enum { COLUMNS_AT_ONCE = 8 };

/* Of `count` rows from i on. Either result may be NULL, as a constant. */
INLINE void raise_rows(const matrix *a, int64_t i, int64_t count, int64_t cols, const vec *weights,
                       scalar *weighted_largest, scalar *largest) {
    vec plain = largest ? absolute(load_up_to(largest + i, count)) : splat(0);
    vec scaled = weighted_largest ? absolute(load_up_to(weighted_largest + i, count)) : splat(0);
    UNROLLED for (int j = 0; j < COLUMNS_AT_ONCE; j++) {
        if (j < cols) {
            const vec x = absolute(load_up_to(a->data + i + j * a->stride, count));
            plain = larger_bits(plain, x);
            scaled = weighted_largest ? larger_bits(scaled, x * weights[j]) : scaled;
        }
    }
    if (largest)
        store_up_to(largest + i, count, plain);
    if (weighted_largest)
        store_up_to(weighted_largest + i, count, scaled);
}

INLINE void raise_all_rows(matrix a, const scalar *weight, scalar *weighted_largest,
                           scalar *largest) {
    for (int64_t first = 0; first < a.cols; first += COLUMNS_AT_ONCE) {
        const matrix some = column_range(a, first, min64(first + COLUMNS_AT_ONCE, a.cols));
        vec weights[COLUMNS_AT_ONCE];
        UNROLLED for (int j = 0; j < COLUMNS_AT_ONCE; j++) {
            weights[j] =
                splat(weighted_largest && j < some.cols ? real_part(weight[first + j]) : 0);
        }
        int64_t i = 0;
        for (; some.cols == COLUMNS_AT_ONCE && i + LANES <= a.rows; i += LANES)
            raise_rows(&some, i, LANES, COLUMNS_AT_ONCE, weights, weighted_largest, largest);
        for (; i < a.rows; i += LANES)
            raise_rows(&some, i, a.rows - i, some.cols, weights, weighted_largest, largest);
    }
}

void KERNEL(largest_by_row)(matrix a, const scalar *weight, scalar *largest) {
    a.row_major = false;
    if (weight && largest)
        raise_all_rows(a, weight, largest, NULL);
    else if (largest)
        raise_all_rows(a, NULL, NULL, largest);
}

/* The largest entries of the columns at hand, a line to a lane. Unless NULL, `copy` gets them all.
 */
INLINE vec largest_of_columns(const matrix *a, int64_t cols, const matrix *copy) {
    vec most[LANES] = {0};
    int64_t i = 0;
    for (; i + LANES <= a->rows; i += LANES) {
        EACH_LANE(j) {
            if (j < cols) {
                const vec x = load(a->data + i + j * a->stride);
                most[j] = larger_bits(most[j], absolute(x));
                if (copy)
                    store(copy->data + i + j * copy->stride, x);
            }
        }
    }
    EACH_LANE(j) {
        if (j < cols && i < a->rows) {
            const vec x = load_up_to(a->data + i + j * a->stride, a->rows - i);
            most[j] = larger_bits(most[j], absolute(x));
            if (copy)
                store_up_to(copy->data + i + j * copy->stride, a->rows - i, x);
        }
    }
    transpose_square(most);
    EACH_LANE(j) {
        most[0] = larger_bits(most[0], most[j]);
    }
    return most[0];
}

void KERNEL(sweep)(matrix a, matrix lines, bool scales, matrix in_rows, matrix copy) {
    enum { STRIP = (int)LANES > (int)COLUMNS_AT_ONCE ? (int)LANES : (int)COLUMNS_AT_ONCE };
    a.row_major = false;
    scalar *weighted_largest = in_rows.data, *largest = in_rows.data + in_rows.stride;
    for (int64_t first = 0; first < a.cols && largest && weighted_largest; first += STRIP) {
        const int64_t end = min64(first + STRIP, a.cols);
        for (int64_t j = first; j < end; j += LANES) {
            const matrix some = column_range(a, j, end);
            const matrix to = copy.data ? column_range(copy, j, end) : copy;
            const vec most = some.cols < LANES
                                 ? largest_of_columns(&some, some.cols, copy.data ? &to : NULL)
                             : copy.data ? largest_of_columns(&some, LANES, &to)
                                         : largest_of_columns(&some, LANES, NULL);
            store_up_to(at(lines, j, LINE_LARGEST), some.cols, most);
        }
        if (scales)
            KERNEL(start_lines)(row_range(lines, first, end), at(lines, first, LINE_LARGEST));
        raise_all_rows(column_range(a, first, end), at(lines, first, LINE_SCALE), weighted_largest,
                       largest);
    }
}

int64_t KERNEL(first_above)(const scalar *entries, int64_t count, real level) {
    enum { VECTORS = 8, RUN = VECTORS * LANES };
    int64_t i = 0;
    for (; i + RUN <= count && largest_part(entries[i]) <= level; i += RUN) {
        vec most[2] = {0};
        UNROLLED for (int v = 0; v < VECTORS; v++) {
            most[v % 2] = larger_bits(most[v % 2], absolute(load(entries + i + v * LANES)));
        }
        if (!(largest_real(larger_bits(most[0], most[1])) <= level))
            break;
    }
    while (i + LANES <= count && largest_real(absolute(load(entries + i))) <= level)
        i += LANES;
    while (i < count && largest_part(entries[i]) <= level)
        i++;
    return i;
}

#ifdef ORDLU_SCALAR_D
void KERNEL(reduce)(matrix a, real modulus) {
    /* Adding and subtracting this rounds to an integer. */
    const vec shift = splat(0x1.8p52), reciprocal = splat(1 / modulus);
    for (int64_t j = 0; j < a.cols; j++) {
        scalar *column = a.data + j * a.stride;
        for (int64_t i = 0; i < a.rows; i += LANES) {
            const vec x = load_up_to(column + i, a.rows - i);
            const vec quotient = add_product(shift, x, reciprocal) - shift;
            store_up_to(column + i, a.rows - i, subtract_product(x, quotient, splat(modulus)));
        }
    }
}
#endif
