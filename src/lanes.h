/* Shares a pass over a matrix among threads. */
#ifndef ORDLU_LANES_H
#define ORDLU_LANES_H

/* Calls work(context, lane, lanes) for each lane. One lane enters no parallel region, which would
 * allocate. */
static inline void ordlu_run_lanes(void (*work)(void *, int, int), void *context, int lanes) {
    if (lanes == 1) {
        work(context, 0, 1);
        return;
    }
#pragma omp parallel for num_threads(lanes) schedule(static, 1)
    for (int lane = 0; lane < lanes; lane++)
        work(context, lane, lanes);
}

#endif
