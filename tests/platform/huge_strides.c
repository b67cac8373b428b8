/* Built with a 64-bit ordlu_int on a 32-bit BLAS, which cannot be told such leading dimensions. */
#include <sys/mman.h>

#include "platform/blas.h"
#include "platform/vendor.h"

int main(void) {
    const int64_t stride = ((int64_t)1 << 31) + 2;
    float *memory = mmap(NULL, (size_t)(stride + 8) * sizeof(float), PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        return 2;
    const matrix l = {memory, 2, 2, stride, false}, b = {memory + 2, 2, 2, stride, false};
    float c[4] = {1, 1, 1, 1};
    *at(l, 0, 0) = *at(l, 1, 1) = 1;
    *at(l, 1, 0) = 3;
    for (int k = 0; k < 4; k++)
        *at(b, k % 2, k / 2) = (float)(k + 1);
    ordlu_sblas_solve_lower(l, b);
    const bool is_solved = *at(b, 1, 0) == -1 && *at(b, 1, 1) == -5;
    ordlu_sblas_add_product(2, l, b, dense(c, 2, 2, false));
    const bool is_undone = c[0] == 3 && c[1] == 5 && c[2] == 7 && c[3] == 9;
    return !is_solved || !is_undone || ordlu_blas_has_wide_integers();
}
