// The contenders that leave L and U packed in the matrix.
#pragma once

#include "problem.hpp"

enum class Pivoting { NONE, PARTIAL, FULL };

// factor(a, row_swaps, column_swaps) follows LAPACK: swaps count from 1, and it returns info.
template <class T, class Factor> class LapackLu : public InPlace<T> {
  public:
    LapackLu(const SharedProblem<T> &shared, Pivoting kind, Factor function)
        : InPlace<T>(shared), pivoting(kind), factor(function), steps(shared->steps()),
          swaps(shared->copies, steps, 2, false) {}

    void run(int copy) override {
        this->status[copy] =
            factor(this->problem->storage[copy], &swaps[copy](0, 0), &swaps[copy](0, 1));
    }

    void check(int copy) override {
        const Problem<T> &p = *this->problem;
        const int info = this->status[copy];
        require_status(info == 0 || (p.rank < steps && info > 0 && info <= steps), info);
        Vector<T> x = p.x, ax = p.ax;
        if (pivoting != Pivoting::NONE)
            this->swap_share = apply(&swaps[copy](0, 0), ax);
        if (pivoting == Pivoting::FULL) {
            apply(&swaps[copy](0, 1), x);
            require_rank(revealed_rank(p.storage[copy]), p.rank);
        }
        require_close<T>(packed_times(p.storage[copy], x, [](int) { return true; }), ax);
    }

  private:
    // Returns the share of the steps that moved an entry.
    double apply(const int *partners, Vector<T> &x) const {
        int moved = 0;
        for (int k = 0; k < steps; k++) {
            std::swap(x[k], x.at(partners[k] - 1));
            moved += partners[k] - 1 != k;
        }
        return double(moved) / steps;
    }

    Pivoting pivoting;
    Factor factor;
    int steps;
    Matrices<int> swaps;
};

template <class T, class Factor>
Side lapack_lu(const SharedProblem<T> &problem, Pivoting pivoting, Factor factor) {
    return std::make_unique<LapackLu<T, Factor>>(problem, pivoting, factor);
}

struct FreeFactors {
    void operator()(ordlu_factors *factors) const {
        ordlu_free(factors);
    }
};
using Factors = std::unique_ptr<ordlu_factors, FreeFactors>;

// ordlu_?factor with the default options.
template <class T> class AutoLu : public InPlace<T> {
  public:
    explicit AutoLu(const SharedProblem<T> &shared) : InPlace<T>(shared), results(shared->copies) {}

    void run(int copy) override {
        const Matrix<T> a = this->problem->storage[copy];
        ordlu_factors *result = nullptr;
        this->status[copy] = typed<T>(ordlu_sfactor, ordlu_dfactor, ordlu_cfactor, ordlu_zfactor)(
            a.layout(), a.rows, a.cols, a.data, a.stride, nullptr, &result);
        results[copy].reset(result); // frees the last result, so that this cost is timed too
    }

    void check(int copy) override {
        const Problem<T> &p = *this->problem;
        require_status(this->status[copy] == ORDLU_OK, this->status[copy]);
        require_rank(ordlu_rank(results[copy].get()), p.rank);
        const ordlu_pivot *pivots = ordlu_pivots(results[copy].get());
        const auto is_unit = [&](int slot) { return slot < p.rank && pivots[slot].row == slot; };
        require_close<T>(packed_times(p.storage[copy], p.x, is_unit), p.ax);
    }

  private:
    std::vector<Factors> results;
};
