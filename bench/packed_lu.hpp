// The contenders that leave L and U packed in the matrix.
#pragma once

#include <functional>
#include <utility>

#include "api.hpp"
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
            apply(&swaps[copy](0, 0), ax);
        if (pivoting == Pivoting::FULL) {
            apply(&swaps[copy](0, 1), x);
            require_rank(revealed_rank(p.storage[copy]), p.rank);
        }
        require_close<T>(packed_times(p.storage[copy], x, [](int) { return true; }), ax);
    }

  private:
    void apply(const int *partners, Vector<T> &x) const {
        for (int k = 0; k < steps; k++)
            std::swap(x[k], x.at(partners[k] - 1));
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

// ordlu_?factor with the auto test, in the general, the pivoted or the two-sided form.
template <class T> class AutoLu : public InPlace<T> {
  public:
    AutoLu(const SharedProblem<T> &shared, ordlu_form form, const Api &api)
        : InPlace<T>(shared), factor(typed<T>(FROM(api, ordlu_sfactor), FROM(api, ordlu_dfactor),
                                              FROM(api, ordlu_cfactor), FROM(api, ordlu_zfactor))),
          rank_of(FROM(api, ordlu_rank)), pivots_of(FROM(api, ordlu_pivots)) {
        options.form = form;
        for (int copy = 0; copy < shared->copies; copy++)
            results.push_back(no_factors(api));
    }

    void run(int copy) override {
        const Matrix<T> a = this->problem->storage[copy];
        ordlu_factors *result = nullptr;
        this->status[copy] =
            factor(a.layout(), a.rows, a.cols, a.data, a.stride, &options, &result);
        results[copy].reset(result); // frees the last result, so that this cost is timed too
    }

    void check(int copy) override {
        const Problem<T> &p = *this->problem;
        require_status(this->status[copy] == ORDLU_OK, this->status[copy]);
        require_rank(rank_of(results[copy].get()), p.rank);
        const ordlu_pivot *pivots = pivots_of(results[copy].get());
        const bool two_sided = options.form == ORDLU_FORM_TWO_SIDED;
        const bool pivoted = two_sided || options.form == ORDLU_FORM_PIVOTED;
        const auto is_unit = [&](int slot) {
            return slot < p.rank && (pivoted || pivots[slot].row == slot);
        };
        const Vector<T> x = two_sided ? pivots_first(p.x, pivots, &ordlu_pivot::column) : p.x;
        require_close<T>(packed_times(p.storage[copy], x, is_unit),
                         pivoted ? pivots_first(p.ax, pivots, &ordlu_pivot::row) : p.ax);
    }

  private:
    Vector<T> pivots_first(const Vector<T> &y, const ordlu_pivot *pivots,
                           int64_t ordlu_pivot::*index) const {
        Vector<T> ordered;
        std::vector<bool> taken(y.size());
        for (int slot = 0; slot < this->problem->rank; slot++) {
            ordered.push_back(y.at(pivots[slot].*index));
            taken[pivots[slot].*index] = true;
        }
        for (size_t i = 0; i < y.size(); i++) {
            if (!taken[i])
                ordered.push_back(y[i]);
        }
        return ordered;
    }

    ordlu_status (*factor)(int, int64_t, int64_t, T *, int64_t, const ordlu_options *,
                           ordlu_factors **);
    decltype(&ordlu_rank) rank_of;
    decltype(&ordlu_pivots) pivots_of;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    std::vector<Factors> results;
};

// Eliminates half of the columns: A + diag(added) = LU + [0 0; 0 S].
class PartialLu : public InPlace<double> {
  public:
    using Factor = std::function<int(Matrix<double> a, int nfact, double *added)>;

    PartialLu(const SharedProblem<double> &shared, Factor function)
        : InPlace(shared), factor(std::move(function)), nfact((shared->steps() + 1) / 2),
          added(shared->copies, nfact, 1, false) {}

    void run(int copy) override {
        status[copy] = factor(problem->storage[copy], nfact, added[copy].data);
    }
    void check(int copy) override {
        require_status(status[copy] == 0, status[copy]);
        const Matrix<double> lu = problem->storage[copy];
        const Vector<double> &x = problem->x;
        Vector<double> ux = times(lu.leading(nfact, lu.cols), x, Part::UPPER);
        Vector<double> y = times(lu.leading(lu.rows, nfact), ux, Part::STRICTLY_LOWER);
        for (int k = 0; k < nfact; k++)
            y[k] += ux[k] - added[copy](k, 0) * x[k];
        lu.for_each([&](int i, int j, double entry) {
            if (i >= nfact && j >= nfact)
                y[i] += entry * x[j];
        });
        require_close<double>(y, problem->ax);
    }

  private:
    Factor factor;
    int nfact;
    Matrices<double> added;
};
