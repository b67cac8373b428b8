// Matrix views, their storage, and the BLAS and LAPACK headers in a form that C++ can use.
#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <random>
#include <tuple>
#include <type_traits>

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <cblas.h>
#include <lapacke.h>
#include <ordlu.h>

constexpr size_t CACHE_LINE = 64;

template <class T> constexpr bool is_complex = !std::is_floating_point_v<T>;
template <class T> using Real = decltype(std::abs(T()));

// The one of four functions, in the order s, d, c, z, that takes scalars of type T.
template <class T, class... Functions> constexpr auto typed(Functions... functions) {
    return std::get<2 * is_complex<T> + std::is_same_v<Real<T>, double>>(std::tuple(functions...));
}

template <class T> struct Matrix {
    T *data;
    int rows, cols, stride;
    bool row_major;

    T &operator()(int64_t i, int64_t j) const {
        return data[row_major ? i * stride + j : i + j * stride];
    }
    int layout() const {
        return row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
    }
    Matrix leading(int first_rows, int first_cols) const {
        return {data, first_rows, first_cols, stride, row_major};
    }
    Matrix transposed() const {
        return {data, cols, rows, stride, !row_major};
    }
    Matrix as_stored() const {
        return row_major ? transposed() : *this;
    }
    // Calls visit(i, j, entry) in the order of memory.
    template <class Visit> void for_each(Visit visit) const {
        const Matrix stored = as_stored();
        for (int outer = 0; outer < stored.cols; outer++) {
            for (int inner = 0; inner < stored.rows; inner++)
                visit(row_major ? outer : inner, row_major ? inner : outer, stored(inner, outer));
        }
    }
};

// `count` zero matrices of one shape, each starting on a cache line.
template <class T> class Matrices {
  public:
    Matrices(int count, int rows, int cols, int stride, bool row_major)
        : first{nullptr, rows, cols, stride, row_major}, spacing(spacing_for(first)),
          storage(static_cast<T *>(std::aligned_alloc(CACHE_LINE, sizeof(T) * spacing * count)),
                  std::free) {
        if (!storage)
            throw std::bad_alloc();
        first.data = storage.get();
        std::fill_n(first.data, spacing * count, T(0));
    }
    Matrices(int count, int rows, int cols, bool row_major)
        : Matrices(count, rows, cols, row_major ? cols : rows, row_major) {}

    Matrix<T> operator[](int index) const {
        Matrix<T> a = first;
        a.data += spacing * index;
        return a;
    }

  private:
    static size_t spacing_for(Matrix<T> a) {
        const size_t line = CACHE_LINE / sizeof(T);
        return (size_t(a.stride) * a.as_stored().cols + line - 1) / line * line;
    }

    Matrix<T> first;
    size_t spacing;
    std::unique_ptr<T, void (*)(void *)> storage;
};

// The matrices have one shape and layout.
template <class T> void copy_entries(Matrix<T> from, Matrix<T> to) {
    from = from.as_stored();
    to = to.as_stored();
    for (int j = 0; j < from.cols; j++)
        std::copy_n(&from(0, j), from.rows, &to(0, j));
}

// C += A B, in one layout.
template <class T> void add_product(Matrix<T> a, Matrix<T> b, Matrix<T> c) {
    const auto gemm = [&](auto one) {
        typed<T>(cblas_sgemm, cblas_dgemm, cblas_cgemm, cblas_zgemm)(
            CBLAS_ORDER(c.layout()), CblasNoTrans, CblasNoTrans, c.rows, c.cols, a.cols, one,
            a.data, a.stride, b.data, b.stride, one, c.data, c.stride);
    };
    const T one = 1;
    if constexpr (is_complex<T>)
        gemm(&one);
    else
        gemm(one);
}

// Seeded, so that every run sees the same matrices.
class Random {
  public:
    // Each part is uniform in [-1, 1).
    template <class T> T uniform() {
        const auto part = [&] { return Real<T>(double(int64_t(engine()) >> 11) * 0x1p-52); };
        if constexpr (is_complex<T>)
            return T{part(), part()};
        else
            return part();
    }
    template <class T> void fill(Matrix<T> a) {
        a.for_each([&](int, int, T &entry) { entry = uniform<T>(); });
    }
    double normal() {
        return std::normal_distribution()(engine);
    }
    int below(int end) {
        return int(engine() % end);
    }

  private:
    std::mt19937_64 engine{1};
};
