#include "solve/iterate.h"

#include "solve/allowance.h"

/* A row's size is the sum of its magnitudes divided by this power of two, so it cannot overflow. */
static double row_divisor(const linear_system *system) {
    return ldexp(2, ilogb((double)system->unknowns + 1));
}

void TYPED(measure_rows)(const linear_system *system, operand a) {
    const matrix weights = dense(system->panels, a.cols, 1, true);
    TYPED(fill)(weights, (real)(1 / row_divisor(system)));
    set_product(system->crew, a, MAGNITUDES, weights, dense(system->row_sizes, a.rows, 1, true));
}

/* r / (divisor row_size x + b), also where that denominator overflows. */
static double normwise_error(double r, double divisor, double row_size, double x, double b) {
    if (r == 0)
        return 0;
    const double denominator = row_size * x * divisor + b;
    return isfinite(denominator) ? r / denominator : r / divisor / x / (row_size + b / divisor / x);
}

/* Unlike fmax, it keeps a NaN. */
static double larger(double so_far, double value) {
    return value > so_far || isnan(value) ? value : so_far;
}

static void measure_columns(matrix a, double *norms) {
    for (int64_t j = 0; j < a.cols; j++)
        norms[j] = 0;
    for (int64_t i = 0; i < a.rows; i++)
        for (int64_t j = 0; j < a.cols; j++)
            norms[j] = larger(norms[j], size_of(*at(a, i, j)));
}

/* Where an equation's b and all its terms should be 0, they are noise, and so is their ratio. Such
 * an equation is measured against its whole row instead (Arioli, Demmel and Duff, 1989). */
static double equation_error(const iterate *current, int64_t i, int64_t j, double divisor,
                             double x_norm, double b_norm) {
    const double negligible = sqrt((double)UNIT_ROUNDOFF);
    const double r = size_of(*at(current->residual, i, j)), b = size_of(*at(current->b, i, j));
    const double terms = size_at(current->terms, i, j);
    const double row_size = real_part(current->system->row_sizes[i]);
    if (b <= negligible * b_norm && terms <= negligible * row_size * x_norm * divisor)
        return normwise_error(r, divisor, row_size, x_norm, b + REAL_MIN);
    return r / (terms + REAL_MIN);
}

static void measure_errors(iterate *current) {
    const linear_system *system = current->system;
    double x_norms[PANEL_WIDTH], b_norms[PANEL_WIDTH], r_norms[PANEL_WIDTH], a_norm = 0;
    measure_columns(current->x, x_norms);
    measure_columns(current->b, b_norms);
    measure_columns(current->residual, r_norms);
    for (int64_t i = 0; i < system->equations; i++)
        a_norm = larger(a_norm, real_part(system->row_sizes[i]));

    const double divisor = row_divisor(system);
    for (int64_t j = 0; j < current->x.cols; j++) {
        const bool is_usable = isfinite(r_norms[j]) && isfinite(x_norms[j]);
        current->componentwise[j] = is_usable ? 0 : NAN;
        current->normwise[j] =
            is_usable ? normwise_error(r_norms[j], divisor, a_norm, x_norms[j], b_norms[j]) : NAN;
    }
    for (int64_t i = 0; i < system->rank; i++)
        for (int64_t j = 0; j < current->x.cols; j++)
            current->componentwise[j] =
                larger(current->componentwise[j],
                       equation_error(current, i, j, divisor, x_norms[j], b_norms[j]));
}

void TYPED(measure_iterate)(iterate *current) {
    const team crew = current->system->crew;
    const matrix terms = current->terms, x_sizes = row_range(current->spare, 0, current->x.rows);
    /* A x is summed apart from b, which a huge term would otherwise absorb. */
    set_product(crew, current->a, AS_IS, current->x, current->residual);
    TYPED(take_sizes)(current->x, 1, 0, x_sizes);
    TYPED(take_sizes)(current->b, 1, 0, terms);
    TYPED(add_product)(crew, 1, current->a, MAGNITUDES, x_sizes, terms);
    for (int64_t i = 0; i < terms.rows; i++)
        for (int64_t j = 0; j < terms.cols; j++) {
            *at(current->residual, i, j) = *at(current->b, i, j) - *at(current->residual, i, j);
            /* Too small a sum only overstates the error. */
            const real sum = size_at(terms, i, j);
            *at(terms, i, j) = sum <= REAL_MAX ? sum : REAL_MAX;
        }
    measure_errors(current);
}
