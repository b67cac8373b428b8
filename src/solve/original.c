#include "solve/original.h"

#include "base/error.h"
#include "solve/checks.h"
#include "solve/sizes.h"

/* Sums within this factor of each other are even. */
enum { EVEN_SPREAD = 16 };

/* Of its row's sum. Rounding such a matrix moves x by no more than a thousand roundings. */
#define DOMINANT_SHARE (0.5 + 0x1p-10)

/* The rows of A, or of its transpose. */
typedef struct {
    coefficients a;
    double divisor;       /* a power of two, above the length of a row */
    matrix plain, scaled; /* their sums over the divisor; and those with the other side scaled */
    matrix weights;       /* for the other side's sums */
} side;

static side carve_side(arena *from, coefficients a) {
    side s = {a, ldexp(2, ilogb((double)row_length(a.entries) + 1)), {0}, {0}, {0}};
    s.plain = carve_matrix(from, a.entries.rows, 1);
    s.scaled = carve_matrix(from, a.entries.rows, 1);
    s.weights = carve_matrix(from, a.entries.rows, 1);
    return s;
}

static void sum_lines(team crew, const side *s, matrix weights, matrix sums) {
    TYPED(fill)(sums, 0);
    TYPED(add_sums)(crew, SUM_SIZES, s->a, (sum_panels){.x = weights, .y = sums});
}

static bool is_even(matrix sums) {
    real least = REAL_MAX, most = 0;
    for (int64_t i = 0; i < sums.rows; i++) {
        const real sum = real_part(sums.data[i]);
        least = sum > 0 && sum < least ? sum : least;
        most = sum > most ? sum : most;
    }
    return most / EVEN_SPREAD <= least;
}

/* Of the lines that are not zero; and the midpoint of their exponents. */
static double mean_exponent(const side *s, matrix sums, double *middle) {
    double total = 0, count = 0, least = INFINITY, most = -INFINITY;
    for (int64_t i = 0; i < sums.rows; i++)
        if (s->plain.data[i] != 0) {
            const double exponent = log2(fmin(fmax(size_at(sums, i, 0), REAL_MIN), REAL_MAX));
            total += exponent;
            count++;
            least = fmin(least, exponent);
            most = fmax(most, exponent);
        }
    *middle = count > 0 ? (least + most) / 2 : 0;
    return share_of(total, count);
}

/* Scales `first` by its sums, and then sums `second`. Of all scales that leave the entries one
 * total, the best have the largest product; this returns the mean exponent of these. */
static double scale_in_turn(team crew, const side *first, const side *second) {
    for (int64_t i = 0; i < first->plain.rows; i++)
        first->weights.data[i] = scale_for(size_at(first->plain, i, 0) * first->divisor);
    sum_lines(crew, second, first->weights, second->scaled);
    double middle;
    return mean_exponent(first, first->weights, &middle) -
           mean_exponent(second, second->scaled, &middle) - log2((double)second->plain.rows);
}

/* Leaves the scales of the columns in their weights, and the sums with those in the rows. Returns
 * the exponent that brings the sizes of both sides together. */
static int even_out(team crew, const side *rows, const side *columns) {
    const double rows_first = scale_in_turn(crew, rows, columns);
    if (rows_first > scale_in_turn(crew, columns, rows) + 1) {
        for (int64_t j = 0; j < columns->plain.rows; j++)
            columns->weights.data[j] = scale_for(size_at(columns->scaled, j, 0));
        sum_lines(crew, rows, columns->weights, rows->scaled);
    }
    double of_rows, of_weights;
    mean_exponent(rows, rows->scaled, &of_rows);
    mean_exponent(columns, columns->weights, &of_weights);
    return (int)((-of_weights - of_rows) / 2);
}

static void find_sizes(original *given, team crew, const side *rows, const side *columns) {
    TYPED(fill)(rows->weights, (real)(1 / columns->divisor));
    sum_lines(crew, columns, rows->weights, columns->plain);
    given->is_even = is_even(rows->plain) && is_even(columns->plain);
    double unit = sqrt(1 / (double)scale_for(given->norm));
    if (given->is_even)
        unit = 1 / (double)scale_for(unit);
    else
        unit = ldexp(1, even_out(crew, rows, columns));
    for (int64_t i = 0; i < rows->plain.rows; i++)
        given->row_sizes[i] = given->is_even ? size_at(rows->plain, i, 0) / unit * rows->divisor
                                             : fmin(size_at(rows->scaled, i, 0), REAL_MAX) * unit;
    for (int64_t j = 0; j < columns->plain.rows; j++)
        given->column_sizes[j] = given->is_even ? unit : 1 / unit / size_at(columns->weights, j, 0);
}

static bool is_dominant(const side *rows) {
    const band a = rows->a.entries;
    for (int64_t i = 0; i < a.rows && a.rows == a.cols; i++)
        if (!(size_of(*band_at(a, i, i)) / rows->divisor >
              DOMINANT_SHARE * size_at(rows->plain, i, 0)))
            return false;
    return a.rows == a.cols;
}

static void carve_survey(original *given, side *rows, side *columns, arena *from) {
    given->row_sizes = carve(from, given->a.entries.rows, sizeof(double));
    given->column_sizes = carve(from, given->a.entries.cols, sizeof(double));
    *rows = carve_side(from, given->a);
    *columns = carve_side(from, transposed_coefficients(given->a));
}

ordlu_status TYPED(survey_original)(original *given, coefficients a, coefficients as_given) {
    *given = (original){.a = a};
    side rows, columns;
    arena measured = {NULL, 0};
    carve_survey(given, &rows, &columns, &measured);
    given->memory = malloc(bytes_needed(&measured));
    if (!given->memory)
        return ordlu_fail_memory();
    carve_survey(given, &rows, &columns, &(arena){given->memory, 0});

    const team crew = {.threads = ordlu_thread_count()};
    TYPED(fill)(columns.weights, (real)(1 / rows.divisor));
    sum_lines(crew, &rows, columns.weights, rows.plain);
    given->divisor = rows.divisor;
    given->is_dominant = is_dominant(&rows);
    given->norm = TYPED(weighted_norm)(rows.plain.data, NULL, rows.plain.rows);
    const ordlu_status status =
        isfinite(given->norm) ? ORDLU_OK : TYPED(check_finite)("a", as_given);
    if (status == ORDLU_OK)
        find_sizes(given, crew, &rows, &columns);
    else
        free(given->memory);
    return status;
}
