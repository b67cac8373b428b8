#include <errno.h>
#include <signal.h>
#include <string.h>

#include "cli/factor.h"
#include "cli/progress.h"
#include "cli/solve.h"
#include "cli/stationary.h"

static bool declare(io_outputs *outputs, const char *path, io_file_kind kind, io_error *error) {
    return !path || io_outputs_declare(outputs, path, kind, error);
}

/* A bad output path should show before the long work, not after it. */
static bool plan_outputs(io_outputs *outputs, const request *asked, io_error *error) {
    return io_outputs_protect(outputs, asked->matrix, error) &&
           (!asked->right_hand_sides ||
            io_outputs_protect(outputs, asked->right_hand_sides, error)) &&
           declare(outputs, asked->lower, IO_MATRIX_FILE, error) &&
           declare(outputs, asked->upper, IO_MATRIX_FILE, error) &&
           declare(outputs, asked->null_space, IO_MATRIX_FILE, error) &&
           declare(outputs, asked->output, IO_MATRIX_FILE, error) &&
           declare(outputs, asked->plot, IO_OTHER_FILE, error);
}

static exit_status run(request *asked, io_error *error) {
    static exit_status (*const runners[COMMAND_COUNT])(const request *, io_outputs *,
                                                       io_error *) = {
        [FACTOR] = run_factor, [SOLVE] = run_solve, [STATIONARY] = run_stationary};
    if (asked->help) {
        print_help(asked->command);
        return EXIT_DONE;
    }
    if (asked->version) {
        printf("ordlu %s\n", ordlu_version());
        return EXIT_DONE;
    }
    exit_status status = EXIT_ERROR;
    io_outputs *outputs = io_outputs_create();
    if (!outputs) {
        fail_memory(error);
    } else if (plan_outputs(outputs, asked, error)) {
        asked->options.progress = progress_start();
        status = runners[asked->command](asked, outputs, error);
        progress_stop();
    }
    io_outputs_free(outputs);
    return status;
}

static bool close_standard_output(io_error *error) {
    const bool failed_earlier = ferror(stdout);
    return (fclose(stdout) == 0 && !failed_earlier) ||
           fail(error, "cannot write to standard output: %s", strerror(errno));
}

int main(int argc, char **argv) {
    /* A closed pipe and a file size limit are failed writes like any other. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);

    request asked;
    io_error error;
    if (!parse_request(&asked, argc, argv, &error)) {
        (void)fprintf(stderr, "ordlu: %s\nSee 'ordlu --help'.\n", error.message);
        return EXIT_ERROR;
    }
    const exit_status status = run(&asked, &error);
    if (status == EXIT_ERROR || !close_standard_output(&error)) {
        (void)fprintf(stderr, "ordlu: %s\n", error.message);
        return EXIT_ERROR;
    }
    return (int)status;
}
