#include "linsolve/ways.h"

#include "base/error.h"
#include "linsolve/factored.h"
#include "linsolve/mixed.h"

/* Up to this order a try without pivoting costs next to nothing. */
enum { SMALL_ORDER = 256 };

/* A larger matrix, unless it is tall, gets one where its leading block has next to no growth, as a
 * dominant or definite one has. A general block of this order has ten times as much or more. */
enum { SCOUTED_ORDER = 48, MOST_GROWTH = 4 };

/* Columns that lose this share of b give way to others that lose far less. */
#define MOST_LOSS (IS_DOUBLE ? 0x1p-35 : 0x1p-16)
enum { FAR_LESS = 1024 };

/* An overflow or a missing LU only ends one way. */
static bool has_failed(const attempt *a) {
    return a->status == ORDLU_ERROR_MEMORY || a->status == ORDLU_ERROR_CANCELLED ||
           a->status == ORDLU_ERROR_ARGUMENT || a->status == ORDLU_ERROR_TOO_LARGE;
}

static bool is_sound(const attempt *a) {
    return a->status == ORDLU_OK && a->doubt < 1 && a->leftover <= BLUR;
}

static bool has_full_rank(const attempt *a) {
    return a->factors->rank == min64(a->factors->rows, a->factors->cols);
}

bool TYPED(has_certain_rank)(const attempt *a) {
    return is_sound(a) && !a->is_disputed && (a->way == ORDLU_WAY_SINGLE || a->factors->certain);
}

ordlu_status TYPED(conclude)(const attempt *a) {
    const bool is_pivoted = a->way == ORDLU_WAY_PIVOTED;
    const ordlu_status status = TYPED(verdict_on)(&a->found, a->doubt, is_pivoted);
    /* A column that was dropped in doubt may be just what the solution needs. */
    const bool is_proven = TYPED(has_certain_rank)(a) || has_full_rank(a);
    const bool misses =
        status == ORDLU_INCONSISTENT || (status == ORDLU_OK && !fits_closely(&a->found));
    return misses && !is_proven ? ORDLU_SINGULAR : status;
}

static double distance_of(const attempt *a) {
    return fmax(a->found.loss, a->found.distance);
}

/* Other columns might fit b better. With a certain rank, none can mend a miss. */
static bool loses_b(const attempt *a) {
    const double lost = TYPED(has_certain_rank)(a) ? a->found.loss : distance_of(a);
    return a->factors->rank < a->factors->cols && !(lost <= MOST_LOSS);
}

/* ---- The quick ways, which count only where a slower one could do no better ------------------ */

static ordlu_status scout_in_order(const problem *p, bool *is_promising) {
    const matrix a = p->given.a.whole;
    const ordlu_options *options = &p->progress.options;
    const bool is_cheap = max64(a.rows, a.cols) <= SMALL_ORDER || options->zero == ORDLU_ZERO_EXACT;
    *is_promising = is_cheap && !exchanges_rows(options->form);
    if (is_cheap || exchanges_rows(options->form) || a.rows > a.cols)
        return ORDLU_OK;
    const int64_t order = min64(SCOUTED_ORDER, a.rows);
    ordlu_factors *found;
    const ordlu_status status =
        TYPED(analyze)(p->shape.layout, order, order, a.data, a.stride, NULL, &found);
    *is_promising = status == ORDLU_OK && ordlu_growth(found) <= MOST_GROWTH;
    ordlu_free(found);
    return status == ORDLU_ERROR_MEMORY ? status : ORDLU_OK;
}

/* Residuals in the working precision cannot show more than a stable solution. */
static bool has_converged(const problem *p, const attempt *a) {
    const double goal = has_exact_residuals(&p->given, p->b.cols) ? 4 * UNIT_ROUNDOFF : 1;
    return is_sound(a) && a->found.scaled_error <= goal && TYPED(conclude)(a) == ORDLU_OK;
}

/* Leading rows that are nearly dependent can make a column look so, or lift the errors of the data
 * above a threshold or a tolerance. They can also fit the other equations loosely. Neither can have
 * happened to columns where none was passed over, or where rows and columns are alike. */
static bool row_order_may_matter(const problem *p, const attempt *a) {
    const ordlu_factors *factors = a->factors;
    if (p->allowed.of_columns)
        return !factors->is_hermitian;
    const int64_t rank = factors->rank;
    const bool none_passed_over =
        has_full_rank(a) && (rank == 0 || factors->independent_columns[rank - 1] == rank - 1);
    return a->found.misfit > 1 || !(none_passed_over || factors->is_hermitian ||
                                    p->progress.options.zero == ORDLU_ZERO_EXACT);
}

/* Returns whether *result ends the call. */
static bool try_quick_ways(problem *p, matrix x, attempt *result, ordlu_status *fallback) {
    bool in_order;
    *result = (attempt){.status = scout_in_order(p, &in_order)};
#ifdef ORDLU_HAS_SINGLE_WAY
    if (!has_failed(result)) {
        *result = TYPED(solve_in_single)(p, !in_order, x);
        /* Small unknowns can be below the range of single precision, where corrections miss them.
         */
        if (has_converged(p, result) && result->found.componentwise <= 1)
            return true;
    }
#endif
    if (has_failed(result) || !in_order)
        return has_failed(result);
    ordlu_free(result->factors);
    *result = TYPED(solve_in_form)(p, ORDLU_FORM_GENERAL, p->progress.options.zero, x);
    if (result->status != ORDLU_OK) {
        *fallback = result->status;
        return has_failed(result);
    }
    const bool is_good = has_converged(p, result) && result->factors->certain;
    const bool needs_confirming = result->factors->certain && row_order_may_matter(p, result);
    *fallback = is_good || needs_confirming ? ORDLU_OK : ORDLU_INACCURATE;
    return is_good && !needs_confirming && result->leftover <= 1 && !loses_b(result);
}

/* ---- The remedies ---------------------------------------------------------------------------- */

typedef bool (*comparison)(const attempt *other, const attempt *best);

/* Replaces *best and `x` only by an attempt that is better. */
static void try_remedy(problem *p, ordlu_form form, ordlu_zero zero, comparison is_better, matrix x,
                       attempt *best) {
    scalar *memory = malloc((size_t)(x.rows * x.cols + 1) * sizeof(scalar));
    if (!memory) {
        best->status = ordlu_fail_memory();
        return;
    }
    const matrix other_x = dense(memory, x.rows, x.cols, x.row_major);
    const attempt other = TYPED(solve_in_form)(p, form, zero, other_x);
    const bool replaces = other.status == ORDLU_OK ? is_better(&other, best) : has_failed(&other);
    if (replaces && other.status == ORDLU_OK)
        TYPED(copy)(other_x, x);
    ordlu_free(replaces ? best->factors : other.factors);
    if (replaces)
        *best = other;
    free(memory);
}

static bool is_sound_and_stable(const attempt *a) {
    return is_sound(a) && a->found.instability <= 1;
}

static bool has_better_columns(const attempt *other, const attempt *best) {
    if (best->status != ORDLU_OK || (is_sound_and_stable(other) && !is_sound_and_stable(best)))
        return true;
    return distance_of(other) < distance_of(best) / FAR_LESS;
}

static bool solves_with_more(const attempt *other, const attempt *best) {
    return other->factors->rank > best->factors->rank && TYPED(conclude)(other) == ORDLU_OK &&
           TYPED(conclude)(best) != ORDLU_OK;
}

static bool has_more_pivots(const attempt *other, const attempt *best) {
    return (is_sound(other) && other->factors->rank > best->factors->rank) ||
           solves_with_more(other, best);
}

attempt TYPED(find_best_way)(problem *p, matrix x, ordlu_status *fallback) {
    const ordlu_options *options = &p->progress.options;
    attempt best = {0};
    if (!p->shape.is_band && try_quick_ways(p, x, &best, fallback))
        return best;
    ordlu_free(best.factors);
    /* The band's factorization refuses a form that it cannot have. */
    const ordlu_form form = exchanges_rows(options->form) ? options->form
                            : p->shape.is_band            ? ORDLU_FORM_GENERAL
                                                          : ORDLU_FORM_PIVOTED;
    best = TYPED(solve_in_form)(p, form, options->zero, x);

    /* Columns in order can be nearly dependent with no small pivot, or cause growth. */
    if (form == ORDLU_FORM_PIVOTED && !has_failed(&best) &&
        (!is_sound_and_stable(&best) || loses_b(&best)))
        try_remedy(p, ORDLU_FORM_TWO_SIDED, options->zero, has_better_columns, x, &best);
    if (best.status != ORDLU_OK || has_full_rank(&best))
        return best;
    /* What was dropped may have been a real pivot, or one that the solution needs. */
    const bool is_open = options->zero == ORDLU_ZERO_THRESHOLD ||
                         (options->zero == ORDLU_ZERO_AUTO && !TYPED(has_certain_rank)(&best));
    if (best.leftover > 1 || (is_open && TYPED(conclude)(&best) != ORDLU_OK))
        try_remedy(p, form, ORDLU_ZERO_STRICT,
                   options->zero == ORDLU_ZERO_AUTO ? has_more_pivots : solves_with_more, x, &best);
    return best;
}
