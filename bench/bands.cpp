// Every side ends in a solution, which is compared with the planted one. Those that only factor get
// theirs afterwards, from code that is not ordlu's.
#include "bands.hpp"

#include <functional>
#include <set>
#include <utility>

#include "api.hpp"
#include "check.hpp"

namespace {

using Doubles = Vector<double>;
constexpr int ONE = 1;

// `count` diagonally dominant bands side by side, on which no peer swaps a row.
struct Bands {
    int n, k, height, count;
    Doubles entries, x, b;

    explicit Bands(const Case &c)
        : n(c.n), k(std::min(c.band, n - 1)), height(2 * k + 1), count(std::max(c.count, 1)),
          entries(size_t(height) * n * count), b(size_t(n) * count) {
        Random random;
        x = random_vector<double>(n * count, random);
        for (int64_t first = 0; first < int64_t(n) * count; first += n) {
            for (int j = 0; j < n; j++) {
                for (int i = std::max(0, j - k); i < std::min(n, j + k + 1); i++) {
                    const double entry = random.uniform<double>() + (i == j ? 2 * height : 0);
                    entries[place(first + i, first + j)] = entry;
                    b[first + i] += entry * x[first + j];
                }
            }
        }
    }

    int64_t place(int64_t i, int64_t j) const {
        return k + i - j + j * height;
    }

    // With the k spare rows on top that dgbtrf wants.
    Doubles taller() const {
        Doubles tall(size_t(height + k) * n);
        for (int64_t j = 0; j < n; j++)
            std::copy_n(&entries[j * height], height, &tall[j * (height + k) + k]);
        return tall;
    }

    // The diagonal below the main one, the main one and the one above, each of n x count entries.
    Doubles diagonals() const {
        if (k != 1)
            throw std::invalid_argument("this peer needs band:1 and n above 1");
        const int64_t length = int64_t(n) * count;
        Doubles all(3 * length);
        for (int64_t j = 0; j < length; j++) {
            all[j] = entries[place(j + 1, j)];
            all[length + j] = entries[place(j, j)];
            all[2 * length + j] = j + 1 < length ? entries[place(j, j + 1)] : 0;
        }
        return all;
    }

    // factor(i, j) is an entry of the unit lower L or of U.
    template <class Factor> Doubles substitute(Factor factor) const {
        Doubles y = b;
        for (int j = 0; j < n; j++) {
            for (int i = j + 1; i < std::min(n, j + k + 1); i++)
                y[i] -= factor(i, j) * y[j];
        }
        for (int j = n - 1; j >= 0; j--) {
            y[j] /= factor(j, j);
            for (int i = std::max(0, j - k); i < j; i++)
                y[i] -= factor(i, j) * y[j];
        }
        return y;
    }
};

using Shared = std::shared_ptr<const Bands>;

// Runs `call` on a fresh copy of `input`. `solution` makes x of what it leaves there.
class OnBands : public Contender {
  public:
    using Call = std::function<int(double *)>;
    using Solution = std::function<Doubles(Doubles &)>;

    OnBands(Shared bands, Doubles data, Call timed, Solution result)
        : problem(std::move(bands)), input(std::move(data)), call(std::move(timed)),
          solution(std::move(result)) {}

    int copies() const override {
        return 1;
    }
    void prepare(int /*copy*/) override {
        work = input;
    }
    void run(int /*copy*/) override {
        status = call(work.data());
    }
    void check(int /*copy*/) override {
        constexpr double ERROR = 1e-12;
        require_status(status == 0, status);
        require_within<double>(solution(work), problem->x, ERROR);
    }

  private:
    Shared problem;
    Doubles input, work;
    Call call;
    Solution solution;
    int status = 0;
};

Side side(const Shared &p, Doubles input, OnBands::Call call, OnBands::Solution solution) {
    return std::make_unique<OnBands>(p, std::move(input), std::move(call), std::move(solution));
}

// For a call that leaves LAPACK's packed factors in the band.
Side factoring(const Shared &p, OnBands::Call call) {
    return side(p, p->entries, std::move(call), [p](const Doubles &lu) {
        return p->substitute([&](int i, int j) { return lu[p->place(i, j)]; });
    });
}

// For a call that overwrites b, which is followed by `more` of its input.
Side solving(const Shared &p, OnBands::Call call, const Doubles &more = {}) {
    Doubles input = p->b;
    input.insert(input.end(), more.begin(), more.end());
    return side(p, std::move(input), std::move(call), [p](const Doubles &left) {
        return Doubles(left.begin(), left.begin() + int64_t(p->b.size()));
    });
}

// ---- ordlu ----

Doubles transposed(const Doubles &matrix, int64_t rows) {
    const int64_t columns = int64_t(matrix.size()) / rows;
    Doubles result(matrix.size());
    for (int64_t j = 0; j < columns; j++) {
        for (int64_t i = 0; i < rows; i++)
            result[j + i * columns] = matrix[i + j * rows];
    }
    return result;
}

Side ordlu_lines(const Shared &p, bool lanes) {
    const int64_t n = p->n, height = p->height, count = p->count;
    const ordlu_strides ab_strides =
        lanes ? ordlu_strides{count, height * count, 1} : ordlu_strides{1, height, height * n};
    const ordlu_strides b_strides =
        lanes ? ordlu_strides{count, n * count, 1} : ordlu_strides{1, n, n};
    // A zero pivot would show in x, so `info` needs no check of its own.
    const auto call = [=, ab = lanes ? transposed(p->entries, height * n) : p->entries,
                       info = std::vector<int>(count)](double *b) mutable {
        return ordlu_dgbsvnp_batch(n, p->k, p->k, count, ab.data(), ab_strides, b, b_strides, 0,
                                   info.data());
    };
    return side(p, lanes ? transposed(p->b, n) : p->b, call,
                [=](const Doubles &x) { return lanes ? transposed(x, count) : x; });
}

Side make_ours(const Case &c, const Shared &p) {
    const int layout = ORDLU_COL_MAJOR, n = p->n, k = p->k, height = p->height;
    const auto gbtrfnp = [=](double *ab) { return ordlu_dgbtrfnp(layout, n, n, k, k, ab, height); };
    if (c.call == "dgbsvnp_batch")
        return ordlu_lines(p, c.lanes);
    if (c.call == "dgbtrfnp")
        return factoring(p, gbtrfnp);
    if (c.call == "dfactor_band") {
        return factoring(p, [=](double *ab) {
            ordlu_factors *result = nullptr;
            const int status = ordlu_dfactor_band(layout, n, n, k, k, ab, height, nullptr, &result);
            const int64_t rank = ordlu_rank(result);
            ordlu_free(result);
            require_rank(rank, n);
            return status;
        });
    }
    if (c.call == "dlinsolve_band") {
        return solving(p, [=](double *x) {
            return ordlu_dlinsolve_band(layout, n, n, k, k, 1, p->entries.data(), height,
                                        p->b.data(), n, x, n, nullptr, nullptr);
        });
    }
    Doubles lu = p->entries;
    gbtrfnp(lu.data());
    return solving(p, [=](double *b) {
        return ordlu_dgbtrsnp(layout, ORDLU_NO_TRANSPOSE, n, k, k, 1, lu.data(), height, b, n);
    });
}

// ---- Peers ----

Side by_dgbtrf(const Shared &p, Routine dgbtrf) {
    const int n = p->n, k = p->k, tall = p->height + k;
    const auto swaps = std::make_shared<std::vector<int>>(n);
    return side(
        p, p->taller(),
        [=](double *ab) { return dgbtrf.info(&n, &n, &k, &k, ab, &tall, swaps->data()); },
        [=](const Doubles &lu) {
            Doubles x = p->b;
            LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', n, k, k, 1, lu.data(), tall, swaps->data(),
                                x.data(), n);
            return x;
        });
}

Side by_dgbtrs(const Shared &p, Routine dgbtrs) {
    const int n = p->n, k = p->k, tall = p->height + k;
    Doubles lu = p->taller();
    std::vector<int> swaps(n);
    LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, k, k, lu.data(), tall, swaps.data());
    return solving(p, [=](double *b) {
        int info = 0;
        dgbtrs("N", &n, &k, &k, &ONE, lu.data(), &tall, swaps.data(), b, &n, &info, ONE_LETTER);
        return info;
    });
}

Side by_dgbsv(const Shared &p, Routine dgbsv) {
    const int n = p->n, k = p->k, tall = p->height + k;
    const auto call = [=, swaps = std::vector<int>(n)](double *b) mutable {
        return dgbsv.info(&n, &k, &k, &ONE, b + n, &tall, swaps.data(), b, &n);
    };
    return solving(p, call, p->taller());
}

Side by_dgttrf(const Shared &p, Routine dgttrf) {
    const int n = p->n;
    const auto swaps = std::make_shared<std::vector<int>>(n);
    const auto fill = std::make_shared<Doubles>(n);
    return side(
        p, p->diagonals(),
        [=](double *d) {
            return dgttrf.info(&n, d, d + n, d + n + n, fill->data(), swaps->data());
        },
        [=](const Doubles &lu) {
            Doubles x = p->b;
            const double *d = lu.data();
            LAPACKE_dgttrs_work(LAPACK_COL_MAJOR, 'N', n, 1, d, d + n, d + n + n, fill->data(),
                                swaps->data(), x.data(), n);
            return x;
        });
}

// ScaLAPACK's ddttrf and MKL's ddttrfb, which take the same arguments and do not pivot.
Side by_ddttrf(const Shared &p, Routine factor, OnBands::Solution solution) {
    const int n = p->n;
    return side(
        p, p->diagonals(), [=](double *d) { return factor.info(&n, d, d + n, d + n + n); },
        std::move(solution));
}

Side by_dgtsv_loop(const Shared &p, Routine dgtsv) {
    const int n = p->n;
    const int64_t length = int64_t(n) * p->count;
    const auto call = [=](double *all) {
        int info = 0;
        for (double *b = all; b < all + length && info == 0; b += n)
            info = dgtsv.info(&n, &ONE, b + length, b + 2 * length, b + 3 * length, b, &n);
        return info;
    };
    return solving(p, call, p->diagonals());
}

Side make_factoring_peer(const Shared &p, const Library &library) {
    const std::string &name = library.routine_name();
    const Routine routine = library.fortran(name);
    const int n = p->n;
    if (name == "dgbtrf")
        return by_dgbtrf(p, routine);
    if (name == "dgttrf")
        return by_dgttrf(p, routine);
    if (name == "ddbtrf") {
        return factoring(
            p, [=](double *ab) { return routine.info(&n, &n, &p->k, &p->k, ab, &p->height); });
    }
    if (name == "ddttrf") {
        return by_ddttrf(p, routine, [=](const Doubles &lu) {
            return p->substitute(
                [&](int i, int j) { return lu[int64_t(1 + j - i) * n + std::min(i, j)]; });
        });
    }
    if (name == "ddttrfb") {
        return by_ddttrf(p, routine, [=, solve = library.fortran("ddttrsb")](Doubles &lu) {
            Doubles x = p->b;
            double *d = lu.data();
            int info = 0;
            solve("N", &n, &ONE, d, d + n, d + n + n, x.data(), &n, &info, ONE_LETTER);
            return x;
        });
    }
    return nullptr;
}

Side make_peer(const Case &c, const Shared &p, const Library &library) {
    const std::string &name = library.routine_name();
    if (c.call == "dgbtrfnp" || c.call == "dfactor_band")
        return make_factoring_peer(p, library);
    if (c.call == "dgbtrsnp" && name == "dgbtrs")
        return by_dgbtrs(p, library.fortran(name));
    if (c.call == "dlinsolve_band" && name == "dgbsv")
        return by_dgbsv(p, library.fortran(name));
    if (c.call == "dgbsvnp_batch" && name == "dgtsv")
        return by_dgtsv_loop(p, library.fortran(name));
    return nullptr;
}

} // namespace

bool is_band_call(const std::string &call) {
    const std::set<std::string> calls = {"dgbtrfnp", "dgbtrsnp", "dfactor_band", "dlinsolve_band",
                                         "dgbsvnp_batch"};
    return calls.count(call);
}

Lineup make_band_lineup(const Case &c) {
    require_plain_square(c);
    if (c.family != "dominant" || (c.count > 0) != (c.call == "dgbsvnp_batch") ||
        int64_t(c.n) * c.count > (1 << 28))
        throw std::invalid_argument(
            "a band is of the family dominant, and only a batch has a count, up to 2^28 / n");
    const Library library(c.peer);
    const auto p = std::make_shared<const Bands>(c);
    Side peer = make_peer(c, p, library);
    if (!peer)
        return {make_ours(c, p), {}};
    Lineup lineup = {make_ours(c, p), library.adopt(sides(std::move(peer)))};
    const double factor = 2.0 * p->k * p->k + p->k, solve = 4.0 * p->k + 1;
    const bool solves = c.call != "dgbtrfnp" && c.call != "dfactor_band";
    lineup.ours->flops = lineup.peers[0]->flops =
        double(c.n) * p->count * ((c.call == "dgbtrsnp" ? 0 : factor) + (solves ? solve : 0));
    return lineup;
}
