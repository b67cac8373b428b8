/* usage: io_throughput [N]
 * Writes an N x N matrix in several kinds of text to a file in the current folder, and prints how
 * fast io_read reads each from the page cache: the median of five runs, on one thread. */
#include <math.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/io/io.h"

typedef enum { TABLE, ARRAY, COORDINATE } format;

static const struct {
    const char *name;
    format format;
    int digits;
} kinds[] = {{"CSV, 17 digits", TABLE, 17},
             {"CSV, 6 digits", TABLE, 6},
             {"CSV, integers from -9 to 9", TABLE, 0},
             {"Matrix Market array, 17 digits", ARRAY, 17},
             {"Matrix Market coordinate, 17 digits", COORDINATE, 17},
             {"Matrix Market coordinate, integers", COORDINATE, 0}};

static double entry(long i, long j, int digits) {
    double value = 9 * sin((double)(i * i + 7 * i * j + j + 1));
    return digits ? value : round(value) + 0.0;
}

static void write_file(FILE *file, format kind, int digits, long n) {
    if (kind == ARRAY)
        (void)fprintf(file, "%%%%MatrixMarket matrix array real general\n%ld %ld\n", n, n);
    if (kind == COORDINATE)
        (void)fprintf(file, "%%%%MatrixMarket matrix coordinate real general\n%ld %ld %ld\n", n, n,
                      n * n);
    for (long outer = 0; outer < n; outer++)
        for (long inner = 0; inner < n; inner++) {
            if (kind == COORDINATE)
                (void)fprintf(file, "%ld %ld ", inner + 1, outer + 1);
            (void)fprintf(file, "%.*g%c", digits,
                          kind == TABLE ? entry(outer, inner, digits) : entry(inner, outer, digits),
                          kind == TABLE && inner + 1 < n ? ',' : '\n');
        }
}

static double now(void) {
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* NaN if the matrix does not come back. */
static double median_seconds(const char *path, int digits, long n) {
    enum { RUNS = 5 };
    double seconds[RUNS];
    for (int run = 0; run < RUNS; run++) {
        io_matrix matrix;
        io_error error;
        double start = now();
        bool right = io_read(path, NULL, &matrix, &error);
        seconds[run] = now() - start;
        right = right && matrix.rows == n && matrix.columns == n;
        for (long k = 0; right && k < n * n; k += 101)
            right = fabs(((double *)matrix.values)[k] - entry(k % n, k / n, digits)) < 1e-5;
        io_matrix_free(&matrix);
        if (!right)
            return NAN;
    }
    qsort(seconds, RUNS, sizeof *seconds, compare);
    return seconds[RUNS / 2];
}

int main(int count, char **arguments) {
    long n = count > 1 ? strtol(arguments[1], NULL, 10) : 2000;
    printf("| Text, n = %ld | MB | MB/s |\n|---|---|---|\n", n);
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        char path[] = "io_throughput-XXXXXX";
        FILE *file = fdopen(mkstemp(path), "w");
        if (!file) {
            perror(path);
            return 1;
        }
        write_file(file, kinds[k].format, kinds[k].digits, n);
        double megabytes = (double)ftell(file) / 1e6;
        double seconds = fclose(file) == 0 ? median_seconds(path, kinds[k].digits, n) : NAN;
        (void)unlink(path);
        if (isnan(seconds)) {
            (void)fprintf(stderr, "%s: the matrix was not read back\n", kinds[k].name);
            return 1;
        }
        printf("| %s | %.0f | %.0f |\n", kinds[k].name, megabytes, megabytes / seconds);
    }
    return 0;
}
