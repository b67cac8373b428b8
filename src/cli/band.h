/* What the command does differently for a matrix in band storage. */
#ifndef ORDLU_CLI_BAND_H
#define ORDLU_CLI_BAND_H

#include "cli/dense.h"

/* Whether `a` could be worked on in dense storage. */
bool fits_dense(const io_matrix *a);

/* Moves a band to dense storage, because `cause` needs that. It leaves a dense matrix alone. */
bool make_dense(io_matrix *a, const request *asked, const char *cause, io_error *error);

/* Reads the matrix of factor or solve, as a band where that is much smaller and serves. */
bool read_matrix(io_matrix *a, const request *asked, io_error *error);

/* Creates L, or U, from the factors of a band. The caller frees it, also after a failure. */
bool unpack_band(const io_matrix *packed, const ordlu_factors *factors, bool upper,
                 io_sparse *factor, io_error *error);

/* Stages a factor as coordinates, or dense where the format of `path` knows no other way. */
bool write_sparse(io_outputs *outputs, const char *path, const io_sparse *factor, io_error *error);

#endif
