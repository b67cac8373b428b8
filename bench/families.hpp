// Matrices of known rank. Each function fills a zero matrix and returns its rank.
#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "matrix.hpp"

namespace families {

// dgetrf swaps nearly every row of these.
template <class T> int general(Matrix<T> a, Random &random) {
    random.fill(a);
    return std::min(a.rows, a.cols);
}

template <class T> int gaussian(Matrix<T> a, Random &random) {
    a.for_each([&](int, int, T &entry) { entry = Real<T>(random.normal()); });
    return std::min(a.rows, a.cols);
}

// dgetrf swaps no row of these.
template <class T> int dominant(Matrix<T> a, Random &random) {
    const int rank = general(a, random);
    for (int k = 0; k < rank; k++)
        a(k, k) += Real<T>(2 * std::max(a.rows, a.cols));
    return rank;
}

template <class T> int integer(Matrix<T> a, Random &random) {
    a.for_each([&](int, int, T &entry) { entry = Real<T>(random.below(2001) - 1000); });
    return std::min(a.rows, a.cols);
}

template <class T> int lowrank(Matrix<T> a, Random &random) {
    const int rank = std::max(1, std::min(a.rows, a.cols) / 10);
    const Matrices<T> left(1, a.rows, rank, a.row_major), right(1, rank, a.cols, a.row_major);
    random.fill(left[0]);
    random.fill(right[0]);
    add_product(left[0], right[0], a);
    return rank;
}

// `count` of the indices below `end`, at random places but with 0 among them, in rising order.
inline std::vector<int> choose(int count, int end, Random &random) {
    std::vector<int> chosen = {0};
    for (int index = 1; index < end; index++) {
        if (random.below(end - index) < count - int(chosen.size()))
            chosen.push_back(index);
    }
    return chosen;
}

// Replaces all but `rank` columns by combinations of three earlier ones among those that stay.
template <class T, class Weight = T>
void make_columns_dependent(Matrix<T> a, int rank, Random &random) {
    const std::vector<int> kept = choose(rank, a.cols, random);
    for (int j = 0, earlier = 0; j < a.cols; j++) {
        if (earlier < rank && kept[earlier] == j) {
            earlier++;
            continue;
        }
        for (int term = 0; term < 3; term++) {
            const int source = kept[random.below(earlier)];
            const auto weight = random.uniform<Weight>();
            for (int i = 0; i < a.rows; i++)
                a(i, j) = (term ? a(i, j) : T(0)) + weight * a(i, source);
        }
    }
}

template <class T> int dependent(Matrix<T> a, Random &random) {
    const int full = general(a, random), rank = full - full / 5;
    make_columns_dependent(a, rank, random);
    make_columns_dependent(a.transposed(), rank, random);
    return rank;
}

// `dominant`, but every 50th row and column is a copy of an earlier one, so most panels have one.
template <class T> int repeated(Matrix<T> a, Random &random) {
    constexpr int PERIOD = 50, BACK = PERIOD / 2;
    const int full = dominant(a, random);
    if (a.rows != a.cols)
        throw std::invalid_argument("this family is square");
    for (const Matrix<T> side : {a, a.transposed()}) {
        side.for_each([&](int i, int j, T &entry) {
            if (j % PERIOD == PERIOD - 1)
                entry = side(i, j - BACK);
        });
    }
    return full - full / PERIOD;
}

// Column k is 0 above row starts[k], 1 there, and 1 at a tenth of the places below.
template <class T>
void fill_staircase(Matrix<T> a, const std::vector<int> &starts, Random &random) {
    a.for_each([&](int i, int k, T &entry) {
        entry = Real<T>(i == starts[k] || (i > starts[k] && random.below(10) == 0));
    });
}

// A product of 0/1 triangles whose pivots lie near the diagonal and cross.
template <class T> int zero_one(Matrix<T> a, Random &random) {
    const int full = std::min(a.rows, a.cols), rank = full - full / 10;
    const Matrices<T> lower(1, a.rows, rank, a.row_major), upper(1, rank, a.cols, a.row_major);
    std::vector<int> columns = choose(rank, a.cols, random);
    for (int k = 1; k < rank; k++)
        std::swap(columns[k], columns[k - random.below(std::min(k, 10))]);
    fill_staircase(lower[0], choose(rank, a.rows, random), random);
    fill_staircase(upper[0].transposed(), columns, random);
    add_product(lower[0], upper[0], a);
    return rank;
}

// `lowrank`, scaled so that its entries are normal and the noise after its last pivot is not.
template <class T> int noise(Matrix<T> a, Random &random) {
    using limits = std::numeric_limits<Real<T>>;
    const int rank = lowrank(a, random);
    const Real<T> scale = std::ldexp(limits::min(), limits::digits / 2);
    a.for_each([&](int, int, T &entry) { entry *= scale; });
    return rank;
}

// `dominant`, falling away from the diagonal to subnormal numbers half way to the corners.
template <class T> int decay(Matrix<T> a, Random &random) {
    const int rank = dominant(a, random);
    const double slope = 2.0 * std::numeric_limits<Real<T>>::min_exponent / rank;
    a.for_each([&](int i, int j, T &entry) {
        entry *= std::ldexp(Real<T>(1), int(slope * std::abs(i - j)));
    });
    return rank;
}

// Makes the matrix Hermitian, to the last bit.
template <class T> void mirror(Matrix<T> a) {
    if (a.rows != a.cols)
        throw std::invalid_argument("this family is square");
    a.for_each([&](int i, int j, T &entry) {
        if (i < j)
            entry = T(2 * std::real(a(j, i))) - a(j, i);
        else if (i == j)
            entry = std::real(entry);
    });
}

template <class T> int definite(Matrix<T> a, Random &random) {
    const int rank = dominant(a, random);
    mirror(a);
    return rank;
}

// Rows and columns combine earlier ones alike, by real weights.
template <class T> int semidefinite(Matrix<T> a, Random &random) {
    const int full = definite(a, random), rank = full - full / 5;
    Random twin = random;
    make_columns_dependent<T, Real<T>>(a, rank, random);
    make_columns_dependent<T, Real<T>>(a.transposed(), rank, twin);
    mirror(a);
    return rank;
}

// The entry that breaks the symmetry is the last one that a search meets.
template <class T> int almost_symmetric(Matrix<T> a, Random &random) {
    const int rank = definite(a, random);
    a(rank - 1, std::max(0, rank - 2)) += Real<T>(1);
    return rank;
}

// The transition matrix of a Markov chain that stays where it is half of the time.
template <class T> int chain(Matrix<T> a, Random &random) {
    const int rank = general(a, random);
    std::vector<double> sums(a.rows);
    a.for_each([&](int i, int j, T &entry) { sums[i] += i == j ? 0 : std::abs(entry); });
    a.for_each([&](int i, int j, T &entry) {
        entry = Real<T>(i == j ? 0.5 : 0.5 * std::abs(entry) / sums[i]);
    });
    return rank;
}

template <class T> int fill(const std::string &family, int band, Matrix<T> a, Random &random) {
    const std::map<std::string, int (*)(Matrix<T>, Random &)> dense = {
        {"general", general<T>},
        {"gaussian", gaussian<T>},
        {"dominant", dominant<T>},
        {"integer", integer<T>},
        {"lowrank", lowrank<T>},
        {"dependent", dependent<T>},
        {"repeated", repeated<T>},
        {"zero_one", zero_one<T>},
        {"noise", noise<T>},
        {"decay", decay<T>},
        {"definite", definite<T>},
        {"semidefinite", semidefinite<T>},
        {"almost_symmetric", almost_symmetric<T>},
        {"chain", chain<T>}};
    if (dense.count(family))
        return dense.at(family)(a, random);

    // These are `dominant`, with zeros outside a pattern.
    const std::map<std::string, std::function<bool(int, int)>> patterns = {
        {"banded", [&](int i, int j) { return std::abs(i - j) <= band; }},
        {"blocks", [&](int i, int j) { return i / band == j / band; }},
        {"arrow", [&](int i, int j) { return i == j || i >= a.rows - band || j >= a.cols - band; }},
        {"lower", std::greater_equal()},
        {"upper", std::less_equal()}};
    if (!patterns.count(family))
        throw std::invalid_argument("unknown family '" + family + "'");
    const auto &is_inside = patterns.at(family);
    const int rank = dominant(a, random);
    a.for_each([&](int i, int j, T &entry) { entry = is_inside(i, j) ? entry : T(0); });
    return rank;
}

inline std::string without_subnormals(const std::string &family) {
    if (family != "noise" && family != "decay")
        throw std::invalid_argument("no_subnormals needs the family noise or decay");
    return family == "noise" ? "lowrank" : "dominant";
}

} // namespace families
