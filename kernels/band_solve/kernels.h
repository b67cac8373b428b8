/* Substitution with the factors of a band, for one instruction set and scalar type. */
#ifndef ORDLU_BAND_SOLVE_KERNELS_H
#define ORDLU_BAND_SOLVE_KERNELS_H

#include "base/band.h"

/* Neither zero nor NaN. */
static inline bool can_divide_by(scalar pivot) {
    const real re = REAL_MATH(fabs)(real_part(pivot));
    return (IS_COMPLEX ? re + REAL_MATH(fabs)(imaginary_part(pivot)) : re) > 0;
}

typedef struct {
    /* B = inverse(T) B, where T is the lower or the upper triangle of the square band `a`. Neither
     * is empty. It stops, and returns false, at a diagonal entry that it cannot divide by. */
    bool (*substitute)(band a, bool is_upper, bool has_unit_diagonal, matrix b);
} band_solve_table;

extern const band_solve_table TYPED(band_solve_kernels_portable), TYPED(band_solve_kernels_avx2),
    TYPED(band_solve_kernels_avx512);

#endif
