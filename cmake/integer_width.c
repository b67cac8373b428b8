/* Prints the size of the BLAS's integers, on a little-endian machine. The count is negative, but
 * its low half is 1, so only a BLAS with 32-bit integers adds anything up. */
#include <stdint.h>
#include <stdio.h>

double dasum_(const int64_t *n, const double *x, const int64_t *incx);

int main(void) {
    const int64_t count = 1 - ((int64_t)1 << 32), step = 1;
    const double x = 1;
    return printf("size=%d", dasum_(&count, &x, &step) == 0 ? 8 : 4) < 0;
}
