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

/* The pivoted form always exists, so it is listed only where it was asked for. */
static inline bool lists_form(const factorization *result, ordlu_form form) {
    return (form == ORDLU_FORM_PIVOTED) == is_pivoted(result->asked) &&
           ordlu_exists(result->factors, form);
}

/* The verdict and the reason for a refusal, in words that the report and the plot share. */
const char *verdict_of(const factorization *result);
enum { REASON_BYTES = 768 };
void explain_refusal(char out[REASON_BYTES], const factorization *result);

#endif
