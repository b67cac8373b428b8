/* Keeps the BLAS on one thread while ordlu's own tasks share out the work. That avoids
 * oversubscription, and makes results independent of the number of threads. */
#ifndef ORDLU_PLATFORM_THREADS_H
#define ORDLU_PLATFORM_THREADS_H

/* How many threads a call may use: OpenMP's setting, or 1 in a parallel region or a forked child.
 */
int ordlu_thread_count(void);

/* Bracket all BLAS calls of one entry point, outside its parallel region. Pass the value that the
 * first returns to the second, which restores the caller's settings. Read the thread count first.
 */
int ordlu_begin_serial_blas(void);
void ordlu_end_serial_blas(int saved);

/* Bracket each BLAS call: OpenBLAS's serial build is not safe to enter from two threads. */
void ordlu_lock_blas(void);
void ordlu_unlock_blas(void);

#endif
