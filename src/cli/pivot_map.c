#include "cli/pivot_map.h"

#include <inttypes.h>
#include <stdio.h>

enum { MOST_CELLS = 12 };

/* One direction of the map. The cells start anew after the witness, so that none straddles it. */
typedef struct {
    int64_t k, step;
    int inside, cells; /* cells before k, and in all */
} ruler;

static int64_t divide_up(int64_t a, int64_t b) {
    return (a + b - 1) / b;
}

static ruler ruler_for(int64_t count, int64_t k) {
    const int64_t step = divide_up(count, MOST_CELLS);
    const int inside = (int)divide_up(k, step);
    return (ruler){k, step, inside, inside + (int)divide_up(count - k, step)};
}

static int64_t cell_of(ruler along, int64_t index) {
    return index < along.k ? index / along.step : along.inside + (index - along.k) / along.step;
}

static int64_t start_of(ruler along, int cell) {
    return cell < along.inside ? cell * along.step : along.k + (cell - along.inside) * along.step;
}

void print_pivot_map(int64_t rows, int64_t columns, const ordlu_factors *factors,
                     const ordlu_witness *witness) {
    const int64_t k = witness ? witness->k : 0;
    const ruler down = ruler_for(rows, k), across = ruler_for(columns, k);
    const int margin = 2 + snprintf(NULL, 0, "%" PRId64, start_of(down, down.cells - 1) + 1);

    bool has_pivot[MOST_CELLS + 1][MOST_CELLS + 1] = {{false}};
    const ordlu_pivot *pivots = ordlu_pivots(factors);
    for (int64_t t = 0; t < ordlu_rank(factors); t++)
        has_pivot[cell_of(down, pivots[t].row)][cell_of(across, pivots[t].column)] = true;

    printf("\nPivots (#), by row and column");
    if (down.step > 1 || across.step > 1)
        printf("; a cell covers up to %" PRId64 " x %" PRId64 " entries", down.step, across.step);
    printf(":\n");
    for (int i = 0; i < down.cells; i++) {
        printf("%*" PRId64 " ", margin, start_of(down, i) + 1);
        for (int j = 0; j < across.cells; j++)
            printf(" %c%s", has_pivot[i][j] ? '#' : '.', j + 1 == across.inside ? " |" : "");
        putchar('\n');
        if (i + 1 == down.inside) {
            printf("%*s ", margin, "");
            for (int j = 0; j < across.cells; j++)
                printf("--%s", j + 1 == across.inside ? "-+" : "");
            printf("  the witness: k = %" PRId64 "\n", k);
        }
    }
}
