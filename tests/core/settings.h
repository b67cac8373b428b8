/* All that must not change an answer: kernels, block sizes, threads, layout and padding. */
#ifndef ORDLU_TESTS_SETTINGS_H
#define ORDLU_TESTS_SETTINGS_H

#include "platform/tuning.h"
#include "support/matrices.h"

typedef struct {
    int64_t panel_width, tile_rows, tile_columns;
} block_sizes;

typedef struct {
    kernel_set kernels;
    block_sizes blocks;
    int threads, layout;
    int64_t padding;
} settings;

/* The library's own choices, on one thread, column-major. */
settings default_settings(void);
settings current_settings(void);

/* Also clears the rest of ordlu_tuning. */
void use_settings(settings chosen);

void use_blocking(block_sizes blocks);
void use_threads(int count);

/* Draws each setting, with blocks large enough to keep a matrix of this size quick. */
void use_random_settings(generator *random, int64_t size);

/* Steps through each kernel set that runs here in each layout, with the library's blocking and
 * then with `blocks`. Returns false past the last. */
bool use_path(int index, block_sizes blocks);

#define FOR_EACH_PATH(...) for (int path = 0; use_path(path, (block_sizes){__VA_ARGS__}); path++)

/* A copy in the current layout and padding. */
matrix laid_out(matrix a);

void print_settings(void);

#endif
