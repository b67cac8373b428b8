/* Runs a clean-up before a signal ends the process. The signal may arrive on any thread, so masking
 * it on one would not keep it away from data that is being changed; a lock does. */
#ifndef ORDLU_IO_INTERRUPT_H
#define ORDLU_IO_INTERRUPT_H

/* `clean_up` must be async-signal-safe. Afterwards the signal does what it did before this call.
 * A write past the limit on file sizes fails instead of ending the process. */
void io_watch_signals(void (*clean_up)(void *), void *context);
void io_unwatch_signals(void);

/* A signal that arrives between these two takes effect in the second. */
void io_hold_signals(void);
void io_release_signals(void);

#endif
