#include "cli/progress.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "cli/terminal.h"

enum { TICKS_PER_SECOND = 10, QUIET_TICKS = 5, NO_BAR = -1, NANOSECONDS = 1000000000 };

/* A thread of its own draws, so that the clock also runs in stages that cannot call back. */
static pthread_t painter;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t stop_asked = PTHREAD_COND_INITIALIZER;
static bool running;
static const char *_Atomic stage;
static atomic_int percent = NO_BAR;

static bool in_foreground(void) {
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground < 0 || foreground == getpgrp();
}

static void paint(const char *name, int done, long seconds) {
    static const char full[] = "##############################";
    const int width = (int)sizeof full - 1;
    char line[100];
    if (done == NO_BAR)
        (void)snprintf(line, sizeof line, "%s... %ld s", name, seconds);
    else
        (void)snprintf(line, sizeof line, "%s [%-*.*s] %3d%% %ld s", name, width,
                       done * width / 100, full, done, seconds);
    /* A line that wrapped could not be erased. */
    (void)fprintf(stderr, "\r%.*s\033[K", terminal_width(STDERR_FILENO) - 1, line);
}

static void wait_one_tick(void) {
    struct timespec until;
    (void)clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += NANOSECONDS / TICKS_PER_SECOND;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    (void)pthread_cond_timedwait(&stop_asked, &lock, &until);
}

static void *keep_painting(void *unused) {
    bool painted = false;
    pthread_mutex_lock(&lock);
    for (long tick = 0; running; tick++) {
        const char *name = stage;
        if (name && tick >= QUIET_TICKS && in_foreground()) {
            paint(name, percent, tick / TICKS_PER_SECOND);
            painted = true;
        }
        wait_one_tick();
    }
    pthread_mutex_unlock(&lock);
    if (painted && in_foreground())
        (void)fputs("\r\033[K", stderr);
    return unused;
}

static int move_bar(double fraction, void *unused) {
    (void)unused;
    percent = (int)(100 * fraction);
    return 0;
}

ordlu_progress progress_start(void) {
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0))
        return NULL;

    /* The painter must not take the signals that clean up staged files. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pthread_mutex_lock(&lock);
    running = pthread_create(&painter, NULL, keep_painting, NULL) == 0;
    pthread_mutex_unlock(&lock);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return running ? move_bar : NULL;
}

void progress_stage(const char *name) {
    percent = NO_BAR;
    stage = name;
}

void progress_stop(void) {
    if (!running)
        return;
    pthread_mutex_lock(&lock);
    running = false;
    pthread_cond_signal(&stop_asked);
    pthread_mutex_unlock(&lock);
    pthread_join(painter, NULL);
}
