// From the names in a case to the calls that are timed.
#include "bands.hpp"
#include "batches.hpp"
#include "gemm.hpp"
#include "machine.h"
#include "rank_finders.hpp"
#include "solvers.hpp"
#include "structured.hpp"

extern "C" {
#include "platform/tuning.h"
}

void Contender::apply_settings() const {
    ordlu_tuning.ignore_structure = name == "no_search";
    (set_own_pool ? set_own_pool : use_machine_threads)(threads);
}

namespace {

using Doubles = Matrix<double>;

int partial_lu(Doubles a, int nfact, double * /*added*/) {
    return ordlu_dgetrfnpi(a.layout(), a.rows, a.cols, nfact, a.data, a.stride);
}

int static_lu(Doubles a, int nfact, double *added) {
    constexpr double FLOOR = 0.05; // a few pivots of a large `general` matrix are below it
    return ordlu_dgetrfnpi_static(a.layout(), a.rows, a.cols, nfact, a.data, a.stride, FLOOR,
                                  added);
}

OneTriangle::Factor by_ldl(decltype(&ordlu_dldl) ldl) {
    return [ldl](const char * /*triangle*/, Doubles a, int *pivots) {
        ordlu_inertia inertia;
        return ldl(a.layout(), a.rows, a.data, a.stride, pivots, &inertia);
    };
}

OneCallSolver::Solve by_linsolve(decltype(&ordlu_dlinsolve) linsolve) {
    return [linsolve](Doubles a, Doubles b, Doubles x) {
        return linsolve(a.layout(), a.rows, a.cols, b.cols, a.data, a.stride, b.data, b.stride,
                        x.data, x.stride, nullptr, nullptr);
    };
}

// These are only ever the linked library's.
Side make_linked_call(const std::string &call, const SharedProblem<double> &problem) {
    if (call == "dexact")
        return std::make_unique<ExactRank>(problem, exact_rank);
    if (call == "dgetrfnpi")
        return std::make_unique<PartialLu>(problem, partial_lu);
    if (call == "dgetrfnpi_static")
        return std::make_unique<PartialLu>(problem, static_lu);
    return nullptr;
}

Side make_double_call(const Case &c, const std::string &call, const SharedProblem<double> &problem,
                      const Api &api) {
    if (Side side = api.is_linked() ? make_linked_call(call, problem) : nullptr)
        return side;
    if (call == "dstationary" && c.m == c.n)
        return std::make_unique<Stationary>(problem, api);
    require_plain_square(c);
    if (call == "dldl")
        return std::make_unique<OneTriangle>(problem, 'L', OneTriangle::LDL,
                                             by_ldl(FROM(api, ordlu_dldl)));
    if (call == "dlinsolve")
        return std::make_unique<OneCallSolver>(problem, c.nrhs,
                                               by_linsolve(FROM(api, ordlu_dlinsolve)));
    if (call == "dsolve")
        return std::make_unique<OrdluSolver>(problem, c.nrhs, api);
    return nullptr;
}

template <class T>
Side make_call(const Case &c, const std::string &call, const SharedProblem<T> &problem,
               const Api &api = {}) {
    const std::string letter = c.call.substr(0, 1);
    if (call == letter + "getrfnp") {
        const auto getrfnp = typed<T>(FROM(api, ordlu_sgetrfnp), FROM(api, ordlu_dgetrfnp),
                                      FROM(api, ordlu_cgetrfnp), FROM(api, ordlu_zgetrfnp));
        return lapack_lu(problem, Pivoting::NONE, [getrfnp](Matrix<T> a, int *, int *) {
            return getrfnp(a.layout(), a.rows, a.cols, a.data, a.stride);
        });
    }
    if (call == letter + "factor")
        return std::make_unique<AutoLu<T>>(problem, ORDLU_FORM_GENERAL, api);
    if (call == letter + "pivoted")
        return std::make_unique<AutoLu<T>>(problem, ORDLU_FORM_PIVOTED, api);
    if (call == letter + "two_sided")
        return std::make_unique<AutoLu<T>>(problem, ORDLU_FORM_TWO_SIDED, api);
    if constexpr (std::is_same_v<T, double>)
        return make_double_call(c, call, problem, api);
    return nullptr;
}

template <class T> Sides like_getrf(const SharedProblem<T> &problem, Routine getrf) {
    return sides(lapack_lu(problem, Pivoting::PARTIAL, [getrf](Matrix<T> a, int *rows, int *) {
        return getrf.info(&a.rows, &a.cols, a.data, &a.stride, rows);
    }));
}

Sides make_square_peers(const Case &c, const Library &library,
                        const SharedProblem<double> &problem) {
    require_plain_square(c);
    const std::string &name = library.routine_name();
    if (c.peer == "eigen_partial")
        return like_getrf(problem, library.find(c.peer));
    const Routine routine = library.fortran(name);
    const std::map<std::string, OneTriangle::Kind> symmetric = {
        {"dpotrf", OneTriangle::CHOLESKY},
        {"dpstrf", OneTriangle::PIVOTED_CHOLESKY},
        {"dsytrf", OneTriangle::LDL}};
    if (symmetric.count(name))
        return both_triangles(problem, symmetric.at(name), routine);
    if (name == "dgbtrf")
        return sides(std::make_unique<BandLu>(problem, routine));
    if (name == "dgetrs")
        return sides(std::make_unique<LapackSolver>(problem, c.nrhs, routine));
    if (name == "dgesv")
        return sides(std::make_unique<OneCallSolver>(problem, c.nrhs, by_dgesv(routine, c.n)));
    if (name == "dsgesv")
        return sides(
            std::make_unique<OneCallSolver>(problem, c.nrhs, by_dsgesv(routine, c.n, c.nrhs)));
    if (name == "dgesvx")
        return sides(
            std::make_unique<OneCallSolver>(problem, c.nrhs, by_dgesvx(routine, c.n, c.nrhs)));
    if (name == "dgetc2") {
        return sides(
            lapack_lu(problem, Pivoting::FULL, [routine](Doubles a, int *rows, int *columns) {
                return routine.info(&a.rows, a.data, &a.stride, rows, columns);
            }));
    }
    return {};
}

Sides make_double_peers(const Case &c, const Library &library,
                        const SharedProblem<double> &problem) {
    if (library.routine_name() == "dgeqp3")
        return sides(std::make_unique<PivotedQr>(problem, library.fortran("dgeqp3")));
    if (c.peer == "mkl_dgetrfnp" || c.peer == "flame_nopiv") {
        const Routine getrfnp =
            c.peer == "flame_nopiv" ? library.find(c.peer) : library.fortran(c.peer);
        return sides(lapack_lu(problem, Pivoting::NONE, [getrfnp](Doubles a, int *, int *) {
            return getrfnp.info(&a.rows, &a.cols, a.data, &a.stride);
        }));
    }
    if (c.peer == "eigen_full") {
        return sides(lapack_lu(problem, Pivoting::FULL,
                               [full = library.find(c.peer)](Doubles a, int *rows, int *columns) {
                                   full(a.rows, a.cols, a.data, a.stride, rows, columns);
                                   return 0;
                               }));
    }
    if (c.peer == "ffpack_pluq") {
        if (c.family != "integer" && c.family != "zero_one")
            throw std::invalid_argument("ffpack_pluq needs the family integer or zero_one");
        return sides(std::make_unique<ExactRank>(problem, [pluq = library.find(c.peer)](Doubles a) {
            return pluq.call<int>(a.rows, a.cols, a.data, a.stride);
        }));
    }
    return make_square_peers(c, library, problem);
}

template <class T> Sides make_peers(const Case &c, SharedProblem<T> problem) {
    const std::string letter = c.call.substr(0, 1), ours = "ordlu_";
    if (c.peer == "emulation")
        return {};
    if (c.peer == "one_thread" || c.peer == "no_search")
        return sides(make_call(c, c.call, problem));
    if (c.peer == "no_subnormals") {
        const auto family = families::without_subnormals(c.family);
        return sides(make_call(c, c.call, std::make_shared<Problem<T>>(c, family)));
    }
    if (c.peer.rfind(ours, 0) == 0)
        return sides(make_call(c, c.peer.substr(ours.size()), problem));
    if (c.peer == letter + "gemm")
        return sides(std::make_unique<Gemm<T>>(problem));

    const Library library(c.peer);
    if (c.peer == "release")
        return library.adopt(sides(make_call(c, c.call, problem, Api(library))));
    if (c.row_major)
        problem = std::make_shared<Problem<T>>(column_major(c), c.family);
    if (library.routine_name() == letter + "getrf")
        return library.adopt(like_getrf(problem, library.fortran(letter + "getrf")));
    if constexpr (std::is_same_v<T, double>)
        return library.adopt(make_double_peers(column_major(c), library, problem));
    return {};
}

template <class T> Lineup make_typed_lineup(const Case &c) {
    const auto problem = std::make_shared<Problem<T>>(c, c.family);
    return {make_call(c, c.call, problem), make_peers(c, problem)};
}

Lineup make_unnamed_lineup(const Case &c) {
    if (is_band_call(c.call))
        return make_band_lineup(c);
    if (c.count)
        return make_batch_lineup(c);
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

void name(Contender *side, const std::string &text, int threads) {
    if (!side)
        throw std::invalid_argument("'" + text + "' is unknown, or does not suit this case");
    side->name = text;
    side->threads = threads;
}

} // namespace

Lineup make_lineup(const Case &c) {
    Lineup lineup = make_unnamed_lineup(c);
    name(lineup.ours.get(), c.call, c.threads);
    if (lineup.peers.empty() && c.peer != "emulation")
        name(nullptr, c.peer, 0);
    for (const Side &peer : lineup.peers)
        name(peer.get(), c.peer, c.peer == "one_thread" ? 1 : c.threads);
    return lineup;
}
