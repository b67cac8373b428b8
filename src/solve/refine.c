/* ordlu_?refine */
#include "base/error.h"
#include "solve/checks.h"
#include "solve/judge.h"
#include "solve/system.h"

static ordlu_status refine_and_judge(linear_system *system, const original *given, matrix b,
                                     matrix x, findings *found) {
    judge j;
    ordlu_status status = TYPED(open_judge)(&j, given, &system->core, b.cols);
    if (status != ORDLU_OK)
        return status;
    /* A is only transposed, so the judge takes the conjugates in the system's place. */
    j.conjugated = system->conjugated;
    system->conjugated = false;
    status = TYPED(solve_and_measure)(&j, b, x, true, found);
    double doubt = 0, loss;
    if (status == ORDLU_OK && needs_sound_core(found))
        status = TYPED(measure_doubt)(&j, &doubt, &loss);
    TYPED(close_judge)(&j);
    if (status == ORDLU_ERROR_OVERFLOW)
        return ordlu_fail(status, "computing A x overflowed the scalar type");
    if (status != ORDLU_OK)
        return status;
    const bool rows_were_chosen = exchanges_rows(system->factors->form);
    return TYPED(verdict_on)(found, doubt, rows_were_chosen) == ORDLU_OK ? ORDLU_OK
                                                                         : ORDLU_INACCURATE;
}

ordlu_status TYPED(refine)(const ordlu_factors *factors, const scalar *lu, int64_t ldlu,
                           const scalar *a, int64_t lda, ordlu_transpose op, int64_t nrhs,
                           const scalar *b, int64_t ldb, scalar *x, int64_t ldx,
                           double *backward_error) {
    linear_system system;
    coefficients stored;
    original given;
    ordlu_status status = TYPED(describe_system)(factors, lu, ldlu, op, &system);
    if (status == ORDLU_OK)
        status = TYPED(check_stored)("a", storage_of(factors), a, lda, &stored);
    if (status != ORDLU_OK)
        return status;
    const coefficients oriented = system.transposing ? transposed_coefficients(stored) : stored;
    status = TYPED(survey_original)(&given, oriented, stored);
    if (status != ORDLU_OK)
        return status;

    const matrix right_side = view(factors->layout, system.core.equations, nrhs, b, ldb);
    const matrix solution = view(factors->layout, system.core.unknowns, nrhs, x, ldx);
    status = TYPED(check_input)("b", right_side);
    if (status == ORDLU_OK)
        status = TYPED(check_input)("x", solution);
    if (status == ORDLU_OK)
        status = TYPED(open_system)(&system, TYPED(judged_width)(&given, nrhs));
    findings found = {0};
    if (status == ORDLU_OK) {
        status = refine_and_judge(&system, &given, right_side, solution, &found);
        TYPED(close_system)(&system);
    }
    free(given.memory);
    if (status >= ORDLU_OK && backward_error)
        *backward_error = found.backward_error;
    return status;
}
