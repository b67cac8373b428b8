// The contenders that solve A X = B: with factors made beforehand, or from A.
#pragma once

#include <numeric>

#include "libraries.hpp"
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
    OrdluSolver(const SharedProblem<double> &shared, int nrhs, const Api &api)
        : Solver(shared, nrhs), solve(FROM(api, ordlu_dsolve)), factors(no_factors(api)) {
        ordlu_factors *result = nullptr;
        status = FROM(api, ordlu_dfactor)(lu.layout(), n, n, lu.data, n, nullptr, &result);
        factors.reset(result);
        require_status(status == ORDLU_OK, status);
    }
    void run(int /*copy*/) override {
        status = solve(factors.get(), lu.data, n, ORDLU_NO_TRANSPOSE, b.cols, b.data, n, x.data, n);
    }

  private:
    decltype(&ordlu_dsolve) solve;
    Factors factors;
};

class LapackSolver : public Solver {
  public:
    LapackSolver(const SharedProblem<double> &shared, int nrhs, Routine dgetrs)
        : Solver(shared, nrhs), routine(dgetrs), swaps(n) {
        status = LAPACKE_dgetrf_work(lu.layout(), n, n, lu.data, n, swaps.data());
        require_status(status == 0, status);
    }
    void run(int /*copy*/) override {
        routine("N", &n, &b.cols, lu.data, &n, swaps.data(), x.data, &n, &status, ONE_LETTER);
    }

  private:
    Routine routine;
    std::vector<int> swaps;
};

// solve(a, b, x) gets a fresh A that it may overwrite, and a copy of B in X. It returns a status.
class OneCallSolver : public Solver {
  public:
    using Solve = std::function<int(Matrix<double>, Matrix<double>, Matrix<double>)>;

    OneCallSolver(const SharedProblem<double> &shared, int nrhs, Solve function)
        : Solver(shared, nrhs), solve(std::move(function)) {
        flops += 2.0 / 3 * n * n * n;
        Vector<double> sums(n);
        lu.for_each([&](int i, int, double entry) { sums[i] += std::abs(entry); });
        norm = largest_magnitude<double>(sums);
    }
    void prepare(int copy) override {
        Solver::prepare(copy);
        copy_entries(problem->a, lu);
    }
    void run(int /*copy*/) override {
        status = solve(lu, b, x);
    }
    // A solution from single precision must not pass without its refinement.
    void check(int /*copy*/) override {
        constexpr double BACKWARD_ERROR = 1e-13;
        require_status(status == 0, status);
        const Vector<double> mixed = times(x, weights);
        require_within<double>(times(problem->a, mixed), times(b, weights),
                               BACKWARD_ERROR * norm * largest_magnitude<double>(mixed));
    }

  private:
    Solve solve;
    double norm;
};

inline OneCallSolver::Solve by_dgesv(Routine dgesv, int n) {
    return [dgesv, swaps = std::vector<int>(n)](auto a, auto /*b*/, auto x) mutable {
        return dgesv.info(&a.rows, &x.cols, a.data, &a.stride, swaps.data(), x.data, &x.stride);
    };
}

inline OneCallSolver::Solve by_dsgesv(Routine dsgesv, int n, int nrhs) {
    const auto singles = std::make_shared<Matrices<float>>(1, n, n + nrhs, false);
    return [=, swaps = std::vector<int>(n),
            work = std::vector<double>(size_t(n) * nrhs)](auto a, auto b, auto x) mutable {
        int iterations = 0;
        return dsgesv.info(&n, &nrhs, a.data, &a.stride, swaps.data(), b.data, &b.stride, x.data,
                           &x.stride, work.data(), (*singles)[0].data, &iterations);
    };
}

// Without equilibration, which is its quickest way to a solution with an error bound.
inline OneCallSolver::Solve by_dgesvx(Routine dgesvx, int n, int nrhs) {
    const auto factors = std::make_shared<Matrices<double>>(1, n, n, false);
    return
        [=, integers = std::vector<int>(size_t(2) * n), work = std::vector<double>(size_t(4) * n),
         scales = std::vector<double>(n), forward = std::vector<double>(nrhs),
         backward = std::vector<double>(nrhs)](auto a, auto b, auto x) mutable {
            char equilibrated = 'N';
            double reciprocal_condition = 0;
            int info = 0;
            dgesvx("N", "N", &n, &nrhs, a.data, &a.stride, (*factors)[0].data, &n, integers.data(),
                   &equilibrated, scales.data(), scales.data(), b.data, &b.stride, x.data,
                   &x.stride, &reciprocal_condition, forward.data(), backward.data(), work.data(),
                   &integers[n], &info, ONE_LETTER, ONE_LETTER, ONE_LETTER);
            return info;
        };
}

// The stationary vector, which solves x P = x.
class Stationary : public InPlace<double> {
  public:
    Stationary(const SharedProblem<double> &shared, const Api &api)
        : InPlace(shared), stationary(FROM(api, ordlu_dstationary)),
          vectors(shared->copies, Vector<double>(shared->a.rows)) {}

    void prepare(int copy) override {
        InPlace::prepare(copy);
        std::fill(vectors[copy].begin(), vectors[copy].end(), 0);
    }
    void run(int copy) override {
        const Matrix<double> p = problem->storage[copy];
        status[copy] =
            stationary(p.layout(), p.rows, p.data, p.stride, vectors[copy].data(), nullptr);
    }
    void check(int copy) override {
        constexpr double ERROR = 1e-12;
        const Vector<double> &x = vectors[copy];
        require_status(status[copy] == ORDLU_OK, status[copy]);
        require_within<double>({std::accumulate(x.begin(), x.end(), 0.0)}, {1}, ERROR);
        require_within<double>(times(problem->a.transposed(), x), x, ERROR / double(x.size()));
    }

  private:
    decltype(&ordlu_dstationary) stationary;
    std::vector<Vector<double>> vectors;
};
