#include "cli/prose.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "cli/dense.h"

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

int count_characters(const char *text) {
    int count = 0;
    for (; *text; text++)
        count += starts_character(*text);
    return count;
}

/* The bytes in the first `count` characters. */
static size_t bytes_of(const char *text, int count) {
    size_t bytes = 0;
    while (text[bytes] && (!starts_character(text[bytes]) || count-- > 0))
        bytes++;
    return bytes;
}

size_t first_line(const char *text, int width) {
    size_t end = bytes_of(text, width);
    if (!text[end])
        return end;
    while (end > 0 && text[end] != ' ')
        end--;
    return end > 0 ? end : strcspn(text, " ");
}

void say(const char *format, ...) {
    char paragraph[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(paragraph, sizeof paragraph, format, arguments);
    va_end(arguments);

    const int width = isatty(STDOUT_FILENO) ? terminal_width(STDOUT_FILENO) : (int)sizeof paragraph;
    for (const char *rest = paragraph; *rest; rest += strspn(rest, " ")) {
        const size_t length = first_line(rest, width);
        printf("%.*s\n", (int)length, rest);
        rest += length;
    }
}

void say_fact(const char *name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("  %-16s", name);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

label shorten(const char *text, int most_characters) {
    static const char ellipsis[] = "...";
    label shown;
    io_printable(shown.text, sizeof shown.text, text);
    if (count_characters(shown.text) > most_characters)
        memcpy(shown.text + bytes_of(shown.text, most_characters - (int)strlen(ellipsis)), ellipsis,
               sizeof ellipsis);
    return shown;
}

int digits_of(io_scalar scalar) {
    return is_single(scalar) ? 6 : 12;
}

static label list_name(char *const *names, const char *prefix, int64_t k) {
    if (names && *names[k])
        return shorten(names[k], 2 * SHORT_LABEL);
    label name;
    (void)snprintf(name.text, sizeof name.text, "%s%" PRId64, prefix, k + 1);
    return name;
}

void print_list_name(char *const *names, const char *prefix, int64_t k, int64_t count) {
    int width = 0;
    for (int64_t other = 0; other < count; other++) {
        const label name = list_name(names, prefix, other);
        if (count_characters(name.text) > width)
            width = count_characters(name.text);
    }
    const label name = list_name(names, prefix, k);
    printf("  %s%*s", name.text, width - count_characters(name.text), "");
}

void say_matrix(const request *asked, const io_matrix *a) {
    const label path = shorten(input_name(asked->matrix), PATH_LABEL);
    say_fact("Matrix", "%s: %" PRId64 " x %" PRId64 ", %s, %s precision", path.text, a->rows,
             a->columns, is_complex(a->scalar) ? "complex" : "real",
             is_single(a->scalar) ? "single" : "double");
    if (a->is_band)
        say_fact("Stored as", "a band, with %" PRId64 " below the diagonal and %" PRId64 " above",
                 a->below, a->above);
}

void say_rank(const request *asked, const io_matrix *a, int64_t rank, bool certain) {
    const int64_t full = smaller(a->rows, a->columns);
    const char *doubt = certain ? "" : ", uncertain";
    if (is_empty(a))
        say_fact("Rank", "0 (the matrix is empty)");
    else if (rank == full)
        say_fact("Rank", "%" PRId64 " (full%s)", rank, doubt);
    else
        say_fact("Rank", "%" PRId64 " of %" PRId64 " (%s%s)", rank, full,
                 a->rows == a->columns ? "singular" : "deficient", doubt);

    if (asked->options.zero == ORDLU_ZERO_THRESHOLD)
        say_fact("Counted as zero", "magnitudes up to %g", asked->options.threshold);
    else if (asked->options.zero == ORDLU_ZERO_RELATIVE)
        say_fact("Counted as zero", "up to %g times the largest entry of the column",
                 asked->options.threshold);
    else if (asked->options.zero == ORDLU_ZERO_STRICT)
        say_fact("Counted as zero", "only what was computed as 0");
    else if (asked->options.zero == ORDLU_ZERO_EXACT)
        say_fact("Counted as zero", "only what is 0 in exact arithmetic");
}

void say_output(const char *what, const char *path, bool written) {
    if (!path)
        return;
    const label shown = shorten(path, PATH_LABEL);
    if (written)
        say("Wrote %s to %s.", what, shown.text);
    else
        say("Did not write %s.", shown.text);
}

void warn_uncertain(const request *asked, const io_matrix *a, const char *what) {
    putchar('\n');
    say("Warning: %s uncertain. Some entries could not be told apart from rounding errors. Try:",
        what);
    const ordlu_zero zero = asked->options.zero;
    if (asked->command == FACTOR && !is_pivoted(asked))
        printf("  --form pivoted   which does not depend on the order of the rows\n");
    else if (asked->command == FACTOR && !is_two_sided(asked))
        printf("  --form two-sided which does not depend on the order of the columns either\n");
    if (holds_integers(a))
        printf("  --zero exact     since the entries are integers\n");
    else if (zero == ORDLU_ZERO_RELATIVE)
        printf("  a larger --tolerance, above the rounding errors\n");
    else
        printf("  --tolerance T    for rounded data; try 1e-4 for six digits\n");
    if (zero == ORDLU_ZERO_STRICT || zero == ORDLU_ZERO_THRESHOLD)
        printf("  --zero auto      to have the rounding errors estimated\n");
    if (is_single(a->scalar))
        printf("  the same data in double precision\n");
}
