// The two kinds of measurement. Both throw where a result is wrong.
#pragma once

#include <chrono>
#include <map>

#include "contender.hpp"

struct Measurement {
    double seconds; // of one call of ordlu
    std::map<std::string, double> counters;
    std::string label = {}; // the peer's version and variant
};

inline double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

// Prepares, runs and checks every copy, and returns the seconds of one run.
double time_batch(Contender &side);

// Times interleaved pairs for about `seconds`, and at least c.fewest_pairs of them.
Measurement compare(const Case &c, const Lineup &lineup, double seconds);

// Times each task of one factorization, and finds the longest chain of dependent tasks.
Measurement model_scaling(const Case &c, Contender &ours);
