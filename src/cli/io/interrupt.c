#include "cli/io/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

enum { COUNT = 6 };
static const int signals[COUNT] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};

static struct {
    struct sigaction previous[COUNT], previous_file_size;
    void (*clean_up)(void *);
    void *context;
    atomic_flag held;
    atomic_int pending;
} watch = {.held = ATOMIC_FLAG_INIT};

static void restore_actions(void) {
    for (int k = 0; k < COUNT; k++)
        (void)sigaction(signals[k], &watch.previous[k], NULL);
}

static void deliver_pending(void) {
    while (atomic_load(&watch.pending) && !atomic_flag_test_and_set(&watch.held)) {
        int number = atomic_exchange(&watch.pending, 0);
        if (number) {
            if (watch.clean_up)
                watch.clean_up(watch.context);
            restore_actions();
            (void)raise(number);
        }
        atomic_flag_clear(&watch.held);
    }
}

static void on_signal(int number) {
    int saved = errno;
    atomic_store(&watch.pending, number);
    deliver_pending();
    errno = saved;
}

void io_watch_signals(void (*clean_up)(void *), void *context) {
    watch.clean_up = clean_up;
    watch.context = context;
    /* SA_NODEFER lets the raised signal end the process while the lock is still held. */
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART | SA_NODEFER};
    (void)sigemptyset(&action.sa_mask);
    for (int k = 0; k < COUNT; k++)
        (void)sigaction(signals[k], NULL, &watch.previous[k]);
    for (int k = 0; k < COUNT; k++)
        if (watch.previous[k].sa_handler != SIG_IGN)
            (void)sigaction(signals[k], &action, NULL);
    action.sa_handler = SIG_IGN;
    (void)sigaction(SIGXFSZ, &action, &watch.previous_file_size);
}

void io_unwatch_signals(void) {
    io_hold_signals();
    restore_actions();
    (void)sigaction(SIGXFSZ, &watch.previous_file_size, NULL);
    watch.clean_up = NULL;
    io_release_signals();
}

void io_hold_signals(void) {
    while (atomic_flag_test_and_set(&watch.held)) {
    }
}

void io_release_signals(void) {
    atomic_flag_clear(&watch.held);
    deliver_pending();
}
