#include "cli/dependent.h"

#include <inttypes.h>

#include "cli/prose.h"

enum { MOST_NAMED_COLUMNS = 12, MOST_NAMED_ROWS = 4, MOST_RANGES = 10 };

void json_dependent(json *out, const char *key, const axis *lines) {
    json_open(out, key, '[');
    for (int64_t line = 0; line < lines->count; line++)
        if (is_dependent(lines, line))
            json_integer(out, NULL, line + 1);
    json_close(out, ']');
}

/* The first line of that kind from `line` on, or lines->count. */
static int64_t next_of_kind(const axis *lines, line_kind kind, int64_t line) {
    while (line < lines->count && kind_of(lines, line) != kind)
        line++;
    return line;
}

static const char *noun_of(const axis *lines) {
    return lines->is_rows ? "row" : "column";
}

static const char *predicate(const axis *lines, line_kind kind, int64_t count) {
    if (kind == ZERO)
        return count == 1 ? "is zero" : "are zero";
    if (lines->is_rows)
        return count == 1 ? "depends on earlier rows" : "depend on earlier rows";
    if (!lines->in_order)
        return count == 1 ? "depends on other columns" : "depend on other columns";
    return count == 1 ? "depends on earlier columns" : "depend on earlier columns";
}

static void print_one(const axis *lines, line_kind kind, int64_t line) {
    const char *fact = predicate(lines, kind, 1);
    const char *name = lines->names ? lines->names[line] : "";
    const label shown = shorten(name, LONG_LABEL);
    if (!*name)
        say("%s %" PRId64 " %s.", lines->is_rows ? "Row" : "Column", line + 1, fact);
    else if (lines->is_rows) /* Row names are often numbers, which would mislead on their own. */
        say("Row %" PRId64 " (%s) %s.", line + 1, shown.text, fact);
    else
        say("%s %s (column %" PRId64 ").", shown.text, fact, line + 1);
}

static void print_ranges(const axis *lines, line_kind kind, int64_t first, int64_t count,
                         bool follows_others) {
    enum { RANGE_BYTES = 48 };
    char list[MOST_RANGES * RANGE_BYTES] = "";
    int64_t line = first;
    for (int ranges = 0, used = 0; ranges < MOST_RANGES && line < lines->count; ranges++) {
        int64_t end = line + 1;
        while (end < lines->count && kind_of(lines, end) == kind)
            end++;
        used += snprintf(list + used, RANGE_BYTES / 2, "%s%" PRId64, ranges ? ", " : "", line + 1);
        if (end > line + 1)
            used += snprintf(list + used, RANGE_BYTES / 2, "-%" PRId64, end);
        line = next_of_kind(lines, kind, end);
    }
    say("%" PRId64 " %s%ss %s: %s%s.", count, follows_others ? "more " : "", noun_of(lines),
        predicate(lines, kind, count), list, line < lines->count ? ", ... (--json lists all)" : "");
}

static void print_kind(const axis *lines, line_kind kind) {
    int64_t count = 0;
    for (int64_t line = 0; line < lines->count; line++)
        count += kind_of(lines, line) == kind;

    int64_t one_by_one = 0;
    if (lines->names && !lines->is_rows)
        one_by_one = smaller(count, MOST_NAMED_COLUMNS);
    if (count - one_by_one == 1 || (lines->names && count <= MOST_NAMED_ROWS))
        one_by_one = count;

    int64_t line = next_of_kind(lines, kind, 0);
    for (int64_t k = 0; k < one_by_one; k++) {
        print_one(lines, kind, line);
        line = next_of_kind(lines, kind, line + 1);
    }
    if (count > one_by_one)
        print_ranges(lines, kind, line, count - one_by_one, one_by_one > 0);
}

void print_dependent(const axis *lines, const relations *known) {
    print_kind(lines, COMBINATION);
    if (known)
        print_relations(known, lines->a);
    print_kind(lines, ZERO);
}
