// One comparison, which its name describes in full.
#pragma once

#include <string>
#include <vector>

struct Case {
    std::string name; // section/call/peer/family/key:value/...
    std::string section, call, peer, family;
    int m = 0, n = 0, lda = 0, nrhs = 1, threads = 1;
    int band = 1;  // the half-bandwidth, or the order of a block, where the family has one
    int count = 0; // of the matrices in a batch
    bool row_major = false;
    bool lanes = false; // the batch index is the fastest
    double target = 0;  // the least ratio that is acceptable; 0 where there is none
    int fewest_pairs = 5;
};

// The keys are those of `ordlu_bench --help`. Throws std::invalid_argument.
Case parse_case(const std::string &name);

// The same case with no dimension above `largest`.
Case capped(Case c, int largest);

// The same case with column-major matrices, as every peer gets them.
Case column_major(Case c);

// Throws std::invalid_argument unless the matrix is square and column-major.
void require_plain_square(const Case &c);

// Throws std::invalid_argument, naming `what`, unless `text` is a positive integer.
int parse_count(const std::string &what, const std::string &text);

// The cases behind docs/performance.md.
std::vector<Case> catalogue();
