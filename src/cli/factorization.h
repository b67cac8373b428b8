/* The result of ordlu factor. */
#ifndef ORDLU_CLI_FACTORIZATION_H
#define ORDLU_CLI_FACTORIZATION_H

#include "cli/relations.h"

typedef struct {
    const request *asked;
    io_matrix a;
    ordlu_factors *factors;
    const ordlu_witness *witness; /* against the requested form; NULL where that exists */
    bool computed;                /* there are factors: the form exists, and nothing overflowed */
    io_matrix packed;
    double residual; /* NaN unless computed */
    bool accurate;
    relations relations; /* for the report only */
} factorization;

/* A form that pivots always exists, so it is listed only where it was asked for. */
static inline bool lists_form(const factorization *result, ordlu_form form) {
    return is_pivoted(result->asked)
               ? form == result->asked->options.form
               : form < ORDLU_FORM_PIVOTED && ordlu_exists(result->factors, form);
}

static inline axis columns_of(const factorization *result) {
    return columns_from(&result->a, ordlu_rank(result->factors),
                        ordlu_independent_columns(result->factors), !is_two_sided(result->asked));
}

/* The verdict and the reason for a refusal, in words that the report and the plot share. */
const char *verdict_of(const factorization *result);
enum { REASON_BYTES = 768 };
void explain_refusal(char out[REASON_BYTES], const factorization *result);

#endif
