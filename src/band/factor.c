/* ordlu_?factor_band */
#include "band/diagonal.h"
#include "band/survey.h"
#include "band/window.h"
#include "base/error.h"
#include "factors/accuracy.h"
#include "platform/pages.h"
#include "platform/threads.h"

/* About this many multiplications lie between two calls of the callback. */
enum { WORK_PER_REPORT = 1 << 24, LEAST_WORK_PER_COLUMN = 256 };

/* The pivots of a run along a diagonal are listed only when it has ended. */
typedef struct {
    ordlu_pivot *pivots;
    int64_t count, terms;
} pivot_list;

static void list_run(pivot_list *list, const band_elimination *b) {
    for (int64_t back = b->terms - list->terms; back > 0; back--)
        list->pivots[list->count++] = (ordlu_pivot){b->row - back, b->column - back};
    list->terms = b->terms;
}

static void take_window(band_elimination *b, pivot_list *list) {
    band_window w;
    TYPED(eliminate_window)(b, &w);
    TYPED(return_window)(b, &w, false);
    for (int64_t t = 0; t < w.e.rank; t++)
        if (!w.e.is_void[t])
            list->pivots[list->count++] = window_pivot(&w, t);
    list->terms = b->terms;
}

/* How far a run could go. After a spent row every column has a zero above its pivot, and the last
 * column is left to a window so that the zero test records it. */
static int64_t room_for_run(const band_elimination *b) {
    if (b->deferred_count > 0 || !is_in_band(b->a, b->row, b->column))
        return 0;
    return min64(b->a.rows - b->row, b->a.cols - b->column - b->has_spent_row);
}

static bool cancels(const ordlu_options *options, double fraction) {
    return options->progress && options->progress(fraction, options->progress_data);
}

static ordlu_status eliminate_all(band_elimination *b, const ordlu_options *options,
                                  pivot_list *list) {
    const int64_t work = max64((b->a.below + 1) * (b->a.above + 1), LEAST_WORK_PER_COLUMN);
    const int64_t stride = round_up(divide_up(WORK_PER_REPORT, work), b->stage_steps);
    for (int64_t next_report = 0; b->column < b->a.cols && TYPED(leave_spent_rows)(b);) {
        if (b->column >= next_report) {
            if (cancels(options, (double)b->column / (double)b->a.cols))
                return ordlu_fail_cancelled();
            next_report = b->column + stride;
        }
        const int64_t steps = min64(room_for_run(b), stride), end = b->column + steps;
        TYPED(follow_diagonal)(b, steps);
        if (!b->overflowed && (steps == 0 || b->column < end)) {
            list_run(list, b);
            take_window(b, list);
        }
        if (b->overflowed)
            return TYPED(fail_overflow)(b->overflow);
    }
    return ORDLU_OK;
}

static void record_result(const band_elimination *b, pivot_list *list, ordlu_factors *factors) {
    if (list->terms == 0 && b->row == b->terms && b->column == b->terms) {
        ordlu_record_diagonal(factors);
    } else {
        list_run(list, b);
        ordlu_record_pivots(factors, list->pivots, list->count);
    }
    TYPED(report_evidence)(&b->test, &b->seen, b->grown, b->largest_input, factors);
    factors->growth = b->growth;
}

/* The survey's scratch, in the room that the pivots will take. */
static matrix spare_in(ordlu_factors *factors, band a) {
    return dense((scalar *)factors->pivots, max64(a.rows, a.cols), SPARE_COLUMNS, false);
}

static ordlu_factors *new_factors(int layout, band a, ordlu_form form) {
    const band reached = reached_band(a);
    const size_t with_spare = ordlu_factors_size(0, 0) + (size_t)max64(reached.rows, reached.cols) *
                                                             SPARE_COLUMNS * sizeof(scalar);
    const size_t bytes = ordlu_factors_size(a.rows, a.cols);
    void *memory = ordlu_allocate_large(bytes > with_spare ? bytes : with_spare);
    return memory ? ordlu_place_factors(memory, layout, a.rows, a.cols, form) : NULL;
}

static ordlu_status survey_and_eliminate(band a, const ordlu_options *options,
                                         ordlu_factors *factors) {
    band_elimination b;
    TYPED(plan_band)(&b, a, options);
    arena measured = {NULL, 0};
    TYPED(carve_band)(&b, &measured);
    void *memory = ordlu_allocate_large(bytes_needed(&measured));
    if (!memory)
        return ordlu_fail_memory();
    TYPED(carve_band)(&b, &(arena){memory, 0});

    blas_lease lease;
    pivot_list list = {factors->pivots, 0, 0};
    ordlu_status status = TYPED(survey_band)(&b, spare_in(factors, b.a));
    if (status == ORDLU_OK)
        status = ordlu_begin_serial_blas(b.threads, TYPED(band_calls_blas)(&b), &lease);
    if (status == ORDLU_OK) {
        b.threads = lease.threads;
        status = eliminate_all(&b, options, &list);
        ordlu_end_serial_blas(&lease);
    }
    free(memory);
    if (status == ORDLU_OK)
        record_result(&b, &list, factors);
    return status;
}

static ordlu_status check_band_options(const ordlu_options *given, ordlu_options *options) {
    const ordlu_status status = ordlu_check_options(given, options);
    if (status != ORDLU_OK)
        return status;
    if (exchanges_rows(options->form))
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "the %s form exchanges rows, which band storage has no room for",
                          options->form == ORDLU_FORM_PIVOTED ? "pivoted" : "two-sided");
    if (options->zero == ORDLU_ZERO_EXACT)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT,
                          "the exact zero test needs a dense matrix, not band storage");
    return ORDLU_OK;
}

ordlu_status TYPED(factor_band)(int layout, int64_t m, int64_t n, int64_t kl, int64_t ku,
                                scalar *ab, int64_t ldab, const ordlu_options *given,
                                ordlu_factors **result) {
    if (!result)
        return ordlu_fail(ORDLU_ERROR_ARGUMENT, "result is NULL");
    *result = NULL;
    ordlu_options options;
    ordlu_status status = ordlu_check_band("ab", layout, m, n, kl, ku, ab, ldab);
    if (status == ORDLU_OK)
        status = check_band_options(given, &options);
    if (status != ORDLU_OK)
        return status;
    const band a = band_view(layout == ORDLU_ROW_MAJOR, m, n, kl, ku, ab, ldab);
    ordlu_factors *factors = new_factors(layout, a, options.form);
    if (!factors)
        return ordlu_fail_memory();
    factors->scalar_letter = SCALAR_LETTER;
    factors->is_band = true;
    factors->kl = kl;
    factors->ku = ku;

    if (m == 0 || n == 0) {
        factors->certain = true;
        factors->growth = factors->dropped = 0;
    } else {
        status = survey_and_eliminate(a, &options, factors);
    }
    if (status == ORDLU_OK && cancels(&options, 1))
        status = ordlu_fail_cancelled();
    if (status == ORDLU_ERROR_OVERFLOW || status == ORDLU_ERROR_CANCELLED)
        TYPED(fill_band)(a, make_scalar(NAN, NAN));
    if (status != ORDLU_OK) {
        ordlu_free(factors);
        return status;
    }
    *result = factors;
    return ordlu_exists(factors, options.form) ? ORDLU_OK : ORDLU_NO_LU;
}
