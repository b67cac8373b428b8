// A matrix, what is known about it, and the copies that both sides of a pair take turns to use.
#pragma once

#include "check.hpp"
#include "contender.hpp"
#include "families.hpp"

template <class T> struct Problem {
    // Within every L2 cache that a current processor has.
    static constexpr size_t BATCH_BYTES = size_t(128) << 10;

    int copies;
    Matrices<T> storage; // the copies, then the original
    Matrix<T> a;
    Random random;
    int rank;
    Vector<T> x, ax;

    Problem(const Case &c, const std::string &family)
        : copies(batch_size(c)), storage(copies + 1, c.m, c.n, c.lda, c.row_major),
          a(storage[copies]), rank(families::fill(family, c.band, a, random)),
          x(random_vector<T>(c.n, random)), ax(times(a, x)) {}

    int steps() const {
        return std::min(a.rows, a.cols);
    }

    static int batch_size(const Case &c) {
        const size_t bytes = sizeof(T) * c.lda * (c.row_major ? c.m : c.n);
        return int(std::max<size_t>(1, BATCH_BYTES / std::max(bytes, CACHE_LINE)));
    }
};

template <class T> using SharedProblem = std::shared_ptr<Problem<T>>;

constexpr double REAL_FLOPS_PER_COMPLEX = 4;
template <class T> constexpr double FLOP_WEIGHT = is_complex<T> ? REAL_FLOPS_PER_COMPLEX : 1;

// A contender that overwrites a fresh copy of the matrix.
template <class T> class InPlace : public Contender {
  public:
    explicit InPlace(const SharedProblem<T> &shared) : problem(shared), status(shared->copies) {
        const double shorter = problem->steps(), longer = std::max(shared->a.rows, shared->a.cols);
        flops = FLOP_WEIGHT<T> * shorter * shorter * (longer - shorter / 3);
    }
    int copies() const override {
        return problem->copies;
    }
    void prepare(int copy) override {
        copy_entries(problem->a, problem->storage[copy]);
    }

  protected:
    SharedProblem<T> problem;
    std::vector<int> status; // what the call on each copy returned
};
