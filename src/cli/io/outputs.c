/* Each output is written to a hidden file beside its target, and renamed over it at the end. */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/io/interrupt.h"
#include "cli/io/reader.h"
#include "cli/io/write.h"

#define STAGE_NAME "/.ordlu-XXXXXX"

typedef struct file {
    struct file *next;
    char *path; /* as the user gave it */
    bool exists;
    struct stat status;
    /* Outputs only: */
    char *target;         /* the path with its links resolved */
    char *stage, *backup; /* the new contents, and the old ones during the commit */
    FILE *stream;
    bool staged, backed_up, placed;
} file;

struct io_outputs {
    file *inputs, *files;
    bool failed; /* a write went wrong, or a signal removed the stages */
};

static bool fail(const file *output, io_error *error) {
    return IO_FAIL(error, output->path, "cannot write: %s", strerror(errno));
}

static void remove_stage(file *output) {
    if (output->staged)
        (void)unlink(output->stage);
    output->staged = false;
}

static void remove_stages(void *context) {
    io_outputs *outputs = context;
    for (file *output = outputs->files; output; output = output->next)
        remove_stage(output);
    outputs->failed = true;
}

io_outputs *io_outputs_create(void) {
    io_outputs *outputs = calloc(1, sizeof *outputs);
    if (outputs)
        io_watch_signals(remove_stages, outputs);
    return outputs;
}

static file *add_file(file **list, const char *path) {
    file *added = calloc(1, sizeof *added);
    char *copy = strdup(path);
    if (!added || !copy) {
        free(added);
        free(copy);
        return NULL;
    }
    added->path = copy;
    io_hold_signals();
    added->next = *list;
    *list = added;
    io_release_signals();
    return added;
}

static bool is_same_file(const file *a, const file *b) {
    if (a->exists && b->exists)
        return a->status.st_dev == b->status.st_dev && a->status.st_ino == b->status.st_ino;
    return a->target && b->target && strcmp(a->target, b->target) == 0;
}

static bool spares_inputs(const io_outputs *outputs, const file *output, io_error *error) {
    for (const file *input = outputs->inputs; input; input = input->next)
        if (is_same_file(input, output))
            return IO_FAIL(error, output->path,
                           "this is the same file as the input %s; choose another output",
                           input->path);
    return true;
}

bool io_outputs_protect(io_outputs *outputs, const char *input_path, io_error *error) {
    file *input = add_file(&outputs->inputs, input_path);
    if (!input)
        return IO_FAIL(error, input_path, "out of memory");
    input->exists = (strcmp(input_path, "-") == 0 ? fstat(STDIN_FILENO, &input->status)
                                                  : stat(input_path, &input->status)) == 0;
    return true;
}

/* The first `length` characters of `head`, and then `tail`. */
static char *join(const char *head, size_t length, const char *tail) {
    size_t size = length + strlen(tail) + 1;
    char *joined = malloc(size);
    if (joined)
        (void)snprintf(joined, size, "%.*s%s", (int)length, head, tail);
    return joined;
}

/* realpath for a file that does not exist yet. */
static char *resolve_new(const char *path) {
    char *anchored = join("./", *path == '/' ? 0 : 2, path);
    if (!anchored)
        return NULL;
    const char *name = strrchr(anchored, '/');
    char *folder = join(anchored, (size_t)(name - anchored), "/");
    char *resolved = folder ? realpath(folder, NULL) : NULL;
    char *target = resolved ? join(resolved, strlen(resolved), name) : NULL;
    int cause = errno;
    free(resolved);
    free(folder);
    free(anchored);
    errno = cause;
    return target;
}

static bool locate(file *output, io_error *error) {
    output->exists = stat(output->path, &output->status) == 0;
    if (!output->exists && (errno != ENOENT || !*output->path))
        return fail(output, error);
    if (output->exists && !S_ISREG(output->status.st_mode))
        return IO_FAIL(error, output->path, "cannot write: this is %s",
                       S_ISDIR(output->status.st_mode) ? "a directory" : "not a regular file");
    struct stat link_status;
    if (!output->exists && lstat(output->path, &link_status) == 0)
        return IO_FAIL(error, output->path, "cannot write: this is a link to a missing file");
    output->target = output->exists ? realpath(output->path, NULL) : resolve_new(output->path);
    if (!output->target)
        return fail(output, error);
    size_t folder = (size_t)(strrchr(output->target, '/') - output->target);
    output->stage = join(output->target, folder, STAGE_NAME);
    output->backup = join(output->target, folder, STAGE_NAME "~");
    return (output->stage && output->backup) || fail(output, error);
}

static mode_t permissions(const file *output) {
    if (output->exists)
        return output->status.st_mode & 0777;
    mode_t mask = umask(0);
    (void)umask(mask);
    return 0666 & ~mask;
}

static void discard(file *output) {
    if (output->stream)
        (void)fclose(output->stream);
    output->stream = NULL;
    io_hold_signals();
    remove_stage(output);
    io_release_signals();
}

static bool open_stage(file *output, io_error *error) {
    discard(output);
    size_t length = strlen(output->stage);
    memcpy(output->stage + length - strlen(STAGE_NAME), STAGE_NAME, sizeof STAGE_NAME);
    io_hold_signals();
    int descriptor = mkstemp(output->stage);
    output->staged = descriptor >= 0;
    io_release_signals();
    if (descriptor < 0)
        return fail(output, error);
    memcpy(output->backup, output->stage, length);
    (void)fchmod(descriptor, permissions(output)); /* some file systems have none */
    output->stream = fdopen(descriptor, "wb");
    if (output->stream)
        return true;
    (void)close(descriptor);
    return fail(output, error);
}

bool io_outputs_declare(io_outputs *outputs, const char *path, io_file_kind kind, io_error *error) {
    file *output = add_file(&outputs->files, path);
    if (!output)
        return IO_FAIL(error, path, "out of memory");
    if (kind == IO_MATRIX_FILE && !io_writer_for(path))
        return IO_FAIL(error, path, "the extension chooses the format; use " IO_EXTENSIONS);
    if (!locate(output, error) || !spares_inputs(outputs, output, error))
        return false;
    for (const file *other = output->next; other; other = other->next)
        if (is_same_file(output, other))
            return IO_FAIL(error, path, "this is the same file as the output %s", other->path);
    if (output->exists && access(output->target, W_OK) != 0)
        return fail(output, error);
    bool writable = open_stage(output, error);
    discard(output);
    return writable;
}

static file *open_declared(io_outputs *outputs, const char *path, io_error *error) {
    file *output = outputs->files;
    while (output && (!output->backup || !output->stage || strcmp(output->path, path) != 0))
        output = output->next;
    if (output ? open_stage(output, error) : IO_FAIL(error, path, "this output was not declared"))
        return output;
    outputs->failed = true;
    return NULL;
}

FILE *io_outputs_open(io_outputs *outputs, const char *path, io_error *error) {
    file *output = open_declared(outputs, path, error);
    return output ? output->stream : NULL;
}

/* Without the fsync, a full disk may show only after the rename. EINVAL means that there is none.
 */
static bool finish(io_outputs *outputs, file *output, io_error *error) {
    FILE *stream = output->stream;
    output->stream = NULL;
    bool written = (fflush(stream) == 0 && !ferror(stream) &&
                    (fsync(fileno(stream)) == 0 || errno == EINVAL)) ||
                   fail(output, error);
    if (fclose(stream) != 0 && written)
        written = fail(output, error);
    if (!written)
        outputs->failed = true;
    return written;
}

bool io_outputs_write_matrix(io_outputs *outputs, const char *path, const io_matrix *matrix,
                             io_error *error) {
    io_writer *writer = io_writer_for(path);
    if (!writer)
        return IO_FAIL(error, path, "a matrix is written as " IO_EXTENSIONS);
    file *output = open_declared(outputs, path, error);
    if (!output)
        return false;
    writer(output->stream, matrix);
    return finish(outputs, output, error);
}

bool io_outputs_write_sparse(io_outputs *outputs, const char *path, const io_sparse *matrix,
                             io_error *error) {
    file *output = open_declared(outputs, path, error);
    if (!output)
        return false;
    io_write_sparse(output->stream, matrix);
    return finish(outputs, output, error);
}

/* The target is looked at again, since it may have changed during the work. */
static bool place(const io_outputs *outputs, file *output, io_error *error) {
    output->exists = lstat(output->target, &output->status) == 0;
    if (output->exists) {
        if (!S_ISREG(output->status.st_mode))
            return IO_FAIL(error, output->path, "cannot write: this is no longer a regular file");
        if (!spares_inputs(outputs, output, error))
            return false;
        output->backed_up = link(output->target, output->backup) == 0 ||
                            rename(output->target, output->backup) == 0;
        if (!output->backed_up)
            return fail(output, error);
    }
    output->placed = rename(output->stage, output->target) == 0;
    output->staged = !output->placed;
    return output->placed || fail(output, error);
}

static void settle(file *output, bool keep_new) {
    if (!keep_new && output->backed_up && rename(output->backup, output->target) != 0)
        return; /* the backup is now the only copy */
    if (output->backed_up)
        (void)unlink(output->backup);
    else if (!keep_new && output->placed)
        (void)unlink(output->target);
    output->backed_up = output->placed = false;
}

bool io_outputs_commit(io_outputs *outputs, io_error *error) {
    for (file *output = outputs->files; output; output = output->next)
        if (output->stream && !finish(outputs, output, error))
            return false;
    io_hold_signals();
    bool done = !outputs->failed || IO_FAIL(error, NULL, "the outputs are incomplete");
    for (file *output = outputs->files; output && done; output = output->next)
        done = !output->staged || place(outputs, output, error);
    for (file *output = outputs->files; output; output = output->next)
        settle(output, done);
    io_release_signals();
    return done;
}

static void free_files(file *list) {
    while (list) {
        file *next = list->next;
        free(list->path);
        free(list->target);
        free(list->stage);
        free(list->backup);
        free(list);
        list = next;
    }
}

void io_outputs_free(io_outputs *outputs) {
    if (!outputs)
        return;
    for (file *output = outputs->files; output; output = output->next)
        discard(output);
    io_unwatch_signals();
    free_files(outputs->inputs);
    free_files(outputs->files);
    free(outputs);
}
