#ifndef ORDLU_IO_WRITE_H
#define ORDLU_IO_WRITE_H

#include "cli/io/io.h"

#define IO_EXTENSIONS ".mtx, .npy, .csv, .tsv or .txt"

/* Stops early once the stream has an error, which the caller checks. */
typedef void io_writer(FILE *stream, const io_matrix *matrix);

/* The writer for the extension of `path`, or NULL. */
io_writer *io_writer_for(const char *path);

/* Matrix Market's coordinate format. */
void io_write_sparse(FILE *stream, const io_sparse *matrix);

#endif
