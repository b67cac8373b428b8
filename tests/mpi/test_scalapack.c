/* ordlu_p?getrf_ among ScaLAPACK's own routines. */
#include "spread.h"

ENGINE_TEST(scalapack_solves_with_the_output) {
    FOR_EACH_GRID(g) {
        for (int trial = 0; trial < 2; trial++) {
            const int n = (int)random_between(random, 10, 40), nrhs = 2;
            const matrix a = dominant_matrix(random, n, n), x = random_matrix(random, n, nrhs);
            const matrix b = product(trial ? transposed(a) : a, x);
            const placing where = random_placing(random, g, 9);
            spread lu = spread_matrix(g, a, where), rhs = spread_matrix(g, b, where);
            matrix packed;
            int info = run_parallel_getrf(&lu, &packed);
            assert_int_equal(info, 0);
            for (int i = 0; i < lu.local.rows; i++) {
                const int row = index_in_whole(&lu, 0, i) + 1;
                assert_int_equal(lu.ipiv[i], lu.ia <= row && row < lu.ia + n ? row : 0);
            }

            SCALAPACK(getrs_)
            (trial ? "T" : "N", &n, &nrhs, lu.local.data, &lu.ia, &lu.ja, lu.desc, lu.ipiv,
             rhs.local.data, &rhs.ia, &rhs.ja, rhs.desc, &info, 1);
            assert_int_equal(info, 0);
            const matrix solved = collect(&rhs);
            assert_at_most(relative_distance(solved, x), 100 * UNIT_ROUNDOFF);

            const matrix used[] = {a, x, b, packed, solved};
            for (int k = 0; k < COUNT_OF(used); k++)
                free_matrix(used[k]);
            free_spread(lu);
            free_spread(rhs);
        }
    }
}
