#include "groups.h"

int main(void) {
    int failed = run_unpack_tests();
    failed += run_planted_tests();
    failed += run_consistency_tests();
    failed += run_refinement_tests();
    failed += run_linsolve_tests();
    failed += run_digit_tests();
    failed += run_rank_tests();
    failed += run_band_tests();
    failed += run_range_tests();
    failed += run_error_tests();
    return failed != 0;
}
