// Each library is loaded after the BLAS and with RTLD_LOCAL, so that it replaces no symbol, and
// its entry points are looked up in its own handle, so that none of the BLAS's replaces them.
// The program exports none of the ordlu that it links, so an earlier release calls only itself.
#include "libraries.hpp"

#include <array>
#include <dlfcn.h>
#include <filesystem>
#include <set>

namespace {

void *load(const std::string &name) {
    // MKL's GNU layer shares the process's OpenMP runtime, and so its threads and their number.
    // Intel's layer would bring a second runtime, whose omp_ functions clash with the first's.
    setenv("MKL_THREADING_LAYER", "GNU", 1);
    setenv("MKL_INTERFACE_LAYER", "LP64", 1);
    // builds.py links PyPI's libraries into the folder. MKL looks for its other parts beside the
    // path that it was opened by.
    const auto path = std::filesystem::weakly_canonical(PEER_FOLDER "/" + name + ".so");
    void *handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (!handle)
        throw NotInstalled(dlerror());
    return handle;
}

void *address_of(void *handle, const std::string &symbol) {
    void *address = dlsym(handle, symbol.c_str());
    if (!address)
        throw std::invalid_argument(dlerror());
    return address;
}

} // namespace

Library::Library(const std::string &peer) : routine(peer), handle(RTLD_DEFAULT) {
    const std::string prefix = peer.substr(0, peer.find('_'));
    if (std::set<std::string>{"mkl", "scipy", "eigen", "flame", "ffpack", "scalapack", "release"}
            .count(prefix)) {
        name = prefix;
        routine.erase(0, prefix.size() + 1);
        handle = load(name);
    }
}

Routine Library::find(const std::string &symbol) const {
    return Routine(address_of(handle, symbol));
}

Routine Library::fortran(const std::string &lapack_name) const {
    return find((name == "scipy" ? "scipy_" : "") + lapack_name + "_");
}

std::string Library::version() const {
    if (name.empty())
        return "";
    if (name == "scalapack")
        return "ScaLAPACK";
    if (name == "release")
        return std::string("ordlu ") + find("ordlu_version").call<const char *>();
    if (name != "mkl")
        return find(name == "scipy" ? "scipy_openblas_get_config" : "peer_version")
            .call<const char *>();
    std::array<char, 256> text{};
    find("MKL_Get_Version_String")(text.data(), int(text.size() - 1));
    const std::string full = text.data();
    const size_t number = full.find_first_of("0123456789");
    return "MKL " + full.substr(number, full.find('-', number) - number);
}

Sides Library::adopt(Sides all) const {
    for (const Side &side : all) {
        if (!side) // the caller says that its name is unknown
            continue;
        side->version = version();
        if (name == "scipy")
            side->set_own_pool = reinterpret_cast<void (*)(int)>(
                address_of(handle, "scipy_openblas_set_num_threads"));
    }
    return all;
}
