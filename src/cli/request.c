#include "cli/request.h"

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const form_names[FORM_COUNT] = {"general", "unit-lower", "unit-upper", "pivoted",
                                            "two-sided"};

static const char *const command_names[COMMAND_COUNT] = {
    [FACTOR] = "factor", [SOLVE] = "solve", [STATIONARY] = "stationary"};

/* What getopt_long returns. */
enum {
    OPERAND = 1,
    HELP = 256,
    VERSION,
    JSON,
    FORM,
    ZERO,
    TOLERANCE,
    LOWER,
    UPPER,
    NULL_SPACE,
    PLOT,
    OUTPUT,
    READING
};

enum { MOST_FLAGS = 32 };

static const struct {
    struct option option;
    subcommand owners[2]; /* none for a flag of every command */
} own_flags[] = {
    {{"help", no_argument, NULL, HELP}, {NO_COMMAND}},
    {{"version", no_argument, NULL, VERSION}, {NO_COMMAND}},
    {{"json", no_argument, NULL, JSON}, {NO_COMMAND}},
    {{"zero", required_argument, NULL, ZERO}, {FACTOR, SOLVE}},
    {{"tolerance", required_argument, NULL, TOLERANCE}, {FACTOR, SOLVE}},
    {{"form", required_argument, NULL, FORM}, {FACTOR}},
    {{"lower", required_argument, NULL, LOWER}, {FACTOR}},
    {{"upper", required_argument, NULL, UPPER}, {FACTOR}},
    {{"null-space", required_argument, NULL, NULL_SPACE}, {FACTOR}},
    {{"plot", required_argument, NULL, PLOT}, {FACTOR}},
    {{"output", required_argument, NULL, OUTPUT}, {SOLVE, STATIONARY}},
};

enum { OWN_FLAGS = sizeof own_flags / sizeof *own_flags };

static int find_name(const char *const *names, int count, const char *name) {
    for (int k = 0; k < count; k++)
        if (names[k] && strcmp(names[k], name) == 0)
            return k;
    return -1;
}

static bool set_form(ordlu_options *options, const char *value, io_error *error) {
    const int form = find_name(form_names, FORM_COUNT, value);
    if (form < 0)
        return fail(error,
                    "--form takes general, unit-lower, unit-upper, pivoted or two-sided, not '%s'",
                    value);
    options->form = (ordlu_form)form;
    return true;
}

static bool set_threshold(ordlu_options *options, ordlu_zero test, const char *value) {
    char *end = NULL;
    options->zero = test;
    options->threshold = strtod(value, &end);
    return end != value && !*end && isfinite(options->threshold) && options->threshold >= 0;
}

static bool set_zero(ordlu_options *options, const char *value, io_error *error) {
    static const char *const names[] = {
        [ORDLU_ZERO_AUTO] = "auto", [ORDLU_ZERO_STRICT] = "strict", [ORDLU_ZERO_EXACT] = "exact"};
    const int named = find_name(names, sizeof names / sizeof *names, value);
    if (named >= 0) {
        options->zero = (ordlu_zero)named;
        return true;
    }
    return set_threshold(options, ORDLU_ZERO_THRESHOLD, value) ||
           fail(error, "--zero takes auto, strict, exact or a finite number >= 0, not '%s'", value);
}

static bool set_plot(request *asked, const char *path, io_error *error) {
    const char *extension = strrchr(path, '.');
    if (!extension || strcasecmp(extension, ".svg") != 0)
        return fail(error, "--plot writes SVG, so its file must end in .svg, unlike '%s'", path);
    asked->plot = path;
    return true;
}

static bool add_operand(request *asked, const char *word, io_error *error) {
    if (asked->command == NO_COMMAND) {
        const int command = find_name(command_names, COMMAND_COUNT, word);
        if (command < 0)
            return fail(error,
                        "'%s' is not a command; the commands are factor, solve and stationary",
                        word);
        asked->command = (subcommand)command;
    } else if (!asked->matrix) {
        asked->matrix = word;
    } else if (asked->command == SOLVE && !asked->right_hand_sides) {
        asked->right_hand_sides = word;
    } else {
        return fail(error, "'%s' is one file too many for %s", word, command_names[asked->command]);
    }
    return true;
}

/* `word` is the argument at which getopt_long stood. */
static bool apply(request *asked, int code, const char *flag, const char *word, io_error *error) {
    switch (code) {
    case OPERAND:
        return add_operand(asked, optarg, error);
    case 'h':
    case HELP:
        asked->help = true;
        return true;
    case VERSION:
        asked->version = true;
        return true;
    case JSON:
        asked->json = true;
        return true;
    case FORM:
        return set_form(&asked->options, optarg, error);
    case ZERO:
        return set_zero(&asked->options, optarg, error);
    case TOLERANCE:
        return set_threshold(&asked->options, ORDLU_ZERO_RELATIVE, optarg) ||
               fail(error, "--tolerance takes a finite number >= 0, such as 1e-6, not '%s'",
                    optarg);
    case LOWER:
        asked->lower = optarg;
        return true;
    case UPPER:
        asked->upper = optarg;
        return true;
    case NULL_SPACE:
        asked->null_space = optarg;
        return true;
    case PLOT:
        return set_plot(asked, optarg, error);
    case OUTPUT:
        asked->output = optarg;
        return true;
    case ':':
        return fail(error, "%s needs a value", word);
    case '?':
        return fail(error, optopt >= HELP ? "'%s': this flag takes no value" : "unknown flag '%s'",
                    word);
    default:
        return io_parse_read_flag(&asked->reading, flag, optarg, error);
    }
}

/* getopt_long also takes the start of a flag, which a later release's flags could make ambiguous.
 */
static bool check_spelled_out(const char *word, const char *flag, io_error *error) {
    return !flag || strncmp(word + 2, flag, strlen(flag)) == 0 ||
           fail(error, "unknown flag '%s'; did you mean --%s?", word, flag);
}

static bool check_complete(const request *asked, const bool *given, io_error *error) {
    if (asked->command == NO_COMMAND)
        return fail(error, "give a command: 'ordlu factor FILE', 'ordlu solve MATRIX RHS' or "
                           "'ordlu stationary FILE'");
    for (int k = 0; k < OWN_FLAGS; k++) {
        const subcommand first = own_flags[k].owners[0], second = own_flags[k].owners[1];
        if (given[own_flags[k].option.val - HELP] && first != NO_COMMAND &&
            first != asked->command && second != asked->command)
            return fail(error, "--%s belongs to %s%s%s, not to %s", own_flags[k].option.name,
                        command_names[first], second ? " and " : "",
                        second ? command_names[second] : "", command_names[asked->command]);
    }
    if (given[ZERO - HELP] && given[TOLERANCE - HELP])
        return fail(error, "--zero and --tolerance each choose what counts as zero; give only one");
    if (asked->command != SOLVE)
        return asked->matrix || fail(error, "%s needs a file, or - for standard input",
                                     command_names[asked->command]);
    if (!asked->matrix || !asked->right_hand_sides)
        return fail(error, "solve needs two files: the matrix and the right-hand sides");
    if (strcmp(asked->matrix, "-") == 0 && strcmp(asked->right_hand_sides, "-") == 0)
        return fail(error, "only one of the two files can be standard input");
    return true;
}

bool parse_request(request *asked, int argc, char **argv, io_error *error) {
    *asked = (request){.options = ORDLU_OPTIONS_INIT};
    struct option flags[MOST_FLAGS + 1] = {{0}};
    for (int k = 0; k < OWN_FLAGS; k++)
        flags[k] = own_flags[k].option;
    for (int k = 0; io_read_flags[k] && OWN_FLAGS + k < MOST_FLAGS; k++)
        flags[OWN_FLAGS + k] =
            (struct option){io_read_flags[k], required_argument, NULL, READING + k};

    bool given[MOST_FLAGS] = {false}; /* by code, from HELP on */
    for (;;) {
        const char *word = argv[optind];
        int flag = MOST_FLAGS;
        /* "-" hands over operands in their order, and ":" leaves the messages to us. */
        const int code = getopt_long(argc, argv, "-:h", flags, &flag);
        if (code == -1)
            break;
        if (code >= HELP)
            given[code - HELP] = true;
        if (!check_spelled_out(word, flags[flag].name, error) ||
            !apply(asked, code, flags[flag].name, word, error))
            return false;
    }
    for (int k = optind; k < argc; k++)
        if (!add_operand(asked, argv[k], error))
            return false;
    return asked->help || asked->version || check_complete(asked, given, error);
}
