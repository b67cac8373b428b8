/* Planted pivots, swept over sizes, shapes and settings. */
#include "verify.h"

static planted_entries random_entries(generator *random) {
    return random_chance(random, 0.5) ? ENTRIES_INTEGER : ENTRIES_ROUNDED;
}

/* Rounded entries leave noise where the zeros are, which only two of the zero tests see through. */
static ordlu_zero random_zero_test(generator *random, const problem *p) {
    if (p->exact)
        return (ordlu_zero)random_between(random, ORDLU_ZERO_AUTO, ORDLU_ZERO_EXACT);
    return random_chance(random, 0.7) ? ORDLU_ZERO_AUTO : ORDLU_ZERO_THRESHOLD;
}

static void verify_and_free(generator *random, problem p) {
    verify_forms(&p, random_zero_test(random, &p));
    if (p.exact)
        verify_getrfnp(&p);
    free_problem(p);
}

ENGINE_TEST(planted_empty_and_zero_matrices) {
    const int64_t sizes[] = {0, 1, 5, 40};
    for (int k = 0; k < 16; k++) {
        const problem p = exact_problem(new_matrix(ORDLU_COL_MAJOR, sizes[k / 4], sizes[k % 4], 0));
        FOR_EACH_ZERO_TEST(zero) {
            use_random_settings(random, 40);
            verify_forms(&p, zero);
            assert_true(verify_analyze(&p, options_for(ORDLU_FORM_GENERAL, zero)));
            verify_getrfnp(&p);
        }
        free_problem(p);
    }
}

/* Dense entries, so that each lane of each kernel counts. */
static void verify_full_rank(generator *random, int64_t rows, int64_t cols) {
    const problem p =
        random_problem(random, rows, cols, min64(rows, cols), PIVOTS_LEADING, ENTRIES_ROUNDED);
    const int64_t width = random_between(random, 1 + max64(rows, cols) / 8, max64(rows, cols));
    FOR_EACH_PATH(width, 2 * width + 1, width) {
        assert_true(verify_factor(&p, options_for(ORDLU_FORM_GENERAL, ORDLU_ZERO_AUTO)));
        verify_getrfnp(&p);
    }
    free_problem(p);
}

ENGINE_TEST(planted_full_rank_at_every_size) {
    for (int64_t n = 1; n <= 70; n++) {
        verify_full_rank(random, n, n);
        verify_full_rank(random, n, random_between(random, 1, 70));
    }
    verify_full_rank(random, 129, 127);
    verify_full_rank(random, 191, 200);
}

ENGINE_TEST(planted_patterns_at_every_size) {
    for (int64_t n = 1; n <= 70; n++)
        for (pivot_pattern pattern = 0; pattern < PIVOT_PATTERN_COUNT; pattern++)
            for (int square = 0; square < 2; square++) {
                const int64_t m = square ? n : random_between(random, 1, 70);
                const int64_t rank = random_between(random, 1, min64(m, n));
                use_random_settings(random, max64(m, n));
                verify_and_free(
                    random, random_problem(random, m, n, rank, pattern, random_entries(random)));
            }
}

typedef enum { SKIP_BOTH, SKIP_COLUMN, SKIP_ROW, EXCHANGE, DEFER_TO_END, BREAK_COUNT } break_kind;

/* Diagonal pivots up to a zero at (k, k), and after it: the diagonal again; the diagonal above it;
 * the one below it; an exchange of two rows, which rules out an LU; or the diagonal, with row k
 * waiting for the last column. */
static problem broken_diagonal(generator *random, int64_t m, int64_t n, int64_t k, break_kind kind,
                               planted_entries entries) {
    ordlu_pivot *pivots = allocate(n, sizeof *pivots);
    int64_t rank = 0;
    for (int64_t j = 0; j < n; j++) {
        int64_t i = j;
        if (j >= k)
            i += (kind == SKIP_ROW) - (kind == SKIP_COLUMN);
        if (kind == EXCHANGE && (j == k || j == k + 1))
            i = 2 * k + 1 - j;
        if (kind == DEFER_TO_END && j == n - 1)
            i = k;
        if (i < m && (j != k || kind == SKIP_ROW || kind == EXCHANGE))
            pivots[rank++] = (ordlu_pivot){i, j};
    }
    const problem p = planted_problem(random, m, n, pivots, rank, entries);
    free(pivots);
    return p;
}

ENGINE_TEST(planted_zero_at_every_position) {
    const int64_t shapes[][2] = {{7, 7}, {16, 16}, {21, 13}, {13, 21}, {32, 32}, {37, 37}};
    for (int s = 0; s < COUNT_OF(shapes); s++) {
        const int64_t m = shapes[s][0], n = shapes[s][1];
        for (int64_t k = 0; k < min64(m, n); k++)
            for (break_kind kind = 0; kind < BREAK_COUNT; kind++) {
                const problem p = broken_diagonal(random, m, n, k, kind, ENTRIES_INTEGER);
                FOR_EACH_PATH(5, 7, 10) {
                    verify_getrfnp(&p);
                }
                use_random_settings(random, n);
                verify_and_free(random, p);
            }
    }
}

/* Wide panels recurse, so their inner edges count too. */
ENGINE_TEST(planted_zero_on_every_block_edge) {
    const block_sizes blockings[] = {{1, 1, 1}, {2, 3, 4},    {3, 2, 3},
                                     {8, 8, 8}, {12, 16, 24}, {48, 24, 48}};
    for (int b = 0; b < COUNT_OF(blockings); b++) {
        const int64_t n = min64(4 * blockings[b].tile_columns + 3, 67);
        for (int64_t k = 0; k < n; k++)
            for (break_kind kind = 0; kind < BREAK_COUNT; kind++) {
                if (n > 16 && (k % 4 == 1 || k % 4 == 2))
                    continue;
                use_random_settings(random, n);
                use_blocking(blockings[b]);
                verify_and_free(random,
                                broken_diagonal(random, n, n, k, kind, random_entries(random)));
            }
    }
}

/* Between the sizes of the two tests above and the large ones, the library changes its path. */
ENGINE_TEST(planted_zero_in_middling_matrices) {
    const int64_t sizes[] = {48, 64, 65, 96, 128, 150, 257};
    for (int s = 0; s < COUNT_OF(sizes); s++)
        for (break_kind kind = 0; kind < BREAK_COUNT; kind++) {
            const int64_t n = sizes[s], k = 16 * random_between(random, 1, n / 16) - kind % 2;
            use_random_settings(random, n);
            use_blocking((block_sizes){0});
            verify_and_free(random,
                            broken_diagonal(random, n, n, min64(k, n - 1), kind, ENTRIES_INTEGER));
        }
}

ENGINE_TEST(planted_large_tall_and_wide) {
    static const struct {
        int64_t rows, cols, rank;
        pivot_pattern pattern;
        planted_entries entries;
    } cases[] = {
        {513, 513, 513, PIVOTS_LEADING, ENTRIES_ROUNDED},
        {701, 690, 70, PIVOTS_LEADING, ENTRIES_ROUNDED},
        {400, 400, 320, PIVOTS_RISING, ENTRIES_ROUNDED},
        {390, 410, 250, PIVOTS_CROSSING, ENTRIES_ROUNDED},
        {300, 300, 200, PIVOTS_UPPER, ENTRIES_INTEGER},
        {300, 300, 280, PIVOTS_ANYWHERE, ENTRIES_INTEGER},
        {700, 90, 90, PIVOTS_LEADING, ENTRIES_ROUNDED},
        {700, 90, 60, PIVOTS_LOWER, ENTRIES_INTEGER},
        {90, 700, 80, PIVOTS_UPPER, ENTRIES_ROUNDED},
        {90, 700, 60, PIVOTS_CROSSING, ENTRIES_INTEGER},
        {3000, 3, 3, PIVOTS_RISING, ENTRIES_INTEGER},
        {2, 3000, 2, PIVOTS_UPPER, ENTRIES_INTEGER},
    };
    for (int c = 0; c < COUNT_OF(cases); c++) {
        const problem p = random_problem(random, cases[c].rows, cases[c].cols, cases[c].rank,
                                         cases[c].pattern, cases[c].entries);
        for (int own_blocks = 0; own_blocks < 2; own_blocks++) {
            use_random_settings(random, max64(p.a.rows, p.a.cols));
            if (own_blocks)
                use_blocking((block_sizes){0});
            assert_true(
                verify_factor(&p, options_for(ORDLU_FORM_GENERAL, random_zero_test(random, &p))));
        }
        if (p.exact || p.rank == min64(p.a.rows, p.a.cols))
            verify_getrfnp(&p);
        free_problem(p);
    }
}
