// Checks of results by their product with a random vector, in double precision and O(n^2) work.
#pragma once

#include <cmath>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "matrix.hpp"

template <class T> using Wide = std::conditional_t<is_complex<T>, std::complex<double>, double>;
template <class T> using Vector = std::vector<Wide<T>>;

template <class T> Vector<T> random_vector(int size, Random &random) {
    Vector<T> x(size);
    for (auto &entry : x)
        entry = random.uniform<Wide<T>>();
    return x;
}

enum class Part { ALL, UPPER, STRICTLY_LOWER };

// The product of a part of A with x.
template <class T> Vector<T> times(Matrix<T> a, const Vector<T> &x, Part part = Part::ALL) {
    Vector<T> y(a.rows);
    a.for_each([&](int i, int j, T entry) {
        if (part == Part::ALL || (part == Part::UPPER) == (i <= j))
            y[i] += Wide<T>(entry) * x[j];
    });
    return y;
}

// L U x for packed factors. L's diagonal is 1 where is_unit(slot) holds, and 0 elsewhere.
template <class T, class IsUnit>
Vector<T> packed_times(Matrix<T> lu, const Vector<T> &x, IsUnit is_unit) {
    const int slots = std::min(lu.rows, lu.cols);
    const Vector<T> ux = times(lu.leading(slots, lu.cols), x, Part::UPPER);
    Vector<T> y = times(lu.leading(lu.rows, slots), ux, Part::STRICTLY_LOWER);
    for (int slot = 0; slot < slots; slot++) {
        if (is_unit(slot))
            y[slot] += ux[slot];
    }
    return y;
}

template <class T> double largest_magnitude(const Vector<T> &x) {
    double size = 0;
    for (const auto &entry : x)
        size = std::max(size, std::abs(entry));
    return size;
}

// NaN and Inf never agree.
template <class T>
void require_within(const Vector<T> &got, const Vector<T> &expected, double allowed) {
    for (size_t i = 0; i < expected.size(); i++) {
        const double error = std::abs(got[i] - expected[i]);
        if (!(error <= allowed && std::isfinite(error))) {
            std::ostringstream message;
            message << "a product with the result is off by " << error << ", above " << allowed;
            throw std::runtime_error(message.str());
        }
    }
}

// Agreement to a third of T's digits leaves room for the growth of elimination without pivoting.
template <class T> void require_close(const Vector<T> &got, const Vector<T> &expected) {
    static const double tolerance = std::cbrt(std::numeric_limits<Real<T>>::epsilon());
    require_within<T>(got, expected, tolerance * largest_magnitude<T>(expected));
}

inline void require_rank(int64_t got, int64_t expected) {
    if (got != expected)
        throw std::runtime_error("rank " + std::to_string(got) + " where " +
                                 std::to_string(expected) + " is right");
}

inline void require_status(bool acceptable, int64_t status) {
    if (!acceptable)
        throw std::runtime_error("returned " + std::to_string(status));
}

// The rank that a triangle from full or column pivoting reveals.
template <class T> int revealed_rank(Matrix<T> triangle) {
    const auto least =
        std::abs(triangle(0, 0)) * std::sqrt(std::numeric_limits<Real<T>>::epsilon());
    int rank = 0;
    for (int k = 0; k < std::min(triangle.rows, triangle.cols); k++)
        rank += std::abs(triangle(k, k)) > least;
    return rank;
}
