/* The result of ordlu factor. */
#ifndef ORDLU_CLI_FACTORIZATION_H
#define ORDLU_CLI_FACTORIZATION_H

#include "cli/dense.h"

typedef struct {
    const request *asked;
    io_matrix a;
    ordlu_factors *factors;
    const ordlu_witness *witness; /* against the requested form; NULL where that exists */
    bool computed;                /* there are factors: the form exists, and nothing overflowed */
    io_matrix packed;
    double residual; /* NaN unless computed */
    bool accurate;
} factorization;

/* The verdict and the reason for a refusal, in words that the report and the plot share. */
const char *verdict_of(const factorization *result);
void explain_witness(char *out, size_t size, const factorization *result);

#endif
