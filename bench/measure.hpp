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

// Times interleaved pairs for about `seconds`, and at least c.fewest_pairs of them.
Measurement compare(const Case &c, const Lineup &lineup, double seconds);

// Runs the call as if each of its threads had a core. The ratio is the speed-up over one thread.
Measurement emulate(const Case &c, Contender &ours);
