/* ordlu_save and ordlu_load. */
#include <stdlib.h>
#include <string.h>

#include "factors/factors.h"
#include "support/allocations.h"
#include "support/planted.h"

/* The general form of the row-major [0 4 0; 0 0 2], written from docs/internals/formats.md. */
static const char VERSION_1[] = "\x6f\x72\x64\x6c\x75\x4c\x55\x00\x01\x00\x00\x00\x00\x00\x00\x00"
                                "\x65\x00\x00\x00\x00\x00\x00\x00\x64\x00\x00\x00\x00\x00\x00\x00"
                                "\x00\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00"
                                "\x02\x00\x00\x00\x00\x00\x00\x00\x03\x00\x00\x00\x00\x00\x00\x00"
                                "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"
                                "\x00\x00\x00\x00\x00\x00\xf0\x3f\x00\x00\x00\x00\x00\x00\x00\x00"
                                "\x02\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"
                                "\x01\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00"
                                "\x02\x00\x00\x00\x00\x00\x00\x00\xb5\x34\x14\xc7\x57\x4f\x9b\x9e";

enum { VERSION_1_SIZE = sizeof VERSION_1 - 1, ROOM = 1024 };
enum {
    VERSION = 1,
    LAYOUT,
    SCALAR,
    FORM,
    FLAGS,
    ROWS,
    COLS,
    KL,
    KU,
    GROWTH,
    DROPPED,
    RANK,
    PIVOTS
};

static void set_word(unsigned char *bytes, size_t place, uint64_t word) {
    for (int k = 0; k < 8; k++)
        bytes[8 * place + k] = (unsigned char)(word >> 8 * k);
}

/* Changes a word and mends the checksum. */
static void rewrite(unsigned char *bytes, size_t size, size_t place, uint64_t word) {
    set_word(bytes, place, word);
    uint64_t hash = 14695981039346656037U;
    for (size_t k = 0; k + 8 < size; k++)
        hash = (hash ^ bytes[k]) * 1099511628211U;
    set_word(bytes, size / 8 - 1, hash);
}

/* From an allocation of exactly that size, so that AddressSanitizer sees any overrun. */
static ordlu_factors *load_or_null(const void *bytes, size_t size) {
    void *copy = allocate((int64_t)size, 1);
    memcpy(copy, bytes, size);
    ordlu_factors *loaded = copy;
    const ordlu_status status = ordlu_load(copy, size, &loaded);
    assert_int_equal(status, loaded ? ORDLU_OK : ORDLU_ERROR_ARGUMENT);
    free(copy);
    return loaded;
}

static bool same_number(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static void assert_survives(const ordlu_factors *f) {
    unsigned char bytes[ROOM];
    ordlu_factors *g = load_or_null(bytes, ordlu_save(f, bytes, ROOM));
    assert_non_null(g);
    assert_true(g->layout == f->layout && g->scalar_letter == f->scalar_letter &&
                g->rows == f->rows && g->cols == f->cols && g->rank == f->rank &&
                g->is_band == f->is_band && g->kl == f->kl && g->ku == f->ku &&
                g->form == f->form && g->certain == f->certain &&
                g->is_hermitian == f->is_hermitian && same_number(g->growth, f->growth) &&
                same_number(g->dropped, f->dropped));
    assert_memory_equal(g->pivots, f->pivots, f->rank * sizeof *f->pivots);
    assert_memory_equal(g->independent_rows, f->independent_rows, f->rank * sizeof(int64_t));
    assert_memory_equal(g->independent_columns, f->independent_columns, f->rank * sizeof(int64_t));
    assert_memory_equal(g->witness, f->witness, sizeof f->witness);
    ordlu_free(g);
}

TEST(version_1_loads_and_is_what_is_saved) {
    double a[2][3] = {{0, 4, 0}, {0, 0, 2}}, x[3];
    ordlu_factors *made, *loaded = load_or_null(VERSION_1, VERSION_1_SIZE);
    assert_int_equal(ordlu_dfactor(ORDLU_ROW_MAJOR, 2, 3, a[0], 3, NULL, &made), ORDLU_OK);
    assert_true(ordlu_rank(loaded) == 2 && ordlu_certain(loaded) && ordlu_growth(loaded) == 1);
    assert_int_equal(ordlu_find_witness(loaded, ORDLU_FORM_UNIT_UPPER)->k, 1);
    assert_int_equal(
        ordlu_dsolve(loaded, a[0], 3, ORDLU_NO_TRANSPOSE, 1, (double[]){8, 6}, 1, x, 1), ORDLU_OK);
    assert_true(x[0] == 0 && x[1] == 2 && x[2] == 3);

    char bytes[ROOM] = {0};
    assert_int_equal(ordlu_save(made, NULL, 0), VERSION_1_SIZE);
    assert_int_equal(ordlu_save(made, bytes, VERSION_1_SIZE - 1), VERSION_1_SIZE);
    assert_int_equal(bytes[0], 0);
    assert_int_equal(ordlu_save(made, bytes, VERSION_1_SIZE), VERSION_1_SIZE);
    assert_memory_equal(bytes, VERSION_1, sizeof VERSION_1);
    ordlu_free(made);
    ordlu_free(loaded);
}

static ordlu_factors *random_band_result(generator *random, int64_t m, int64_t n) {
    const int64_t kl = random_between(random, 0, 4), ku = random_between(random, 0, 4);
    const int layout = random_chance(random, 0.5) ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
    const matrix ab = new_matrix(layout, kl + ku + 1, n, 0);
    for (int64_t k = 0; k < ab.rows * n; k++)
        ab.data[k] = (double)random_between(random, -1, 1);
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = (ordlu_form)random_between(random, 0, ORDLU_FORM_UNIT_UPPER);
    ordlu_factors *f;
    assert_true(ordlu_dfactor_band(layout, m, n, kl, ku, ab.data, ab.stride, &options, &f) >= 0);
    free_matrix(ab);
    return f;
}

static ordlu_factors *random_result(generator *random, int64_t largest) {
    const int64_t m = random_between(random, 0, largest), n = random_between(random, 0, largest);
    if (random_chance(random, 0.25))
        return random_band_result(random, m, n);
    matrix a = random_planted_matrix(
        random, m, n, random_between(random, 0, min64(m, n)),
        (pivot_pattern)random_between(random, 0, PIVOT_PATTERN_COUNT - 1), ENTRIES_INTEGER);
    if (random_chance(random, 0.2)) {
        const matrix gram = product(transposed(a), a);
        free_matrix(a);
        a = gram;
    }
    const matrix seen = random_chance(random, 0.5) ? transposed(a) : a;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.form = (ordlu_form)random_between(random, 0, ORDLU_FORM_TWO_SIDED);
    options.zero = (ordlu_zero)random_between(random, 0, ORDLU_ZERO_RELATIVE);
    options.threshold = 1e-9;
    ordlu_factors *f;
    assert_true((random_chance(random, 0.3) ? ordlu_danalyze(layout_of(seen), seen.rows, seen.cols,
                                                             a.data, a.stride, &options, &f)
                                            : ordlu_dfactor(layout_of(seen), seen.rows, seen.cols,
                                                            a.data, a.stride, &options, &f)) >= 0);
    free_matrix(a);
    return f;
}

TEST(every_field_survives) {
    generator random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        ordlu_factors *f = random_result(&random, 20);
        assert_survives(f);
        ordlu_free(f);
    }
}

TEST(damaged_bytes_are_refused) {
    char bytes[ROOM] = {0};
    memcpy(bytes, VERSION_1, sizeof VERSION_1);
    for (size_t size = 0; size < VERSION_1_SIZE + 40; size++)
        assert_true(size == VERSION_1_SIZE || !load_or_null(bytes, size));
    for (int bit = 0; bit < 8 * VERSION_1_SIZE; bit++) {
        bytes[bit / 8] ^= (char)(1 << bit % 8);
        assert_null(load_or_null(bytes, VERSION_1_SIZE));
        bytes[bit / 8] ^= (char)(1 << bit % 8);
    }
}

TEST(each_impossible_field_is_named) {
    const struct {
        size_t place;
        uint64_t word;
        const char *cause;
    } cases[] = {{VERSION, 2, "version 2"},
                 {LAYOUT, 101 + (1ULL << 32), "layout"},
                 {SCALAR, 'd' + 256, "scalar"},
                 {FORM, 5, "form"},
                 {FLAGS, 8, "flag"},
                 {FLAGS, 4, "outside the band"},
                 {ROWS, UINT64_MAX, "size"},
                 {ROWS, 1, "outside the matrix"},
                 {KU, 1, "storage"},
                 {GROWTH, 0xBFF0000000000000, "negative"},
                 {RANK, 2 + (1ULL << 63), "cut short"},
                 {PIVOTS + 1, UINT64_MAX, "outside the matrix"},
                 {PIVOTS + 1, 2, "share"},
                 {PIVOTS + 2, 0, "share"},
                 {PIVOTS + 3, 0, NULL}};
    unsigned char bytes[VERSION_1_SIZE];
    for (int k = 0; k < COUNT_OF(cases); k++) {
        memcpy(bytes, VERSION_1, sizeof bytes);
        rewrite(bytes, sizeof bytes, cases[k].place, cases[k].word);
        if (!cases[k].cause)
            rewrite(bytes, sizeof bytes, FORM, ORDLU_FORM_PIVOTED);
        assert_null(load_or_null(bytes, sizeof bytes));
        assert_non_null(
            strstr(ordlu_last_error()->message, cases[k].cause ? cases[k].cause : "order"));
    }
}

/* Whatever the calls return, they keep to arrays of the shape that the result states. */
static void use(generator *random, const ordlu_factors *f) {
    const int64_t m = f->rows, n = f->cols, most = max64(m, n);
    const matrix lu = new_matrix(f->layout, f->is_band ? f->kl + f->ku + 1 : m, n, 1),
                 b = new_matrix(f->layout, m, 1, 1), x = new_matrix(f->layout, n, 1, 1),
                 l = new_matrix(f->layout, m, ordlu_slots(f), 1),
                 u = new_matrix(f->layout, ordlu_slots(f), n, 1),
                 basis = new_matrix(f->layout, n, n - f->rank, 1);
    for (int64_t j = 0; j < lu.cols; j++)
        for (int64_t i = 0; i < lu.rows; i++)
            *at(lu, i, j) = 2 + random_uniform(random);
    double *signs = allocate(most, sizeof *signs), *logs = allocate(most, sizeof *logs), residual;
    ordlu_dsolve(f, lu.data, lu.stride, ORDLU_NO_TRANSPOSE, 1, b.data, b.stride, x.data, x.stride);
    ordlu_dsolve(f, lu.data, lu.stride, ORDLU_TRANSPOSE, 1, x.data, x.stride, b.data, b.stride);
    ordlu_dunpack(f, lu.data, lu.stride, l.data, l.stride, u.data, u.stride);
    ordlu_dnull_space(f, lu.data, lu.stride, ORDLU_NO_TRANSPOSE, basis.data, basis.stride);
    ordlu_dresidual(f, lu.data, lu.stride, lu.data, lu.stride, &residual);
    ordlu_dlog_minors(f, lu.data, lu.stride, signs, logs);
    ordlu_dlog_determinant(f, lu.data, lu.stride, &residual, &residual);
    int64_t starts[16], indices[256];
    double values[256];
    for (int upper = 0; upper < 2; upper++)
        ordlu_dunpack_band(f, lu.data, lu.stride, upper, starts, indices, values);
    const matrix all[] = {lu, b, x, l, u, basis};
    for (int k = 0; k < COUNT_OF(all); k++)
        free_matrix(all[k]);
    free(signs);
    free(logs);
}

TEST(rewritten_bytes_that_load_are_safe_to_use) {
    generator random = {2};
    int loaded = 0;
    for (int trial = 0; trial < 4000; trial++) {
        ordlu_factors *f = random_result(&random, 6);
        unsigned char bytes[ROOM];
        const size_t size = ordlu_save(f, bytes, ROOM);
        ordlu_free(f);
        for (int changes = 0; changes <= trial % 2; changes++)
            rewrite(bytes, size, random_between(&random, FORM, (int64_t)size / 8 - 2),
                    random_between(&random, 0, 7));
        f = load_or_null(bytes, size);
        if (!f)
            continue;
        loaded++;
        assert_survives(f);
        use(&random, f);
        ordlu_free(f);
    }
    assert_true(loaded > 500);
}

TEST(null_arguments_and_no_memory) {
    ordlu_factors *f;
    assert_int_equal(ordlu_save(NULL, NULL, 0), 0);
    assert_int_equal(ordlu_load(NULL, 200, &f), ORDLU_ERROR_ARGUMENT);
    assert_int_equal(ordlu_load(VERSION_1, VERSION_1_SIZE, NULL), ORDLU_ERROR_ARGUMENT);
    watch_allocations(0);
    assert_int_equal(ordlu_load(VERSION_1, VERSION_1_SIZE, &f), ORDLU_ERROR_MEMORY);
    assert_true(seen_allocations().failed && !f);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(version_1_loads_and_is_what_is_saved),
                                       cmocka_unit_test(every_field_survives),
                                       cmocka_unit_test(damaged_bytes_are_refused),
                                       cmocka_unit_test(each_impossible_field_is_named),
                                       cmocka_unit_test(rewritten_bytes_that_load_are_safe_to_use),
                                       cmocka_unit_test(null_arguments_and_no_memory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
