// The speed limit: A += A(:, 1:k) A(1:k, :) by the BLAS.
#pragma once

#include "problem.hpp"

template <class T> class Gemm : public InPlace<T> {
  public:
    // The rate has stopped rising by this k, a multiple of OpenBLAS's block depths. A large
    // matrix gets k = n / 3, and so the very flops of its LU.
    static constexpr int AMPLE_DEPTH = 768;

    explicit Gemm(const SharedProblem<T> &shared)
        : InPlace<T>(shared),
          depth(std::max(std::min(shared->steps(), AMPLE_DEPTH), shared->steps() / 3)),
          left(shared->a.leading(shared->a.rows, depth)),
          right(shared->a.leading(depth, shared->a.cols)),
          expected(times(left, times(right, shared->x))) {
        this->flops = FLOP_WEIGHT<T> * 2 * left.rows * right.cols * depth;
        for (int i = 0; i < left.rows; i++)
            expected[i] += shared->ax[i];
    }
    void run(int copy) override {
        add_product(left, right, this->problem->storage[copy]);
    }
    void check(int copy) override {
        require_close<T>(times(this->problem->storage[copy], this->problem->x), expected);
    }

  private:
    int depth;
    Matrix<T> left, right;
    Vector<T> expected;
};
