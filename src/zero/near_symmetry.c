#include "zero/near_symmetry.h"

#include "base/random.h"

real TYPED(symmetry_probe)(matrix columns, int64_t index) {
    uint64_t counter = (uint64_t)index;
    const double weight = 0.5 + (double)(next_random_bits(&counter) >> 40) / (1 << 25);
    return line_largest(columns, index) == 0
               ? 0
               : (real)((index % 2 ? weight : -weight) * line_scale(columns, index));
}

bool TYPED(products_agree)(matrix rows, const scalar *product, const scalar *transposed_product) {
    /* Each scaled term of the sums is at most 1. */
    const double allowed = 16 * UNIT_ROUNDOFF * (double)rows.rows;
    for (int64_t i = 0; i < rows.rows; i++) {
        const double miss = largest_part(product[i] - conjugate(transposed_product[i]));
        if (!(miss * line_scale(rows, i) <= allowed))
            return false;
    }
    return true;
}
