// One side of a comparison, and the problem that it works on.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "case.hpp"

// Works on a batch of copies of its problem, so that a tiny one takes long enough to time.
class Contender {
  public:
    std::string name;
    std::string version; // of an optional peer
    int threads = 1;
    double flops = 0;      // of one run. Every factorization is credited with those of a full LU
    double swap_share = 0; // of the rows, in the last result that was checked
    bool own_pool = false; // its threads are not OpenMP's

    virtual ~Contender() = default;
    virtual int copies() const = 0;
    virtual void use_threads();
    virtual void prepare(int copy) = 0;
    virtual void run(int copy) = 0;   // all that is timed
    virtual void check(int copy) = 0; // throws where the result is wrong
};

using Side = std::unique_ptr<Contender>;

struct Lineup {
    Side ours, peer, gemm; // the scaling model has only the first
};

// An optional peer that is not there, which is no failure.
struct NotInstalled : std::runtime_error {
    using std::runtime_error::runtime_error;
};

Lineup make_lineup(const Case &c);
