// From the names in a case to the calls that are timed.
#include <omp.h>

#include "gemm.hpp"
#include "optional_peers.hpp"
#include "rank_finders.hpp"
#include "solvers.hpp"

// LAPACKE has no wrapper for it.
extern "C" void dgetc2_(const int *n, double *a, const int *lda, int *rows, int *columns,
                        int *info);

void Contender::use_threads() {
    openblas_set_num_threads(threads);
    omp_set_num_threads(threads);
}

namespace {

Side named(Side side, const std::string &name, int threads) {
    if (!side)
        throw std::invalid_argument("'" + name + "' is unknown, or does not suit this case");
    side->name = name;
    side->threads = threads;
    return side;
}

template <class T> Side make_ours(const Case &c, const SharedProblem<T> &problem) {
    const std::string routine = c.call.substr(1);
    if (routine == "getrfnp") {
        return lapack_lu(problem, Pivoting::NONE, [](Matrix<T> a, int *, int *) {
            return typed<T>(ordlu_sgetrfnp, ordlu_dgetrfnp, ordlu_cgetrfnp,
                            ordlu_zgetrfnp)(a.layout(), a.rows, a.cols, a.data, a.stride);
        });
    }
    if (routine == "factor")
        return std::make_unique<AutoLu<T>>(problem);
    if constexpr (std::is_same_v<T, double>) {
        if (routine == "exact")
            return std::make_unique<ExactRank>(problem, exact_rank);
        if (routine == "solve") {
            require_plain_shape(c, true);
            return std::make_unique<OrdluSolver>(problem, c.nrhs);
        }
    }
    return nullptr;
}

Side make_double_peer(const Case &c, const SharedProblem<double> &problem) {
    require_plain_shape(c, c.peer == "dgetc2" || c.peer == "dgetrs");
    if (c.peer == "dgetrs")
        return std::make_unique<LapackSolver>(problem, c.nrhs);
    if (c.peer == "dgeqp3")
        return std::make_unique<PivotedQr>(problem);
    if (c.peer == "dgetc2") {
        return lapack_lu(problem, Pivoting::FULL, [](Matrix<double> a, int *rows, int *columns) {
            int info = 0;
            dgetc2_(&a.rows, a.data, &a.stride, rows, columns, &info);
            return info;
        });
    }
    return make_optional_peer(c, problem);
}

template <class T> Side make_peer(const Case &c, const SharedProblem<T> &problem) {
    if (c.peer == "one_thread")
        return make_ours(c, problem);
    if (c.peer == "no_subnormals")
        return make_ours(c,
                         std::make_shared<Problem<T>>(c, families::without_subnormals(c.family)));
    if (c.peer == c.call.substr(0, 1) + "getrf") {
        // The _work routines do not scan for NaN.
        return lapack_lu(problem, Pivoting::PARTIAL, [](Matrix<T> a, int *rows, int *) {
            return typed<T>(LAPACKE_sgetrf_work, LAPACKE_dgetrf_work, LAPACKE_cgetrf_work,
                            LAPACKE_zgetrf_work)(a.layout(), a.rows, a.cols, a.data, a.stride,
                                                 rows);
        });
    }
    if constexpr (std::is_same_v<T, double>)
        return make_double_peer(c, problem);
    return nullptr;
}

template <class T> Lineup make_typed_lineup(const Case &c) {
    const auto problem = std::make_shared<Problem<T>>(c, c.family);
    Lineup lineup;
    lineup.ours = named(make_ours(c, problem), c.call, c.threads);
    if (c.peer == "critical_path")
        return lineup;
    lineup.peer = named(make_peer(c, problem), c.peer, c.peer == "one_thread" ? 1 : c.threads);
    // Subnormal numbers would slow the product too.
    const bool subnormal = c.family == "noise" || c.family == "decay";
    const auto operands = subnormal ? std::make_shared<Problem<T>>(c, "general") : problem;
    lineup.gemm = named(std::make_unique<Gemm<T>>(operands), "gemm", c.threads);
    return lineup;
}

} // namespace

Lineup make_lineup(const Case &c) {
    switch (c.call[0]) {
    case 's':
        return make_typed_lineup<float>(c);
    case 'd':
        return make_typed_lineup<double>(c);
    case 'c':
        return make_typed_lineup<std::complex<float>>(c);
    case 'z':
        return make_typed_lineup<std::complex<double>>(c);
    default:
        throw std::invalid_argument("a call starts with s, d, c or z");
    }
}
