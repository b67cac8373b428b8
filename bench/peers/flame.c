#include <FLAME.h>

#include "peers.h"

/* Checking arguments is optional in libflame, and costs time on small matrices. */
__attribute__((constructor)) static void start_flame(void) {
    FLA_Init();
    FLA_Check_error_level_set(FLA_NO_ERROR_CHECKING);
}

/* libflame does not report its version. */
const char *peer_version(void) {
    return "libflame";
}

void flame_nopiv(const int *m, const int *n, double *a, const int *lda, int *info) {
    FLA_Obj matrix;
    FLA_Obj_create_without_buffer(FLA_DOUBLE, *m, *n, &matrix);
    FLA_Obj_attach_buffer(a, 1, *lda, &matrix);
    const FLA_Error zero_pivot = FLA_LU_nopiv(matrix);
    *info = zero_pivot == FLA_SUCCESS ? 0 : zero_pivot + 1;
    FLA_Obj_free_without_buffer(&matrix);
}
