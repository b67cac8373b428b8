/* The fuzzer's checks, on every truncation and many one-byte changes of a few files. */
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"
#include "support/allocations.h"
#include "support/check.h"

typedef struct {
    const char *bytes;
    size_t size;
} file;

#define FILE_OF(bytes)                                                                             \
    { bytes, sizeof(bytes) - 1 }

static const file files[] = {
    FILE_OF("%%MatrixMarket matrix coordinate complex hermitian\n%\n2 2 2\n1 1 1 0\n2 1 2e3 -1\n"),
    FILE_OF("%%MatrixMarket matrix array integer skew-symmetric\r\n3 3\r\n1\r\n2\r\n3\r\n"),
    FILE_OF("Title\n\n\"\",\"a\",\"b\"\"\"\n\"x\ny\",1.5,(1+2j)\n# note\nz,-3D2,True # 4\n"),
    FILE_OF("sep=;\n# a;b\n1,5;2;\n3;4,25;\n"),
    FILE_OF("   a  b\n0  1  2\n1  3  4\n"),
    FILE_OF("\xFF\xFE\x61\0\t\0b\0\n\0\x31\0\t\0\x32\0"),
    FILE_OF("\x93NUMPY\x01\0\x36\0{'descr': '>f2', 'fortran_order': False,'shape':(2,2)}"
            "\x3C\0\x40\0\x42\0\0\x01"),
};

/* On a copy of just that size, so that a sanitizer sees any read past its end. */
static void check_bytes(const char *bytes, size_t size, size_t position, char replacement) {
    char *copy = allocate((int64_t)size, 1);
    memcpy(copy, bytes, size);
    if (position < size)
        copy[position] = replacement;
    const char *broken = broken_promise(copy, size);
    if (broken)
        fail_msg("%s: %.*s", broken, (int)size, copy);
    free(copy);
}

TEST(truncated_files_keep_the_promises) {
    for (int k = 0; k < COUNT_OF(files); k++)
        for (size_t size = 0; size <= files[k].size; size++)
            check_bytes(files[k].bytes, size, size, 0);
}

TEST(changed_files_keep_the_promises) {
    static const char replacements[] = "\n\t \",;#.-09e\x1B\xFF";
    for (int k = 0; k < COUNT_OF(files); k++)
        for (size_t position = 0; position < files[k].size; position++)
            for (size_t r = 0; r < sizeof replacements; r++)
                check_bytes(files[k].bytes, files[k].size, position, replacements[r]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(truncated_files_keep_the_promises),
        cmocka_unit_test(changed_files_keep_the_promises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
