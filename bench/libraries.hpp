// The libraries that peers come from. All but the linked BLAS are loaded at run time.
#pragma once

#include <cstddef>
#include <string>

#include "contender.hpp"

// The hidden argument that follows the others for each character argument of a Fortran routine.
constexpr size_t ONE_LETTER = 1;

// A function that takes the very types that it is called with.
class Routine {
  public:
    explicit Routine(void *found) : address(found) {}

    template <class Function> Function *as() const {
        return reinterpret_cast<Function *>(address);
    }
    template <class Result = void, class... Arguments> Result call(Arguments... arguments) const {
        return as<Result(Arguments...)>()(arguments...);
    }
    template <class... Arguments> void operator()(Arguments... arguments) const {
        call(arguments...);
    }
    // For a routine whose last argument is `info`.
    template <class... Arguments> int info(Arguments... arguments) const {
        int value = 0;
        call(arguments..., &value);
        return value;
    }

  private:
    void *address;
};

// The library that a peer's name starts with: mkl, scipy, eigen, flame, ffpack, scalapack or
// release, which is an earlier ordlu. Any other name belongs to the linked BLAS. It stays loaded.
class Library {
  public:
    explicit Library(const std::string &peer); // throws NotInstalled

    const std::string &routine_name() const {
        return routine;
    }
    Routine find(const std::string &symbol) const;
    Routine fortran(const std::string &name) const;

    // Gives the sides the library's version, and its threads if it has its own.
    Sides adopt(Sides all) const;

  private:
    std::string version() const;

    std::string name, routine;
    void *handle;
};
