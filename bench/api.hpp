// The functions of ordlu that are timed: those that were linked, or those of an earlier release.
#pragma once

#include "libraries.hpp"
#include "matrix.hpp"

// Finds the release's function of the same name, if `api` stands for one.
#define FROM(api, function) (api).choose(#function, function)

class Api {
  public:
    Api() = default;
    explicit Api(const Library &release) : library(std::make_shared<Library>(release)) {}

    bool is_linked() const {
        return !library;
    }
    template <class Function> Function *choose(const char *name, Function *linked) const {
        return library ? library->find(name).as<Function>() : linked;
    }

  private:
    std::shared_ptr<Library> library;
};

using Factors = std::unique_ptr<ordlu_factors, void (*)(ordlu_factors *)>;

// A result must go back to the library that made it.
inline Factors no_factors(const Api &api) {
    return {nullptr, FROM(api, ordlu_free)};
}
