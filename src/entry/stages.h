/* One rising fraction for the caller's callback, over several factorizations. */
#ifndef ORDLU_ENTRY_STAGES_H
#define ORDLU_ENTRY_STAGES_H

#include "ordlu.h"

typedef struct {
    ordlu_options options; /* the caller's */
    double reached, start, length;
} stages;

static inline int report_stage(double fraction, void *data) {
    stages *all = data;
    all->reached = all->start + fraction * all->length;
    return all->options.progress(all->reached, all->options.progress_data);
}

/* Options for the next factorization, whose progress takes `share` of what is left. */
static inline ordlu_options next_stage(stages *all, double share, ordlu_form form,
                                       ordlu_zero zero) {
    ordlu_options options = all->options;
    options.form = form;
    options.zero = zero;
    options.progress = all->options.progress ? report_stage : NULL;
    options.progress_data = all;
    all->start = all->reached;
    all->length = share * (1 - all->reached);
    return options;
}

#endif
