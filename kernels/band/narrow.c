/* Elimination of a narrow band in place, a few pivots at a time. Their rows of L stay in registers
 * while the columns go by. */
#include "kernels/band/routines.h"
#include "kernels/band/scalar.h"
#include "kernels/routines.h"

enum { TERMS = 4, MOST_VECTORS = IS_COMPLEX ? 2 : 3, L_STRIDE = NARROW_WIDTH + LANES };

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name that they declare
#define EACH_TERM(t) UNROLLED for (int t = 0; t < TERMS; t++)
#define EACH_PART(v, count) UNROLLED for (int v = 0; v < MOST_VECTORS; v++) if (v < (count))
// NOLINTEND(bugprone-macro-parentheses)

/* The pivots of one step, which `a` starts at and ends where their terms do. */
typedef struct {
    band a;
    bool hermitian;
    divisor pivots[TERMS];
    /* All by column, with zeros outside the band. */
    _Alignas(VECTOR_BYTES) scalar square[TERMS][TERMS];
    _Alignas(VECTOR_BYTES) scalar l21[TERMS][L_STRIDE], undivided[TERMS][L_STRIDE];
    _Alignas(VECTOR_BYTES) scalar u12[NARROW_WIDTH][TERMS];
} narrow_step;

static void eliminate_column(const band *a, int64_t k) {
    scalar *pivot = a->data + k * (a->right + 1);
    const int64_t below = min64(a->below, a->rows - k - 1),
                  above = min64(a->above, a->cols - k - 1);
    const divisor d = divisor_of(*pivot);
    ROLLED for (int64_t i = 1; i <= below; i++) {
        const scalar l = pivot[i] = quotient_of(pivot[i], &d);
        scalar *column = pivot;
        ROLLED for (int64_t j = 0; j < above; j++) {
            column += a->right;
            column[i] = less_product(column[i], l, *column);
        }
    }
}

/* Leaves the band as it is. Returns whether every pivot is ordinary. */
INLINE bool factor_square(narrow_step *s) {
    scalar x[TERMS][TERMS];
    EACH_TERM(j) {
        EACH_TERM(i) {
            x[j][i] = s->a.data[i + j * s->a.right];
        }
    }
    EACH_TERM(t) {
        if (s->hermitian) {
            EACH_TERM(j) {
                if (j >= t)
                    x[j][t] = j == t ? real_part(x[t][t]) : conjugate(x[t][j]);
            }
        }
        if (!is_ordinary(x[t][t]))
            return false;
        s->pivots[t] = divisor_of(x[t][t]);
        EACH_TERM(i) {
            if (i <= t)
                continue;
            x[t][i] = quotient_of(x[t][i], &s->pivots[t]);
            EACH_TERM(j) {
                if (j > t)
                    x[j][i] = less_product(x[j][i], x[t][i], x[j][t]);
            }
        }
        EACH_TERM(k) {
            if (k >= t) {
                s->square[t][k] = x[t][k];
                s->square[k][t] = x[k][t];
            }
        }
    }
    return true;
}

/* L21 = A21 inverse(U11) */
INLINE void solve_rows(narrow_step *s) {
    const band a = s->a;
    ROLLED for (int64_t i = TERMS; i < a.rows; i += LANES) {
        vec l[TERMS];
        EACH_TERM(t) {
            scalar *entries = a.data + i + t * a.right;
            const int64_t count = max64(min64(t + a.below + 1, a.rows) - i, 0);
            vec x = load_up_to(entries, count);
            EACH_TERM(k) {
                if (k < t)
                    x = subtract_multiple(x, l[k], broadcast_from(&s->square[t][k]));
            }
            l[t] = divide(x, &s->pivots[t]);
            store(&s->undivided[t][i - TERMS], x);
            store(&s->l21[t][i - TERMS], l[t]);
            store_up_to(entries, count, l[t]);
        }
    }
}

/* One column of U12, which the band holds from row `top` on. */
INLINE void solve_column(bool hermitian, narrow_step *s, int64_t j, int top) {
    scalar *column = s->a.data + j * s->a.right, x[TERMS];
    EACH_TERM(i) {
        x[i] = i < top ? 0 : hermitian ? conjugate(s->undivided[i][j - TERMS]) : column[i];
        EACH_TERM(t) {
            if (!hermitian && top <= t && t < i)
                x[i] = less_product(x[i], s->square[t][i], x[t]);
        }
        if (i > top || (hermitian && i == top))
            column[i] = x[i];
        s->u12[j - TERMS][i] = x[i];
    }
}

/* U12 = inverse(L11) A12 */
INLINE void solve_columns(bool hermitian, narrow_step *s) {
    const int64_t whole = min64(s->a.above + 1, s->a.cols);
    ROLLED for (int64_t j = TERMS; j < whole; j++) {
        solve_column(hermitian, s, j, 0);
    }
    EACH_TERM(top) {
        if (top > 0 && s->a.above + top < s->a.cols)
            solve_column(hermitian, s, s->a.above + top, top);
    }
}

/* A22 -= L21 U12, in the rows from `first` to `end`. The last of the `vectors` may overlap the one
 * before it; with 0 there are too few rows for one. */
INLINE void update_rows(int vectors, const narrow_step *s, int64_t first, int64_t end) {
    const int parts = vectors > 0 ? vectors : 1;
    const int64_t right = s->a.right, length = vectors > 0 ? LANES : end - first;
    int64_t row[MOST_VECTORS];
    vec l[TERMS][MOST_VECTORS];
    EACH_PART(v, parts) {
        row[v] = v == parts - 1 ? end - length : first + (int64_t)v * LANES;
        EACH_TERM(t) {
            l[t][v] = load(&s->l21[t][row[v] - TERMS]);
        }
    }
    scalar *column = s->a.data + TERMS * right;
    const int64_t cols = (s->hermitian ? end : s->a.cols) - TERMS;
    ROLLED for (int64_t j = 0; j < cols; j++, column += right) {
        vec x[MOST_VECTORS];
        EACH_PART(v, parts) {
            x[v] = load_up_to(column + row[v], length);
        }
        EACH_TERM(t) {
            const broadcast u = broadcast_from(&s->u12[j][t]);
            EACH_PART(v, parts) {
                x[v] = subtract_multiple(x[v], l[t][v], u);
            }
        }
        EACH_PART(v, parts) {
            store_up_to(column + row[v], length, x[v]);
        }
    }
}

/* Leaves at least a whole vector to the last tile. */
INLINE void update_all_rows(const narrow_step *s) {
    for (int64_t first = TERMS; first < s->a.rows;) {
        const int64_t left = s->a.rows - first;
        const int64_t end = left <= (int64_t)MOST_VECTORS * LANES
                                ? s->a.rows
                                : first + min64(MOST_VECTORS, left / LANES - 1) * LANES;
        if (end - first < LANES)
            update_rows(0, s, first, end);
        else if (end - first == LANES)
            update_rows(1, s, first, end);
        else if (MOST_VECTORS == 2 || end - first <= 2 * (int64_t)LANES)
            update_rows(2, s, first, end);
        else
            update_rows(MOST_VECTORS, s, first, end);
        first = end;
    }
}

INLINE void finish_step(narrow_step *s) {
    EACH_TERM(j) {
        EACH_TERM(i) {
            s->a.data[i + j * s->a.right] = s->square[j][i];
        }
    }
    solve_rows(s);
    if (s->hermitian)
        solve_columns(true, s);
    else
        solve_columns(false, s);
    update_all_rows(s);
}

/* The side from pivot k on, with its lines from `line` on. */
INLINE noise_side side_at(noise_side side, int64_t k, int64_t line) {
    side.lines.data += line;
    side.terms.data += k;
    side.largest.data += k;
    return side;
}

/* Makes terms of the square's pivots, and returns whether they are strong enough. It works on a
 * copy of their lines, which nothing needs once they are taken. */
static bool confirm_square(narrow_step *s, narrow_watch *watch, int64_t k) {
    enum { STRIDE = (int)LANES > (int)TERMS ? (int)LANES : (int)TERMS };
    scalar lines[2][NOISE_FIELDS][STRIDE];
    noise_side sides[2];
    UNROLLED for (int side = 0; side < 2; side++) {
        sides[side] = side_at(watch->sides[side], k, k);
        UNROLLED for (int field = LINE_SCALE; field < NOISE_FIELDS; field++) {
            const scalar *from = sides[side].lines.data + field * sides[side].lines.stride;
            __builtin_memcpy(lines[side][field], from, sizeof(scalar[TERMS]));
        }
        sides[side].lines = (matrix){lines[side][0], TERMS, NOISE_FIELDS, STRIDE, false};
    }
    const matrix square = dense(s->square[0], TERMS, TERMS, false);
    const real strength = KERNEL(carry)(square, watch->run.first_term + k, &sides[0], &sides[1]);
    if (!(strength > watch->run.least))
        return false;
    watch->run.weakest = strength < watch->run.weakest ? strength : watch->run.weakest;
    return true;
}

static void spread_noise(narrow_step *s, const narrow_watch *watch, int64_t k) {
    const noise_side rows = side_at(watch->sides[0], k, k + TERMS);
    const noise_side columns = side_at(watch->sides[1], k, k + TERMS);
    KERNEL(spread)((matrix){s->l21[0], s->a.rows - TERMS, TERMS, L_STRIDE, false}, &rows);
    KERNEL(spread)((matrix){s->u12[0], s->a.cols - TERMS, TERMS, TERMS, true}, &columns);
}

int64_t KERNEL(factor_narrow_band)(band a, int64_t steps, narrow_watch *watch) {
    const bool holds_square = min64(a.below, a.above) >= TERMS - 1;
    narrow_step s;
    s.a = a;
    s.hermitian = watch && watch->run.hermitian;
    for (int64_t k = 0; k < steps;) {
        s.a.data = a.data + k * (a.right + 1);
        s.a.rows = min64(TERMS + a.below, a.rows - k);
        s.a.cols = min64(TERMS + a.above, a.cols - k);
        if (holds_square && k + TERMS <= steps && factor_square(&s) &&
            (!watch || confirm_square(&s, watch, k))) {
            prefetch_band_columns(a, k + a.above + 2 * (int64_t)TERMS, TERMS);
            finish_step(&s);
            if (watch)
                spread_noise(&s, watch, k);
            k += TERMS;
        } else if (!watch && is_ordinary(*s.a.data)) {
            eliminate_column(&a, k++);
        } else {
            return k;
        }
    }
    return steps;
}
