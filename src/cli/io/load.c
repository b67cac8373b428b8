/* From a path to bytes in memory, and from bytes to UTF-8. */
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/io/reader.h"

/* Half of the memory is left for the matrix. */
bool io_make_room(const io_reader *reader, io_buffer *buffer) {
    if (buffer->size < buffer->capacity)
        return true;
    const size_t most = (size_t)(reader->memory_limit / 2);
    const size_t wanted = buffer->capacity + buffer->capacity / 2 + 65536;
    const size_t capacity = wanted < most ? wanted : most;
    char *grown = capacity > buffer->size ? realloc(buffer->bytes, capacity) : NULL;
    if (grown)
        *buffer = (io_buffer){grown, buffer->size, capacity};
    return grown != NULL;
}

static bool read_stream(const io_reader *reader, int descriptor, io_contents *contents) {
    io_buffer buffer = {0};
    while (io_make_room(reader, &buffer)) {
        ssize_t count = read(descriptor, buffer.bytes + buffer.size, buffer.capacity - buffer.size);
        buffer.size += count > 0 ? (size_t)count : 0;
        contents->bytes = (io_span){buffer.bytes, buffer.bytes + buffer.size};
        if (count == 0)
            return true;
        if (count < 0 && errno != EINTR)
            return IO_REFUSE(reader, 0, "cannot read: %s", strerror(errno));
    }
    return IO_REFUSE(reader, 0,
                     "the stream is too long to hold in memory (%.4g GB); read it from a file",
                     (double)buffer.size / 1e9);
}

/* A mapped file costs no memory of the process's own, and a bad header is seen at once. */
static bool map_file(int descriptor, io_contents *contents) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0 ||
        lseek(descriptor, 0, SEEK_CUR) != 0)
        return false;
    const char *bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (bytes == MAP_FAILED)
        return false;
    *contents = (io_contents){{bytes, bytes + status.st_size}, true};
    return true;
}

bool io_load(const io_reader *reader, const char *path, io_contents *contents) {
    *contents = (io_contents){0};
    bool is_stdin = strcmp(path, "-") == 0;
    int descriptor = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return IO_REFUSE(reader, 0, "cannot open: %s", strerror(errno));
    bool loaded = map_file(descriptor, contents) || read_stream(reader, descriptor, contents);
    if (!is_stdin)
        (void)close(descriptor);
    return loaded;
}

void io_unload(io_contents *contents) {
    if (contents->mapped)
        (void)munmap((void *)contents->bytes.begin, io_length(contents->bytes));
    else
        free((void *)contents->bytes.begin);
}

/* By the byte-order mark or, without one, by the zero bytes of the first two characters. */
static const char *wide_encoding(io_span text) {
    if (io_length(text) < 4)
        return io_starts_with(text, "\xFF\xFE") ? "UTF-16LE" : NULL;
    const char *b = text.begin;
    if (memcmp(b, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (memcmp(b, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (io_starts_with(text, "\xFF\xFE") || (b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (io_starts_with(text, "\xFE\xFF") || (!b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return NULL;
}

static bool convert(const io_reader *reader, const char *encoding, io_span *text, char **storage) {
    size_t left = io_length(*text);
    size_t room = left + left / 2 + 1;
    *storage = malloc(room);
    if (!*storage)
        return IO_REFUSE(reader, 0, "out of memory while decoding %s", encoding);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return IO_REFUSE(reader, 0, "this system cannot decode %s; save it as UTF-8", encoding);
    char *in = (char *)text->begin;
    char *out = *storage;
    (void)iconv(converter, &in, &left, &out, &room);
    (void)iconv_close(converter);
    *text = (io_span){*storage, out};
    if (left == 0)
        return true;
    io_cursor cursor = {text->begin, text->end, 1};
    while (cursor.at < cursor.end)
        io_next_line(&cursor);
    return IO_REFUSE(reader, cursor.line, "the %s text is damaged or truncated", encoding);
}

bool io_decode(const io_reader *reader, io_span *text, char **storage) {
    const char *encoding = wide_encoding(*text);
    if (encoding && !convert(reader, encoding, text, storage))
        return false;
    while (io_starts_with(*text, "\xEF\xBB\xBF"))
        text->begin += 3;
    if (text->begin < text->end && text->end[-1] == '\x1A') /* the end-of-file mark of DOS */
        text->end--;
    return true;
}
