// Each library is loaded after OpenBLAS and with RTLD_LOCAL, so that it replaces no symbol, and
// its entry points are looked up in its own handle, so that none of OpenBLAS's replaces them.
#include "optional_peers.hpp"

#include <array>
#include <dlfcn.h>
#include <filesystem>

#include "peers/peers.h"
#include "rank_finders.hpp"

namespace {

using Getrf = decltype(eigen_partial);
using Getrfnp = decltype(flame_nopiv);

// The library stays loaded. run.py links the PyPI ones into the folder under these short names.
template <class Function> Function *load(const std::string &library, const char *symbol) {
    // MKL looks for its other parts beside the path that it was opened by.
    const auto path = std::filesystem::weakly_canonical(PEER_FOLDER "/" + library + ".so");
    void *handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (!handle)
        throw NotInstalled(dlerror());
    void *address = dlsym(handle, symbol);
    if (!address)
        throw std::runtime_error(dlerror());
    return reinterpret_cast<Function *>(address);
}

// MKL's GNU layer shares the process's OpenMP runtime, and so its threads and their number.
// Intel's layer would bring a second runtime, whose omp_ functions clash with the first's.
template <class Function> Function *load_mkl(const char *symbol) {
    setenv("MKL_THREADING_LAYER", "GNU", 1);
    setenv("MKL_INTERFACE_LAYER", "LP64", 1);
    return load<Function>("mkl", symbol);
}

auto pivoted(Getrf *getrf) {
    return [getrf](Matrix<double> a, int *rows, int * /*columns*/) {
        int info = 0;
        getrf(&a.rows, &a.cols, a.data, &a.stride, rows, &info);
        return info;
    };
}

auto unpivoted(Getrfnp *getrfnp) {
    return [getrfnp](Matrix<double> a, int * /*rows*/, int * /*columns*/) {
        int info = 0;
        getrfnp(&a.rows, &a.cols, a.data, &a.stride, &info);
        return info;
    };
}

// A dgetrf whose library keeps a thread count of its own.
class OwnPoolLu : public LapackLu<double, decltype(pivoted(nullptr))> {
  public:
    OwnPoolLu(const SharedProblem<double> &shared, Getrf *getrf, void (*setter)(int))
        : LapackLu(shared, Pivoting::PARTIAL, pivoted(getrf)), set_threads(setter) {
        own_pool = true;
    }
    void use_threads() override {
        set_threads(threads);
    }

  private:
    void (*set_threads)(int);
};

Side versioned(Side side, const std::string &version) {
    side->version = version;
    return side;
}

Side from_module(const char *module, Side side) {
    return versioned(std::move(side), load<decltype(peer_version)>(module, "peer_version")());
}

Side from_mkl(Side side) {
    std::array<char, 256> text{};
    load_mkl<void(char *, int)>("MKL_Get_Version_String")(text.data(), text.size() - 1);
    const std::string version = text.data();
    return versioned(std::move(side), version.substr(0, version.find("-Product")));
}

Side make_scipy_openblas(const SharedProblem<double> &problem) {
    const char *library = "scipy_openblas";
    auto *getrf = load<Getrf>(library, "scipy_dgetrf_");
    auto *set_threads = load<void(int)>(library, "scipy_openblas_set_num_threads");
    return versioned(std::make_unique<OwnPoolLu>(problem, getrf, set_threads),
                     load<const char *()>(library, "scipy_openblas_get_config")());
}

Side make_eigen_full(const SharedProblem<double> &problem) {
    auto *factor = load<decltype(eigen_full)>("eigen", "eigen_full");
    return lapack_lu(problem, Pivoting::FULL, [factor](Matrix<double> a, int *rows, int *columns) {
        factor(a.rows, a.cols, a.data, a.stride, rows, columns);
        return 0;
    });
}

Side make_ffpack(const Case &c, const SharedProblem<double> &problem) {
    if (c.family != "integer" && c.family != "zero_one")
        throw std::invalid_argument("ffpack_pluq needs the family integer or zero_one");
    auto *rank = load<decltype(ffpack_pluq)>("ffpack", "ffpack_pluq");
    return std::make_unique<ExactRank>(
        problem, [rank](Matrix<double> a) { return rank(a.rows, a.cols, a.data, a.stride); });
}

} // namespace

void require_plain_shape(const Case &c, bool square) {
    if (c.row_major || (square && c.m != c.n))
        throw std::invalid_argument(c.peer + " needs a " + (square ? "square, " : "") +
                                    "column-major matrix");
}

Side make_optional_peer(const Case &c, const SharedProblem<double> &problem) {
    require_plain_shape(c, c.peer == "eigen_partial");
    const auto partial = [&](Getrf *getrf) {
        return lapack_lu(problem, Pivoting::PARTIAL, pivoted(getrf));
    };
    const auto plain = [&](Getrfnp *getrfnp) {
        return lapack_lu(problem, Pivoting::NONE, unpivoted(getrfnp));
    };
    if (c.peer == "mkl_dgetrf")
        return from_mkl(partial(load_mkl<Getrf>("dgetrf_")));
    if (c.peer == "mkl_dgetrfnp")
        return from_mkl(plain(load_mkl<Getrfnp>("mkl_dgetrfnp_")));
    if (c.peer == "scipy_dgetrf")
        return make_scipy_openblas(problem);
    if (c.peer == "eigen_partial")
        return from_module("eigen", partial(load<Getrf>("eigen", "eigen_partial")));
    if (c.peer == "eigen_full")
        return from_module("eigen", make_eigen_full(problem));
    if (c.peer == "flame_nopiv")
        return from_module("flame", plain(load<Getrfnp>("flame", "flame_nopiv")));
    if (c.peer == "ffpack_pluq")
        return from_module("ffpack", make_ffpack(c, problem));
    return nullptr;
}
