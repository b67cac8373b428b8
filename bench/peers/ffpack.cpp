#include <fflas-ffpack/fflas-ffpack-config.h>

#include <fflas-ffpack/ffpack/ffpack.h>
#include <givaro/modular-balanced.h>

#include <vector>

#include "peers.h"

const char *peer_version() {
    return "FFLAS-FFPACK " __FFLASFFPACK_VERSION;
}

int ffpack_pluq(int m, int n, double *a, int lda) {
    const Givaro::ModularBalanced<double> field(8388593);
    std::vector<size_t> rows(m), columns(n);
    // FFPACK is row-major, so it sees the transpose.
    return int(FFPACK::PLUQ(field, FFLAS::FflasNonUnit, n, m, a, lda, columns.data(), rows.data()));
}
