#include "entry/closing.h"

#include "base/error.h"

ordlu_status TYPED(close_call)(ordlu_status status, bool cancelled, matrix overwritten,
                               ordlu_factors *factors, ordlu_factors **result) {
    if (cancelled)
        status = ordlu_fail_cancelled();
    if (status == ORDLU_OK && !ordlu_exists(factors, factors->form))
        status = ORDLU_NO_LU;
    if (status == ORDLU_NO_LU || status == ORDLU_ERROR_OVERFLOW || status == ORDLU_ERROR_CANCELLED)
        TYPED(fill)(overwritten, make_scalar(NAN, NAN));
    if (status < 0)
        ordlu_free(factors);
    else
        *result = factors;
    return status;
}
