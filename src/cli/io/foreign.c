/* Formats that are not read, recognized so that the message can name them. */
#include "cli/io/reader.h"

#define UNPACK(name, tool) "compressed with " name "; unpack it, or pipe it in from " tool

#define SIGNATURE(bytes, description)                                                              \
    { bytes, sizeof(bytes) - 1, description }

static const struct {
    const char *bytes;
    size_t length;
    const char *description;
} signatures[] = {
    SIGNATURE(IO_GZIP_MAGIC, "compressed with gzip twice; unpack it once"),
    SIGNATURE("BZh9", UNPACK("bzip2", "bzcat")),
    SIGNATURE("\xFD\x37zXZ", UNPACK("xz", "xzcat")),
    SIGNATURE("\x28\xB5\x2F\xFD", UNPACK("Zstandard", "zstdcat")),
    SIGNATURE("7z\xBC\xAF", "a 7-Zip archive; unpack it"),
    SIGNATURE("MATLAB 5.0 MAT-file", "a MATLAB .mat file; export the matrix with writematrix"),
    SIGNATURE("MATLAB 7.3 MAT-file", "a MATLAB .mat file; export the matrix with writematrix"),
    SIGNATURE("\x89HDF\r\n", "an HDF5 file"),
    SIGNATURE("CDF\x01", "a NetCDF file"),
    SIGNATURE("\xD0\xCF\x11\xE0", "an Excel .xls workbook; save the sheet as CSV"),
    SIGNATURE("PAR1\x15", "a Parquet file"),
    SIGNATURE("ARROW1\0", "an Arrow file"),
    SIGNATURE("\x80\x04\x95", "a Python pickle"),
    SIGNATURE("\x80\x05\x95", "a Python pickle"),
    SIGNATURE("\x00\x12\x7B\x50", "a PETSc binary matrix"),
    SIGNATURE("%PDF-", "a PDF document"),
    SIGNATURE("\x89PNG", "a PNG image"),
};

static io_span head(io_span bytes, size_t length) {
    return (io_span){bytes.begin, io_length(bytes) < length ? bytes.end : bytes.begin + length};
}

static bool contains(io_span bytes, const char *text) {
    for (; bytes.begin < bytes.end; bytes.begin++)
        if (io_starts_with(bytes, text))
            return true;
    return false;
}

static const char *describe_zip(io_span start) {
    if (contains(start, "[Content_Types].xml") || contains(start, "xl/") ||
        contains(start, "docProps/") || contains(start, "_rels/"))
        return "an Excel .xlsx workbook; save the sheet as CSV";
    if (contains(start, "opendocument"))
        return "an OpenDocument .ods spreadsheet; save the sheet as CSV";
    if (contains(start, ".npy"))
        return "a NumPy .npz archive; save the one array with numpy.save";
    return "a zip archive; unpack it";
}

const char *io_foreign_binary(io_span bytes) {
    for (size_t k = 0; k < sizeof signatures / sizeof *signatures; k++)
        if (io_length(bytes) >= signatures[k].length &&
            memcmp(bytes.begin, signatures[k].bytes, signatures[k].length) == 0)
            return signatures[k].description;
    if (io_starts_with(bytes, "PK\x03\x04"))
        return describe_zip(head(bytes, 256));
    enum { TAR_MAGIC = 257 };
    if (io_length(bytes) > TAR_MAGIC + 6 && bytes.begin[TAR_MAGIC - 1] == '\0' &&
        memcmp(bytes.begin + TAR_MAGIC, "ustar", 5) == 0)
        return "a tar archive; unpack it";
    return NULL;
}

/* The third line starts with a type such as RUA, and the fourth with a Fortran format. */
static bool is_harwell_boeing(io_span text) {
    io_cursor cursor = {text.begin, text.end, 1};
    io_next_line(&cursor);
    io_next_line(&cursor);
    io_span type = io_next_word(&cursor);
    io_next_line(&cursor);
    return io_length(type) == 3 && strchr("RCPIQrcpiq", type.begin[0]) &&
           strchr("SUHZRsuhzr", type.begin[1]) && strchr("AEae", type.begin[2]) &&
           io_starts_with(io_next_word(&cursor), "(");
}

static bool is_binary(io_span text) {
    size_t controls = 0;
    for (const char *p = text.begin; p < text.end; p++)
        controls += (unsigned char)*p < ' ' && !io_is_blank(*p) && !io_is_line_end(*p);
    return controls > 2 && controls > io_length(text) / 16;
}

const char *io_foreign_text(io_span text) {
    text = head(text, 1024);
    if (is_binary(text))
        return "binary data in an unknown format";
    if (is_harwell_boeing(text))
        return "a Harwell-Boeing or Rutherford-Boeing file; use its Matrix Market version";
    if (io_starts_with(text, "version https://git-lfs"))
        return "a Git LFS pointer; fetch the data with git lfs pull";
    if (io_starts_with(text, "<!DOCTYPE") || io_starts_with(text, "<html") ||
        io_starts_with(text, "<?xml"))
        return "an HTML or XML page";
    if (io_starts_with(text, "# Created by Octave") && contains(text, "# type: sparse"))
        return "a sparse matrix in Octave's text format";
    if (io_length(text) > 1 && (*text.begin == '[' || *text.begin == '{') &&
        strchr("[{\" \r\n-0123456789", text.begin[1]))
        return "JSON or an array in brackets; write one row to a line, without brackets";
    return NULL;
}
