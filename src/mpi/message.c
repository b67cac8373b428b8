#include "mpi/message.h"

outcome PARALLEL(outcome_in)(const elimination *e, scalar *memory) {
    const int64_t width = e->blocks.panel_width, most = min64(width, e->rows);
    arena from = {(char *)memory, 0};
    outcome o;
    o.verdict = carve(&from, 1, sizeof *o.verdict);
    o.pivots = carve(&from, most, sizeof *o.pivots);
    o.found_at = carve(&from, most, sizeof *o.found_at);
    o.square = carve_matrix(&from, most, width);
    o.row_terms = carve_matrix(&from, most, e->watched ? NOISE_FIELDS : 0);
    o.column_terms = carve_matrix(&from, most, o.row_terms.cols);
    const int64_t length = (int64_t)(from.used / sizeof(scalar));
    o.message = view(ORDLU_COL_MAJOR, length, 1, memory, length);
    return o;
}
