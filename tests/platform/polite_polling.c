/* Preloaded into the MPI tests. MPICH polls UCX without a pause, and has no setting against it, so
 * with more processes than cores each message would wait for a whole time slice. */
#include <dlfcn.h>
#include <sched.h>

__attribute__((visibility("default"))) unsigned ucp_worker_progress(void *worker) {
    static unsigned (*_Atomic poll)(void *);
    if (!poll)
        poll = dlsym(RTLD_NEXT, "ucp_worker_progress");
    const unsigned events = poll(worker);
    if (events == 0)
        sched_yield();
    return events;
}
