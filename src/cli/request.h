/* What the command line asks for. */
#ifndef ORDLU_CLI_REQUEST_H
#define ORDLU_CLI_REQUEST_H

#include <ordlu.h>

#include "cli/failure.h"

typedef enum { NO_COMMAND, FACTOR, SOLVE, STATIONARY, COMMAND_COUNT } subcommand;

enum { FORM_COUNT = 5 };

/* Indexed by ordlu_form. */
extern const char *const form_names[FORM_COUNT];

typedef struct {
    subcommand command;
    bool help, version, json;
    const char *matrix, *right_hand_sides;                  /* inputs */
    const char *lower, *upper, *null_space, *plot, *output; /* outputs; NULL unless asked for */
    ordlu_options options;
    io_read_options reading;
} request;

static inline bool is_two_sided(const request *asked) {
    return asked->options.form == ORDLU_FORM_TWO_SIDED;
}

/* Whether the form chooses its rows. */
static inline bool is_pivoted(const request *asked) {
    return asked->options.form == ORDLU_FORM_PIVOTED || is_two_sided(asked);
}

/* Whether the user said how large an entry may be and still count as zero. */
static inline bool has_own_limit(const ordlu_options *options) {
    return options->zero == ORDLU_ZERO_THRESHOLD || options->zero == ORDLU_ZERO_RELATIVE;
}

bool parse_request(request *asked, int argc, char **argv, io_error *error);

void print_help(subcommand command);

#endif
