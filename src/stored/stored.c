/* ordlu_save and ordlu_load. docs/internals/formats.md describes the bytes. What follows from the
 * pivots is counted again on loading, so it cannot disagree with them. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/index.h"
#include "factors/factors.h"

enum { FORMAT_VERSION = 1, WORD_BYTES = 8 };

/* The words before the pivots. */
enum {
    WORD_SIGNATURE,
    WORD_VERSION,
    WORD_LAYOUT,
    WORD_SCALAR,
    WORD_FORM,
    WORD_FLAGS,
    WORD_ROWS,
    WORD_COLS,
    WORD_KL,
    WORD_KU,
    WORD_GROWTH,
    WORD_DROPPED,
    WORD_RANK,
    HEADER_WORDS
};

enum { FLAG_CERTAIN = 1, FLAG_HERMITIAN = 2, FLAG_BAND = 4, ALL_FLAGS = 7 };

static const unsigned char SIGNATURE[WORD_BYTES] = {'o', 'r', 'd', 'l', 'u', 'L', 'U', 0};

/* No sum of a few sizes overflows. */
static const uint64_t LARGEST_SIZE = INT64_MAX / 4;

static void put_word(unsigned char *bytes, size_t place, uint64_t word) {
    for (int k = 0; k < WORD_BYTES; k++)
        bytes[place * WORD_BYTES + k] = (unsigned char)(word >> 8 * k);
}

static uint64_t word_at(const unsigned char *bytes, size_t place) {
    uint64_t word = 0;
    for (int k = 0; k < WORD_BYTES; k++)
        word |= (uint64_t)bytes[place * WORD_BYTES + k] << 8 * k;
    return word;
}

/* Processors differ in the NaN that they make. */
static uint64_t word_of_double(double x) {
    uint64_t word = UINT64_C(0x7FF8000000000000);
    if (!isnan(x))
        memcpy(&word, &x, sizeof word);
    return word;
}

static double double_at(const unsigned char *bytes, size_t place) {
    const uint64_t word = word_at(bytes, place);
    double x;
    memcpy(&x, &word, sizeof x);
    return x;
}

/* FNV-1a, which any change within one byte alters. */
static uint64_t checksum(const unsigned char *bytes, size_t count) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t k = 0; k < count; k++)
        hash = (hash ^ bytes[k]) * UINT64_C(0x100000001B3);
    return hash;
}

size_t ordlu_save(const ordlu_factors *factors, void *bytes, size_t room) {
    if (!factors)
        return 0;
    const size_t words = HEADER_WORDS + 2 * (size_t)factors->rank, size = (words + 1) * WORD_BYTES;
    if (!bytes || room < size)
        return size;
    const uint64_t header[HEADER_WORDS] = {[WORD_SIGNATURE] = word_at(SIGNATURE, 0),
                                           [WORD_VERSION] = FORMAT_VERSION,
                                           [WORD_LAYOUT] = factors->layout,
                                           [WORD_SCALAR] = (unsigned char)factors->scalar_letter,
                                           [WORD_FORM] = factors->form,
                                           [WORD_FLAGS] = factors->certain * FLAG_CERTAIN |
                                                          factors->is_hermitian * FLAG_HERMITIAN |
                                                          factors->is_band * FLAG_BAND,
                                           [WORD_ROWS] = factors->rows,
                                           [WORD_COLS] = factors->cols,
                                           [WORD_KL] = factors->kl,
                                           [WORD_KU] = factors->ku,
                                           [WORD_GROWTH] = word_of_double(factors->growth),
                                           [WORD_DROPPED] = word_of_double(factors->dropped),
                                           [WORD_RANK] = factors->rank};
    for (size_t k = 0; k < HEADER_WORDS; k++)
        put_word(bytes, k, header[k]);
    for (int64_t t = 0; t < factors->rank; t++) {
        put_word(bytes, HEADER_WORDS + 2 * t, factors->pivots[t].row);
        put_word(bytes, HEADER_WORDS + 2 * t + 1, factors->pivots[t].column);
    }
    put_word(bytes, words, checksum(bytes, words * WORD_BYTES));
    return size;
}

static ordlu_status refuse(const char *reason) {
    return ordlu_fail(ORDLU_ERROR_ARGUMENT, "the bytes are no saved result: %s", reason);
}

static ordlu_status check_frame(const unsigned char *bytes, size_t size) {
    const size_t words = size / WORD_BYTES;
    if (words <= WORD_VERSION || memcmp(bytes, SIGNATURE, WORD_BYTES) != 0)
        return refuse("they do not start as ordlu_save writes them");
    if (word_at(bytes, WORD_VERSION) != FORMAT_VERSION)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "the bytes have format version %" PRIu64
                          ", and this release reads version %d only",
                          word_at(bytes, WORD_VERSION), FORMAT_VERSION);
    if (words <= HEADER_WORDS || word_at(bytes, WORD_RANK) > words ||
        size != (HEADER_WORDS + 2 * word_at(bytes, WORD_RANK) + 1) * WORD_BYTES)
        return refuse("they are cut short or too long");
    if (word_at(bytes, words - 1) != checksum(bytes, size - WORD_BYTES))
        return refuse("their checksum is wrong");
    return ORDLU_OK;
}

static ordlu_status check_header(const unsigned char *bytes) {
    const uint64_t layout = word_at(bytes, WORD_LAYOUT), letter = word_at(bytes, WORD_SCALAR),
                   form = word_at(bytes, WORD_FORM), flags = word_at(bytes, WORD_FLAGS);
    if (layout != ORDLU_ROW_MAJOR && layout != ORDLU_COL_MAJOR)
        return refuse("the layout is unknown");
    if (letter != 0 && letter != 's' && letter != 'd' && letter != 'c' && letter != 'z')
        return refuse("the scalar type is unknown");
    if (form > ORDLU_FORM_TWO_SIDED || flags > ALL_FLAGS)
        return refuse("the form or a flag is unknown");
    for (size_t k = WORD_ROWS; k <= WORD_KU; k++)
        if (word_at(bytes, k) > LARGEST_SIZE)
            return refuse("a size is out of range");
    if (flags & FLAG_BAND ? letter == 0 || exchanges_rows((ordlu_form)form)
                          : word_at(bytes, WORD_KL) != 0 || word_at(bytes, WORD_KU) != 0)
        return refuse("the storage does not go with the other fields");
    if (double_at(bytes, WORD_GROWTH) < 0 || double_at(bytes, WORD_DROPPED) < 0)
        return refuse("the growth or what was dropped is negative");
    return ORDLU_OK;
}

/* An index that is too large becomes -1. */
static ordlu_pivot pivot_at(const unsigned char *bytes, int64_t t) {
    const uint64_t row = word_at(bytes, HEADER_WORDS + 2 * t),
                   column = word_at(bytes, HEADER_WORDS + 2 * t + 1);
    return (ordlu_pivot){row < word_at(bytes, WORD_ROWS) ? (int64_t)row : -1,
                         column < word_at(bytes, WORD_COLS) ? (int64_t)column : -1};
}

static int compare_columns(const void *left, const void *right) {
    const ordlu_pivot *p = left, *q = right;
    return (p->column > q->column) - (p->column < q->column);
}

static ordlu_status load_pivots(const unsigned char *bytes, int64_t rank, ordlu_factors *factors) {
    ordlu_pivot *pivots = factors->pivots;
    bool columns_rise = true;
    for (int64_t t = 0; t < rank; t++) {
        const ordlu_pivot p = pivots[t] = pivot_at(bytes, t);
        if (p.row < 0 || p.column < 0)
            return refuse("a pivot lies outside the matrix");
        if (factors->is_band && (p.row - p.column > factors->kl || p.column - p.row > factors->ku))
            return refuse("a pivot lies outside the band");
        columns_rise = columns_rise && (t == 0 || pivots[t - 1].column < p.column);
    }
    /* The other forms find their pivots column by column, and have one order for them. */
    if (!columns_rise && factors->form != ORDLU_FORM_TWO_SIDED)
        qsort(pivots, (size_t)rank, sizeof *pivots, compare_columns);
    ordlu_record_pivots(factors, pivots, rank);
    for (int64_t t = 0; t < rank; t++) {
        if (t > 0 && (factors->independent_rows[t - 1] == factors->independent_rows[t] ||
                      factors->independent_columns[t - 1] == factors->independent_columns[t]))
            return refuse("two pivots share a row or a column");
        const ordlu_pivot saved = pivot_at(bytes, t);
        if (pivots[t].row != saved.row || pivots[t].column != saved.column)
            return refuse("the pivots are out of order");
    }
    return ORDLU_OK;
}

ordlu_status ordlu_load(const void *bytes, size_t size, ordlu_factors **result) {
    if (!result)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "result is NULL");
    *result = NULL;
    if (!bytes)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "bytes is NULL");
    if (check_frame(bytes, size) != ORDLU_OK || check_header(bytes) != ORDLU_OK)
        return ORDLU_ERROR_ARGUMENT;

    /* With room for these pivots only, so that a few bytes cannot ask for much memory. */
    const int64_t rank = (int64_t)word_at(bytes, WORD_RANK);
    ordlu_factors *factors = ordlu_new_factors((int)word_at(bytes, WORD_LAYOUT), rank, rank,
                                               (ordlu_form)word_at(bytes, WORD_FORM));
    if (!factors)
        return ordlu_fail_memory();
    const uint64_t flags = word_at(bytes, WORD_FLAGS);
    factors->scalar_letter = (char)word_at(bytes, WORD_SCALAR);
    factors->certain = flags & FLAG_CERTAIN;
    factors->is_hermitian = flags & FLAG_HERMITIAN;
    factors->is_band = flags & FLAG_BAND;
    factors->rows = (int64_t)word_at(bytes, WORD_ROWS);
    factors->cols = (int64_t)word_at(bytes, WORD_COLS);
    factors->kl = (int64_t)word_at(bytes, WORD_KL);
    factors->ku = (int64_t)word_at(bytes, WORD_KU);
    factors->growth = double_at(bytes, WORD_GROWTH);
    factors->dropped = double_at(bytes, WORD_DROPPED);
    const ordlu_status status = load_pivots(bytes, rank, factors);
    if (status == ORDLU_OK)
        *result = factors;
    else
        ordlu_free(factors);
    return status;
}
