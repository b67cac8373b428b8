// One side of a comparison, and the problem that it works on.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "case.hpp"

// Works on a batch of copies of its problem, so that a tiny one takes long enough to time.
class Contender {
  public:
    std::string name;
    std::string version; // of an optional peer
    std::string variant; // which way of calling the peer this is, where there are several
    int threads = 1;
    double flops = 0; // of one run. Every factorization is credited with those of a full LU
    void (*set_own_pool)(int) = nullptr; // sets its threads, where they are not OpenMP's

    virtual ~Contender() = default;
    virtual int copies() const = 0;
    void apply_settings() const;
    virtual void prepare(int copy) = 0;
    virtual void run(int copy) = 0;   // all that is timed
    virtual void check(int copy) = 0; // throws where the result is wrong
};

using Side = std::unique_ptr<Contender>;

using Sides = std::vector<Side>;

struct Lineup {
    Side ours;
    Sides peers; // the ways to call the peer, of which the fastest counts; an emulation has none
};

// An optional peer that is not there, which is no failure.
struct NotInstalled : std::runtime_error {
    using std::runtime_error::runtime_error;
};

template <class... Each> Sides sides(Each... each) {
    Sides all;
    (all.push_back(std::move(each)), ...);
    return all;
}

Lineup make_lineup(const Case &c);
