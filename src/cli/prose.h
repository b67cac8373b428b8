/* The pieces that both reports for people are made of. */
#ifndef ORDLU_CLI_PROSE_H
#define ORDLU_CLI_PROSE_H

#include "cli/request.h"
#include "cli/terminal.h"

/* The bytes of `text` that make up its first line, when broken at spaces to `width` characters. */
size_t first_line(const char *text, int width);

/* Characters in valid UTF-8. */
int count_characters(const char *text);

/* Prints a paragraph: wrapped on a terminal, and otherwise on one line that grep can find. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints one line of the table of facts. */
void say_fact(const char *name, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Text from outside, made safe to show and cut to a number of characters. */
enum { SHORT_LABEL = 16, LONG_LABEL = 60, PATH_LABEL = 200 };
typedef struct {
    char text[4 * PATH_LABEL + 8];
} label;
label shorten(const char *text, int most_characters);

/* A list of values shows at most this many, each with digits_of its type. */
enum { MOST_LISTED = 20 };
int digits_of(io_scalar scalar);

/* Starts line k of a list of `count` with its name, padded to the longest. Without one, as where
 * `names` is NULL, it gets `prefix` and its number. */
void print_list_name(char *const *names, const char *prefix, int64_t k, int64_t count);

/* The table's line on the input, and its lines on the rank. */
void say_matrix(const request *asked, const io_matrix *a);
void say_rank(const request *asked, const io_matrix *a, int64_t rank, bool certain);

/* Says where `what` went, or that `path` was left alone. Nothing where `path` is NULL. */
void say_output(const char *what, const char *path, bool written);

/* Warns that the pivots are ambiguous, which puts `what` in doubt, and says what to try. */
void warn_uncertain(const request *asked, const io_matrix *a, const char *what);

#endif
