// One comparison, which its name describes in full.
#pragma once

#include <string>
#include <vector>

struct Case {
    std::string name; // section/call/peer/family/key:value/...
    std::string section, call, peer, family;
    int m = 0, n = 0, lda = 0, nrhs = 1, threads = 1;
    bool row_major = false;
    double target = 0; // the least ratio that is acceptable; 0 where there is none
    int fewest_pairs = 5;
};

// The keys are n, m, lda, layout (row or column), nrhs and threads. Throws std::invalid_argument.
Case parse_case(const std::string &name);

// The same case with no dimension above `largest`.
Case capped(Case c, int largest);

// Throws std::invalid_argument, naming `what`, unless `text` is a positive integer.
int parse_count(const std::string &what, const std::string &text);

// The cases behind docs/performance.md.
std::vector<Case> catalogue();
