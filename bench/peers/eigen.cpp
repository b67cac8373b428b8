#include <Eigen/LU>

#include "peers.h"

namespace {

// On a Ref, Eigen factors in place.
using View = Eigen::Ref<Eigen::MatrixXd>;

View view(int m, int n, double *a, int lda) {
    Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>> map(a, m, n, Eigen::OuterStride<>(lda));
    return map;
}

// Eigen keeps the swaps as LAPACK does, but shows them only to derived classes.
struct Partial : Eigen::PartialPivLU<View> {
    using PartialPivLU::m_rowsTranspositions;
    using PartialPivLU::PartialPivLU;
};

struct Full : Eigen::FullPivLU<View> {
    using FullPivLU::FullPivLU;
    using FullPivLU::m_colsTranspositions;
    using FullPivLU::m_rowsTranspositions;
};

template <class Swaps> void count_from_one(const Swaps &swaps, int count, int *result) {
    for (int k = 0; k < count; k++)
        result[k] = int(swaps.coeff(k)) + 1;
}

} // namespace

const char *peer_version() {
    return "Eigen " TEXT(EIGEN_WORLD_VERSION.EIGEN_MAJOR_VERSION.EIGEN_MINOR_VERSION);
}

void eigen_partial(const int *m, const int *n, double *a, const int *lda, int *row_swaps,
                   int *info) {
    View matrix = view(*m, *n, a, *lda);
    const Partial lu(matrix);
    count_from_one(lu.m_rowsTranspositions, *n, row_swaps);
    *info = 0;
}

void eigen_full(int m, int n, double *a, int lda, int *row_swaps, int *column_swaps) {
    View matrix = view(m, n, a, lda);
    const Full lu(matrix);
    count_from_one(lu.m_rowsTranspositions, std::min(m, n), row_swaps);
    count_from_one(lu.m_colsTranspositions, std::min(m, n), column_swaps);
}
