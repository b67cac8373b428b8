/* One line on standard error that shows what the command is doing. It appears only on a terminal
 * and only once the work has lasted a while. */
#ifndef ORDLU_CLI_PROGRESS_H
#define ORDLU_CLI_PROGRESS_H

#include <ordlu.h>

/* Returns the callback that moves the bar, or NULL where nothing will be shown. */
ordlu_progress progress_start(void);

/* Names the work that begins now, with a string that is never freed. NULL shows nothing. */
void progress_stage(const char *name);

/* Erases the line for good. Call it before printing; a second call does nothing. */
void progress_stop(void);

#endif
