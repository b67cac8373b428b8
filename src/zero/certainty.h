/* Keeps the record of what the zero test did, and holds it to the contract of ordlu_certain. */
#ifndef ORDLU_ZERO_CERTAINTY_H
#define ORDLU_ZERO_CERTAINTY_H

#include "zero/zero_test.h"

static inline evidence no_evidence(void) {
    return (evidence){.weakest_pivot = INFINITY};
}

static inline void note_choice(evidence *seen, const choice *made, int64_t terms_before) {
    seen->overruled |= made->overrules;
    if (!made->takes_zero)
        return;
    seen->took_zero = true;
    seen->terms_before_zero = terms_before;
    seen->dropped = larger_level(seen->dropped, made->dropped);
}

/* `strength` is in units of noise. One that overflowed counts as 0. */
static inline void note_strength(evidence *seen, double strength) {
    if (!(strength >= seen->weakest_pivot))
        seen->weakest_pivot = strength > 0 ? strength : 0;
}

/* The scaled_growth before the latest zero, and of all terms. Read only if a zero was taken. */
typedef struct {
    double before_zero, at_end;
} scaled_growths;

/* Once every term has been spread. */
bool TYPED(keeps_contract)(const zero_test *test, const evidence *seen, scaled_growths grown);

#endif
