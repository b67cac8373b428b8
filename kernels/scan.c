/* Single passes over a block: its largest entries, and its residues. */
#include "kernels/routines.h"

/* A product that underflows still comes out above zero. */
INLINE vec scaled(vec x, vec weight) {
    return (vec)((bit_vec)(x * weight) | ((bit_vec)(x != splat(0)) & 1));
}

INLINE vec weighted(const scalar *column, const scalar *weight, int64_t i, int64_t count) {
    const vec x = load_up_to(column + i, count);
    return absolute(weight ? scaled(x, load_up_to(weight + i, count)) : x);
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

void KERNEL(largest_by_row)(matrix a, const scalar *weight, scalar *largest) {
    enum { COLUMNS_AT_ONCE = 8 };
    for (int64_t first = 0; first < a.cols; first += COLUMNS_AT_ONCE) {
        const int64_t end = min64(first + COLUMNS_AT_ONCE, a.cols);
        for (int64_t i = 0; i < a.rows; i += LANES) {
            vec most = absolute(load_up_to(largest + i, a.rows - i));
            for (int64_t j = first; j < end; j++) {
                const vec x = load_up_to(a.data + i + j * a.stride, a.rows - i);
                most = larger_bits(most,
                                   absolute(weight ? scaled(x, splat(real_part(weight[j]))) : x));
            }
            store_up_to(largest + i, a.rows - i, most);
        }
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
