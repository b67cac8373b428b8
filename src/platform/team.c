#include "platform/team.h"

#include <stdatomic.h>

#include "platform/threads.h"

typedef struct {
    team crew;
    int64_t count;
    void (*work)(const void *job, int64_t number, team solo);
    const void *job;
    _Atomic int64_t next;
} shared_loop;

static void take_pieces(void *data, int thread) {
    shared_loop *loop = data;
    const team crew = loop->crew;
    const team solo = {1, crew.scratch ? crew.scratch + thread * crew.scratch_per_thread : NULL, 0};
    for (int64_t number = loop->next++; number < loop->count; number = loop->next++)
        loop->work(loop->job, number, solo);
}

void TYPED(share_out)(team crew, int64_t count,
                      void (*work)(const void *job, int64_t number, team solo), const void *job) {
    if (crew.threads == 1 || count <= 1) {
        for (int64_t number = 0; number < count; number++)
            work(job, number, (team){1, crew.scratch, 0});
        return;
    }
    ordlu_run_team(crew.threads, take_pieces, &(shared_loop){crew, count, work, job, 0});
}
