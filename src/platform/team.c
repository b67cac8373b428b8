#include "platform/team.h"

#ifdef _OPENMP
#include <omp.h>
#else
static int omp_get_thread_num(void) {
    return 0;
}
#endif

void TYPED(share_out)(team crew, int64_t count,
                      void (*work)(const void *job, int64_t number, team solo), const void *job) {
    if (crew.threads == 1 || count == 1) {
        for (int64_t number = 0; number < count; number++)
            work(job, number, (team){1, crew.scratch, 0});
        return;
    }
#pragma omp parallel for schedule(dynamic) num_threads(crew.threads)
    for (int64_t number = 0; number < count; number++) {
        const int64_t offset = omp_get_thread_num() * crew.scratch_per_thread;
        work(job, number, (team){1, crew.scratch ? crew.scratch + offset : NULL, 0});
    }
}
