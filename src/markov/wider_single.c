/* Double precision has the range for most chains that single lacks, and keeps the engine's speed.
 * What falls below that range is below the range of the result too. */
#include <stdlib.h>

#include "base/error.h"
#include "markov/wider.h"

ordlu_status TYPED(find_weights_in_wider_range)(matrix p, const int64_t *states, int64_t count,
                                                int threads, wide *weights) {
    (void)threads;
    double *rates = calloc((size_t)(count * (count + 1)), sizeof *rates);
    if (!rates)
        return ordlu_fail_memory();
    const matrix stored = as_stored(p);
    for (int64_t j = 0; j < count; j++)
        for (int64_t i = 0; i < count; i++)
            rates[i + j * count] = i == j ? 0 : *at(stored, states[i], states[j]);
    double *probabilities = rates + count * count;
    const ordlu_status status = ordlu_dstationary(p.row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR,
                                                  count, rates, count, probabilities, NULL);
    for (int64_t k = 0; k < count && status == ORDLU_OK; k++)
        weights[k] = make_wide(probabilities[k], 0);
    free(rates);
    return status;
}
