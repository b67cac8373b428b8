/* The terminal that the command writes to. */
#ifndef ORDLU_CLI_TERMINAL_H
#define ORDLU_CLI_TERMINAL_H

/* In characters, and at most 100. */
int terminal_width(int descriptor);

#endif
