// The contenders that solve A X = B with factors made beforehand.
#pragma once

#include "packed_lu.hpp"

class Solver : public Contender {
  public:
    Solver(const SharedProblem<double> &shared, int nrhs)
        : problem(shared), n(shared->a.rows), factored(1, n, n, false), sides(2, n, nrhs, false),
          lu(factored[0]), b(sides[0]), x(sides[1]) {
        Random random = problem->random;
        random.fill(b);
        weights = random_vector<double>(nrhs, random);
        copy_entries(problem->a, lu);
        flops = 2.0 * n * n * nrhs;
    }

    int copies() const override {
        return 1;
    }
    void prepare(int /*copy*/) override {
        copy_entries(b, x);
    }
    void check(int /*copy*/) override {
        require_status(status == 0, status);
        require_close<double>(times(problem->a, times(x, weights)), times(b, weights));
    }

  protected:
    SharedProblem<double> problem;
    int n, status = 0;
    Matrices<double> factored, sides;
    Matrix<double> lu, b, x;
    Vector<double> weights;
};

class OrdluSolver : public Solver {
  public:
    OrdluSolver(const SharedProblem<double> &shared, int nrhs) : Solver(shared, nrhs) {
        ordlu_factors *result = nullptr;
        status = ordlu_dfactor(lu.layout(), n, n, lu.data, n, nullptr, &result);
        factors.reset(result);
        require_status(status == ORDLU_OK, status);
    }
    void run(int /*copy*/) override {
        status = ordlu_dsolve(factors.get(), lu.data, n, ORDLU_NO_TRANSPOSE, b.cols, b.data, n,
                              x.data, n);
    }

  private:
    Factors factors;
};

class LapackSolver : public Solver {
  public:
    LapackSolver(const SharedProblem<double> &shared, int nrhs) : Solver(shared, nrhs), swaps(n) {
        status = LAPACKE_dgetrf_work(lu.layout(), n, n, lu.data, n, swaps.data());
        require_status(status == 0, status);
    }
    void run(int /*copy*/) override {
        status =
            LAPACKE_dgetrs_work(lu.layout(), 'N', n, b.cols, lu.data, n, swaps.data(), x.data, n);
    }

  private:
    std::vector<int> swaps;
};
