/* gzip, through zlib. */
#define ZLIB_CONST
#include <limits.h>
#include <stdlib.h>
#include <zlib.h>

#include "cli/io/reader.h"

/* zlib counts in unsigned int. */
static uInt piece(size_t size) {
    return size < UINT_MAX ? (uInt)size : UINT_MAX;
}

/* Tapes and some tools pad a file with zeros. */
static bool only_zeros(io_span rest) {
    while (rest.begin < rest.end && *rest.begin == '\0')
        rest.begin++;
    return rest.begin == rest.end;
}

/* A file may hold several members in a row, as those of bgzip do. */
static bool inflate_all(const io_reader *reader, z_stream *stream, io_span rest, io_buffer *out) {
    for (;;) {
        if (!io_make_room(reader, out))
            return IO_REFUSE(reader, 0,
                             "unpacked, this is too long to hold in memory (over %.4g GB); "
                             "unpack it to a file with gunzip",
                             (double)out->size / 1e9);
        stream->next_in = (const Bytef *)rest.begin;
        stream->avail_in = piece(io_length(rest));
        stream->next_out = (Bytef *)out->bytes + out->size;
        stream->avail_out = piece(out->capacity - out->size);
        const int status = inflate(stream, Z_NO_FLUSH);
        rest.begin = (const char *)stream->next_in;
        out->size = (size_t)((char *)stream->next_out - out->bytes);
        if (status == Z_STREAM_END) {
            if (only_zeros(rest))
                return true;
            if (!io_starts_with(rest, IO_GZIP_MAGIC))
                return IO_REFUSE(reader, 0, "other data follows the end of the gzip data");
            (void)inflateReset(stream);
        } else if (status == Z_BUF_ERROR) {
            return IO_REFUSE(reader, 0, "the gzip data is truncated");
        } else if (status != Z_OK) {
            return IO_REFUSE(reader, 0, "cannot unpack the gzip data: %s",
                             stream->msg ? stream->msg : zError(status));
        }
    }
}

bool io_gunzip(const io_reader *reader, io_span packed, io_buffer *out) {
    enum { GZIP_ONLY = 16 };
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_ONLY + MAX_WBITS) != Z_OK)
        return IO_REFUSE(reader, 0, "out of memory while unpacking gzip");
    const bool unpacked = inflate_all(reader, &stream, packed, out);
    (void)inflateEnd(&stream);
    return unpacked;
}
