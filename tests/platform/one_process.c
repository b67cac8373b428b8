/* Factors a matrix on the grid of mock_blacs.c. */
#include <mpi.h>
#include <ordlu_mpi.h>
#include <stddef.h>

void Cblacs_gridinit(int *context);

int main(void) {
    int context = 0, info = 0, ipiv[4];
    MPI_Init(NULL, NULL);
    Cblacs_gridinit(&context);
    const int one = 1, two = 2, descriptor[] = {1, context, 2, 2, 2, 2, 0, 0, 2};
    double a[] = {1, 4, 2, 10};
    ordlu_pdgetrf_(&two, &two, a, &one, &one, descriptor, ipiv, &info);
    MPI_Finalize();
    return info != 0 || a[3] != 2;
}
