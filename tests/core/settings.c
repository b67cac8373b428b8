#include "settings.h"

#include <inttypes.h>

#ifdef _OPENMP
#include <omp.h>
#endif

static settings current;

/* Lists the kernel sets that run here, the best last. */
static int list_kernel_sets(kernel_set sets[KERNEL_SET_COUNT]) {
    int count = 1;
    sets[0] = KERNELS_PORTABLE;
    for (kernel_set set = KERNELS_PORTABLE + 1; set < KERNEL_SET_COUNT; set++)
        if (ordlu_kernel_set_runs_here(set))
            sets[count++] = set;
    return count;
}

settings default_settings(void) {
    kernel_set sets[KERNEL_SET_COUNT];
    const int count = list_kernel_sets(sets);
    return (settings){.kernels = sets[count - 1], .threads = 1, .layout = ORDLU_COL_MAJOR};
}

settings current_settings(void) {
    return current;
}

void use_blocking(block_sizes blocks) {
    current.blocks = blocks;
    ordlu_tuning.panel_width = blocks.panel_width;
    ordlu_tuning.tile_rows = blocks.tile_rows;
    ordlu_tuning.tile_columns = blocks.tile_columns;
}

void use_threads(int count) {
    current.threads = count;
#ifdef _OPENMP
    omp_set_num_threads(count);
#endif
}

void use_settings(settings chosen) {
    current = chosen;
    ordlu_tuning = (tuning){0};
    ordlu_use_kernel_set(chosen.kernels);
    use_blocking(chosen.blocks);
    use_threads(chosen.threads);
}

/* Small sizes are as likely as large ones. */
static int64_t random_block_size(generator *random, int64_t size) {
    const int64_t least = 1 + size / 24;
    return least + random_between(random, 0, 2 + (size >> random_between(random, 0, 4)));
}

void use_random_settings(generator *random, int64_t size) {
    kernel_set sets[KERNEL_SET_COUNT];
    settings drawn = default_settings();
    drawn.kernels = sets[random_between(random, 0, list_kernel_sets(sets) - 1)];
    drawn.layout = random_chance(random, 0.5) ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
    drawn.padding = random_between(random, 0, 3);
    if (random_chance(random, 0.7)) {
        drawn.blocks.panel_width = random_block_size(random, size);
        drawn.blocks.tile_rows = random_block_size(random, size);
        drawn.blocks.tile_columns = random_block_size(random, size);
    }
    if (size > 8 && random_chance(random, size > 100 ? 0.5 : 0.05))
        drawn.threads = (int)random_between(random, 2, 3);
    use_settings(drawn);
}

bool use_path(int index, block_sizes blocks) {
    kernel_set sets[KERNEL_SET_COUNT];
    const int count = list_kernel_sets(sets);
    if (index >= 4 * count)
        return false;
    use_settings((settings){.kernels = sets[index / 2 % count],
                            .blocks = index < 2 * count ? (block_sizes){0} : blocks,
                            .threads = 1,
                            .layout = index % 2 ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR,
                            .padding = index % 3});
    return true;
}

matrix laid_out(matrix a) {
    return clone_matrix(a, current.layout, current.padding);
}

void print_settings(void) {
    print_error("settings: %s kernels, panels of %" PRId64 ", tiles of %" PRId64 " x %" PRId64
                ", %d threads, layout %d, padding %" PRId64 "\n",
                ordlu_kernel_set_name(current.kernels), current.blocks.panel_width,
                current.blocks.tile_rows, current.blocks.tile_columns, current.threads,
                current.layout, current.padding);
}
