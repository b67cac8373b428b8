// The contenders that find a rank without leaving an LU to check.
#pragma once

#include <functional>
#include <utility>

#include "libraries.hpp"
#include "packed_lu.hpp"

class ExactRank : public InPlace<double> {
  public:
    using Rank = std::function<int(Matrix<double>)>;

    ExactRank(const SharedProblem<double> &shared, Rank function)
        : InPlace(shared), rank(std::move(function)) {}

    void run(int copy) override {
        status[copy] = rank(problem->storage[copy]);
    }
    void check(int copy) override {
        require_rank(status[copy], problem->rank);
    }

  private:
    Rank rank;
};

// -1 after an error.
inline int exact_rank(Matrix<double> a) {
    ordlu_options options = ORDLU_OPTIONS_INIT;
    options.zero = ORDLU_ZERO_EXACT;
    ordlu_factors *result = nullptr;
    ordlu_danalyze(a.layout(), a.rows, a.cols, a.data, a.stride, &options, &result);
    return int(ordlu_rank(Factors(result, ordlu_free).get()));
}

// dgeqp3, with its best workspace allocated beforehand.
class PivotedQr : public InPlace<double> {
  public:
    PivotedQr(const SharedProblem<double> &shared, Routine dgeqp3)
        : InPlace(shared), routine(dgeqp3), columns(shared->copies, shared->a.cols, 1, false),
          scales(shared->copies, shared->steps(), 1, false) {
        double size = 0;
        geqp3(0, &size, -1);
        work.resize(size_t(size));
    }

    void prepare(int copy) override {
        InPlace::prepare(copy);
        std::fill_n(columns[copy].data, problem->a.cols, 0); // every column is free to move
    }
    void run(int copy) override {
        status[copy] = geqp3(copy, work.data(), int(work.size()));
    }
    void check(int copy) override {
        const Matrix<double> qr = problem->storage[copy];
        require_status(status[copy] == 0, status[copy]);
        require_rank(revealed_rank(qr), problem->rank);
        Vector<double> x(qr.cols);
        for (int j = 0; j < qr.cols; j++)
            x[j] = problem->x.at(columns[copy](j, 0) - 1);
        Vector<double> y = times(qr, x, Part::UPPER);
        LAPACKE_dormqr(qr.layout(), 'L', 'N', qr.rows, 1, problem->steps(), qr.data, qr.stride,
                       scales[copy].data, y.data(), qr.rows);
        require_close<double>(y, problem->ax);
    }

  private:
    int geqp3(int copy, double *workspace, int size) {
        const Matrix<double> a = problem->storage[copy];
        return routine.info(&a.rows, &a.cols, a.data, &a.stride, columns[copy].data,
                            scales[copy].data, workspace, &size);
    }

    Routine routine;
    Matrices<int> columns;
    Matrices<double> scales;
    std::vector<double> work;
};
