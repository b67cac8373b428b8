#ifndef ORDLU_PLATFORM_FORKS_H
#define ORDLU_PLATFORM_FORKS_H

#include <stdbool.h>

/* Whether this process is a forked child whose OpenMP may count on its parent's threads. GCC's
 * waits for them for ever. */
bool ordlu_lost_threads_in_fork(void);

#endif
