// The contenders for symmetric and banded matrices, which leave no packed LU.
#pragma once

#include <functional>
#include <utility>

#include "libraries.hpp"
#include "problem.hpp"

// Factors one triangle. The check solves with the factors, and multiplies the solution by A.
class OneTriangle : public InPlace<double> {
  public:
    enum Kind { CHOLESKY, PIVOTED_CHOLESKY, LDL };
    // Returns info. `pivots` has room for n + 1: the last is the rank, where there is one.
    using Factor = std::function<int(const char *triangle, Matrix<double> a, int *pivots)>;

    OneTriangle(const SharedProblem<double> &shared, char which, Kind factors, Factor function)
        : InPlace(shared), triangle(which), kind(factors), factor(std::move(function)),
          n(shared->a.rows), pivots(shared->copies, n + 1, 1, false) {
        variant = triangle == 'L' ? "lower triangle" : "upper triangle";
    }
    void run(int copy) override {
        status[copy] = factor(&triangle, problem->storage[copy], pivots[copy].data);
    }
    void check(int copy) override {
        require_status(status[copy] == int(problem->rank < n), status[copy]);
        require_close<double>(times(problem->a, solve(problem->storage[copy], pivots[copy].data)),
                              problem->ax);
    }

  private:
    Vector<double> solve(Matrix<double> f, const int *order) const {
        const auto solve_cholesky = [&](int rank, Vector<double> &b) {
            LAPACKE_dpotrs_work(f.layout(), triangle, rank, 1, f.data, f.stride, b.data(), n);
        };
        Vector<double> x = problem->ax;
        if (kind == LDL) {
            LAPACKE_dsytrs_work(f.layout(), triangle, n, 1, f.data, f.stride, order, x.data(), n);
        } else if (kind == CHOLESKY) {
            solve_cholesky(n, x);
        } else {
            require_rank(order[n], problem->rank);
            Vector<double> chosen(n);
            for (int k = 0; k < problem->rank; k++)
                chosen[k] = x.at(order[k] - 1);
            solve_cholesky(problem->rank, chosen);
            for (int k = 0; k < n; k++)
                x.at(order[k] - 1) = chosen[k];
        }
        return x;
    }

    char triangle;
    Kind kind;
    Factor factor;
    int n;
    Matrices<int> pivots;
};

// dpotrf, dpstrf or dsytrf on each triangle, with ample workspace allocated beforehand.
inline Sides both_triangles(const SharedProblem<double> &problem, OneTriangle::Kind kind,
                            Routine routine) {
    const int n = problem->a.rows;
    int size = 2 * n;
    if (kind == OneTriangle::LDL) {
        for (const char *triangle : {"L", "U"}) {
            double best = 0;
            int query = -1, unused = 0;
            routine(triangle, &n, problem->a.data, &n, &unused, &best, &query, &unused, ONE_LETTER);
            size = std::max(size, int(best));
        }
    }
    const auto factor = [=, work = std::vector<double>(size)](
                            const char *triangle, Matrix<double> a, int *pivots) mutable {
        const double default_tolerance = -1;
        int info = 0;
        if (kind == OneTriangle::CHOLESKY)
            routine(triangle, &n, a.data, &a.stride, &info, ONE_LETTER);
        else if (kind == OneTriangle::LDL)
            routine(triangle, &n, a.data, &a.stride, pivots, work.data(), &size, &info, ONE_LETTER);
        else
            routine(triangle, &n, a.data, &a.stride, pivots, &pivots[n], &default_tolerance,
                    work.data(), &info, ONE_LETTER);
        return info;
    };
    return sides(std::make_unique<OneTriangle>(problem, 'L', kind, factor),
                 std::make_unique<OneTriangle>(problem, 'U', kind, factor));
}

// dgbtrf on the narrowest band that holds the matrix, already in band storage.
class BandLu : public InPlace<double> {
  public:
    BandLu(const SharedProblem<double> &shared, Routine dgbtrf)
        : InPlace(shared), routine(dgbtrf), n(shared->a.rows), below(depth(shared->a)),
          above(depth(shared->a.transposed())),
          bands(shared->copies, 2 * below + above + 1, n, false),
          swaps(shared->copies, n, 1, false) {}

    void prepare(int copy) override {
        bands[copy].for_each([&](int row, int j, double &entry) {
            const int i = j + row - below - above;
            entry = i >= 0 && i < n ? problem->a(i, j) : 0;
        });
    }
    void run(int copy) override {
        const Matrix<double> band = bands[copy];
        status[copy] =
            routine.info(&n, &n, &below, &above, band.data, &band.stride, swaps[copy].data);
    }
    void check(int copy) override {
        require_status(status[copy] == 0, status[copy]);
        Vector<double> x = problem->ax;
        LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', n, below, above, 1, bands[copy].data,
                            bands[copy].stride, swaps[copy].data, x.data(), n);
        require_close<double>(x, problem->x);
    }

  private:
    // How far the entries reach below the diagonal.
    static int depth(Matrix<double> a) {
        int most = 0;
        a.for_each(
            [&](int i, int j, double entry) { most = std::max(most, entry != 0 ? i - j : 0); });
        return most;
    }

    Routine routine;
    int n, below, above;
    Matrices<double> bands;
    Matrices<int> swaps;
};
