/* In a file of its own, so that libordlu_mpi can link error.c and still report through libordlu. */
#include "ordlu.h"

const ordlu_error *ordlu_last_error(void) {
    static _Thread_local ordlu_error last_error = {ORDLU_OK, "no error", -1, -1};
    return &last_error;
}
