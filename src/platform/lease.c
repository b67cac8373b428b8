/* Shares the BLAS, and the room for threads, among all threads and calls of the process. */
#include "platform/lease.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "platform/room.h"
#include "platform/vendor.h"

#ifdef _OPENMP
#include <omp.h>
#else
static int omp_in_parallel(void) {
    return 0;
}
#endif

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t vacancy = PTHREAD_COND_INITIALIZER;

/* Guarded by the mutex. */
static int leased;                /* threads of all leases */
static int inside, serial_inside; /* threads in the BLAS, and those that want it on one thread */
static int buffers = 1;           /* how many threads may be inside, under a limit on memory */
static bool is_lowered;

static atomic_bool has_buffer, is_limited;

static _Thread_local struct {
    int leases;
    /* The threads that the innermost lease allows, and those of its last team, which still exist.
     */
    int allowed, kept;
    bool is_starting_team;
    bool is_serial, is_counted; /* of the BLAS call under way */
} here;

static void before_fork(void) {
    pthread_mutex_lock(&mutex);
}

static void after_fork_in_parent(void) {
    pthread_mutex_unlock(&mutex);
}

/* The threads of calls in progress do not exist here. */
static void after_fork_in_child(void) {
    leased = inside = serial_inside = 0;
    (void)pthread_cond_init(&vacancy, NULL);
    pthread_mutex_unlock(&mutex);
}

__attribute__((constructor)) static void watch_forks(void) {
    (void)pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

/* The first to come lowers a setting that the process shares, and the last to go restores it. */
static void add_to(int *count, int threads, const blas_vendor *blas) {
    *count = *count + threads > 0 ? *count + threads : 0; /* a callback may have forked */
    if (!blas->lower || is_lowered == (leased + serial_inside > 0))
        return;
    is_lowered = !is_lowered;
    (is_lowered ? blas->lower : blas->restore)();
}

/* The BLAS keeps this buffer, so that later calls can always go on with one caller at a time. */
static ordlu_status take_first_buffer(void) {
    here.leases++;
    ordlu_lock_blas();
    const ordlu_status status = has_buffer ? ORDLU_OK : ordlu_check_room_for_buffer();
    if (status == ORDLU_OK) {
        ordlu_warm_blas();
        has_buffer = true;
    }
    ordlu_unlock_blas();
    here.leases--;
    return status;
}

static ordlu_status lease_blas(blas_lease *lease) {
    const blas_vendor *blas = ordlu_blas_vendor();
    /* Where the BLAS takes one caller, the others still have ordlu's own kernels to run. */
    if (blas->callers > 1 && lease->threads > blas->callers)
        lease->threads = blas->callers;
    const ordlu_status status = has_buffer ? ORDLU_OK : take_first_buffer();
    if (status != ORDLU_OK || (!is_limited && !blas->lower))
        return status;

    pthread_mutex_lock(&mutex);
    const int all = leased + lease->threads;
    if (is_limited) {
        buffers = all > 1 ? 1 + ordlu_room_for_threads(all - 1, BLAS_BUFFER_BYTES, 0) : 1;
        lease->threads = buffers > leased ? buffers - leased : 1;
    }
    lease->saved = lease->threads;
    add_to(&leased, lease->saved, blas);
    pthread_mutex_unlock(&mutex);
    return ORDLU_OK;
}

ordlu_status ordlu_begin_serial_blas(int wanted_threads, bool calls_blas, blas_lease *lease) {
    *lease = (blas_lease){wanted_threads, 0, here.allowed};
    /* A small call cannot afford to ask the system each time. */
    if (wanted_threads > 1 || (calls_blas && !has_buffer))
        is_limited = ordlu_room_is_limited();
    const ordlu_status status = calls_blas ? lease_blas(lease) : ORDLU_OK;
    if (status != ORDLU_OK)
        return status;
    if (here.leases++ == 0)
        here.kept = 1;
    here.allowed = lease->threads;
    return ORDLU_OK;
}

void ordlu_end_serial_blas(const blas_lease *lease) {
    here.leases--;
    here.allowed = lease->outer_threads;
    if (lease->saved == 0)
        return;
    pthread_mutex_lock(&mutex);
    add_to(&leased, -lease->saved, ordlu_blas_vendor());
    pthread_mutex_unlock(&mutex);
}

/* The mutex is held until the threads exist, so that two teams cannot count on the same room. */
int ordlu_reserve_team(int wanted) {
    const bool is_leased = here.leases > 0;
    here.is_starting_team =
        is_leased && wanted <= here.allowed ? is_limited : ordlu_room_is_limited();
    if (!here.is_starting_team)
        return wanted;
    pthread_mutex_lock(&mutex);
    /* More stacks would take the room that the lease found for the BLAS's buffers. */
    if (is_leased && wanted > here.allowed)
        wanted = here.allowed;
    const int kept = !is_leased ? 1 : here.kept < wanted ? here.kept : wanted;
    const int threads =
        kept + ordlu_room_for_threads(wanted - kept, 0, has_buffer ? 0 : BLAS_BUFFER_BYTES);
    if (threads > 1)
        here.kept = threads;
    return threads;
}

void ordlu_note_team_started(void) {
    if (here.is_starting_team)
        pthread_mutex_unlock(&mutex);
}

/* Threads that slept on the mutex would be woken one by one, long after it is free. */
static void lock_briefly(void) {
    enum { MOST_YIELDS = 100000 };
    for (int yields = 0; yields < MOST_YIELDS; yields++) {
        if (pthread_mutex_trylock(&mutex) == 0)
            return;
        sched_yield();
    }
    pthread_mutex_lock(&mutex);
}

/* Counts of the thread are set here, not in the lease: a parallel region starts from its own. */
void ordlu_lock_blas(void) {
    const blas_vendor *blas = ordlu_blas_vendor();
    here.is_serial = here.leases > 0 || omp_in_parallel();
    here.is_counted = blas->callers != ANY_NUMBER || blas->lower || blas->needs_turns || is_limited;
    if (here.is_counted) {
        lock_briefly();
        while (inside >= blas->callers || (is_limited && inside >= buffers))
            pthread_cond_wait(&vacancy, &mutex);
        inside++;
        add_to(&serial_inside, here.is_serial, blas);
    }
    if (here.is_serial)
        ordlu_lower_own_threads();
    if (here.is_counted)
        pthread_mutex_unlock(&mutex);
}

void ordlu_unlock_blas(void) {
    const blas_vendor *blas = ordlu_blas_vendor();
    if (here.is_counted)
        lock_briefly();
    if (here.is_serial)
        ordlu_restore_own_threads();
    if (here.is_counted) {
        inside--;
        add_to(&serial_inside, -(int)here.is_serial, blas);
        pthread_cond_signal(&vacancy);
        pthread_mutex_unlock(&mutex);
    }
}
