#include "batches.hpp"

#include <functional>
#include <utility>

#include "api.hpp"
#include "check.hpp"
#include "families.hpp"

namespace {

// Where the entries of a batch lie: in groups of `width` matrices, with the batch index fastest
// inside a group. A stack has width 1, and MKL's compact format the width of a vector.
struct Arrangement {
    int rows, cols, count, width;
    bool row_major;

    int64_t size() const {
        return int64_t(rows) * cols * ((count + width - 1) / width) * width;
    }
    int64_t place(int i, int j, int k) const {
        const int64_t entry = row_major ? i * cols + j : i + j * rows;
        return (int64_t(k / width) * rows * cols + entry) * width + k % width;
    }
    // Of a stack, or of a single group.
    ordlu_strides strides() const {
        return {place(1, 0, 0), place(0, 1, 0), width == 1 ? rows * cols : 1};
    }
};

// Each matrix of the batch is another one of the case's family, and has one right-hand side.
class Batch : public Contender {
  public:
    enum Job { FACTOR, SOLVE, NEGATE };
    // Returns 0, and leaves 0 in each `info` that it knows.
    using Call = std::function<int(const Batch &batch, int *info)>;

    const Arrangement matrices, vectors;
    double *a, *b;

    Batch(const Case &c, int width, Job task, Call function)
        : matrices{c.n, c.n, c.count, width, c.row_major}, vectors{c.n, 1, c.count, width, false},
          job(task), call(std::move(function)), family(c.family), band(c.band),
          a_storage(1, int(matrices.size()), 1, false), b_storage(1, int(vectors.size()), 1, false),
          info(c.count) {
        a = a_storage[0].data;
        b = b_storage[0].data;
        output = job == SOLVE ? b_storage[0] : a_storage[0];
        flops = 2.0 * c.count * c.n * c.n * (job == SOLVE ? 1 : c.n / 3.0);
        for_each_problem([&](int k, Matrix<double> one, const Vector<double> &x) {
            const Vector<double> ax = times(one, x);
            if (job == SOLVE)
                ordlu_dgetrfnp(one.layout(), c.n, c.n, one.data, c.n);
            one.for_each([&](int i, int j, double entry) { a[matrices.place(i, j, k)] = entry; });
            for (int i = 0; i < c.n; i++)
                b[vectors.place(i, 0, k)] = ax[i];
        });
        input.assign(output.data, output.data + output.rows);
    }

    int copies() const override {
        return 1;
    }
    void prepare(int /*copy*/) override {
        std::copy(input.begin(), input.end(), output.data);
    }
    void run(int /*copy*/) override {
        status = call(*this, info.data());
    }
    // A result that equals the last one needs no second proof, which would empty the caches.
    void check(int /*copy*/) override {
        require_status(status == 0, status);
        for (const int value : info)
            require_status(value == 0, value);
        if (!proven.empty() && std::equal(proven.begin(), proven.end(), output.data))
            return;
        for_each_problem(
            [&](int k, Matrix<double> one, const Vector<double> &x) { prove(k, one, x); });
        proven.assign(output.data, output.data + output.rows);
    }

  private:
    template <class Visit> void for_each_problem(Visit visit) const {
        const Matrices<double> one(1, matrices.rows, matrices.cols, false);
        Random random;
        const Vector<double> x = random_vector<double>(matrices.cols, random);
        for (int k = 0; k < matrices.count; k++) {
            one[0].for_each([](int, int, double &entry) { entry = 0; });
            families::fill(family, band, one[0], random);
            visit(k, one[0], x);
        }
    }

    void prove(int k, Matrix<double> one, const Vector<double> &x) const {
        if (job == SOLVE) {
            Vector<double> solution(x.size());
            for (int i = 0; i < one.rows; i++)
                solution[i] = b[vectors.place(i, 0, k)];
            require_close<double>(solution, x);
            return;
        }
        const Vector<double> ax = times(one, x);
        const double sign = job == NEGATE ? -1 : 1;
        one.for_each(
            [&](int i, int j, double &entry) { entry = sign * a[matrices.place(i, j, k)]; });
        require_close<double>(
            job == NEGATE ? times(one, x) : packed_times(one, x, [](int) { return true; }), ax);
    }

    Job job;
    Call call;
    std::string family;
    int band, status = 0;
    Matrices<double> a_storage, b_storage;
    Matrix<double> output{};
    std::vector<double> input, proven;
    std::vector<int> info;
};

Side by_ordlu(const Case &c, Batch::Job job, const Api &api) {
    const auto factor = FROM(api, ordlu_dgetrfnp_batch);
    const auto solve = FROM(api, ordlu_dgetrsnp_batch);
    const auto call = [=](const Batch &batch, int *info) {
        const Arrangement &m = batch.matrices;
        return job == Batch::FACTOR ? factor(m.rows, m.count, batch.a, m.strides(), info)
                                    : solve(ORDLU_NO_TRANSPOSE, m.rows, 1, m.count, batch.a,
                                            m.strides(), batch.b, batch.vectors.strides(), info);
    };
    return std::make_unique<Batch>(c, c.lanes ? c.count : 1, job, call);
}

// The memory's limit: the BLAS reads and writes every entry once.
int negate(const Batch &batch, int * /*info*/) {
    cblas_dscal(int(batch.matrices.size()), -1, batch.a, 1);
    return 0;
}

Side mkl_strided(const Case &c, Batch::Job job, const Library &mkl) {
    const Routine routine = mkl.fortran(mkl.routine_name());
    const int n = c.n, count = c.count, stride = n * n, nrhs = 1;
    return std::make_unique<Batch>(column_major(c), 1, job, [=](const Batch &batch, int *info) {
        if (job == Batch::SOLVE)
            routine("N", &n, &nrhs, batch.a, &n, &stride, batch.b, &n, &n, &count, info,
                    ONE_LETTER);
        else
            routine(&n, &n, batch.a, &n, &stride, &count, info);
        return 0;
    });
}

// On data that is already packed.
Side mkl_compact(Case c, bool row_major, const Library &mkl) {
    constexpr int SSE_FORMAT = 181; // of two doubles; each later format has twice as many
    const int format = mkl.find("mkl_get_format_compact").call<int>();
    const Routine routine = mkl.find(c.peer);
    const int layout = row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, n = c.n, count = c.count;
    c.row_major = row_major;
    Side side = std::make_unique<Batch>(c, 2 << (format - SSE_FORMAT), Batch::FACTOR,
                                        [=](const Batch &batch, int *info) {
                                            routine(layout, n, n, batch.a, n, info, format, count);
                                            return 0;
                                        });
    side->variant = row_major ? "row-major" : "column-major";
    return side;
}

Sides make_peers(const Case &c, Batch::Job job) {
    const Library library(c.peer);
    if (c.peer == "release")
        return library.adopt(sides(by_ordlu(c, job, Api(library))));
    if (c.peer == "mkl_" + c.call + "_strided")
        return library.adopt(sides(mkl_strided(c, job, library)));
    if (c.peer == "mkl_dgetrfnp_compact" && job == Batch::FACTOR)
        return library.adopt(sides(mkl_compact(c, false, library), mkl_compact(c, true, library)));
    if (c.peer == "memory" && job == Batch::FACTOR)
        return sides(std::make_unique<Batch>(c, 1, Batch::NEGATE, negate));
    return {};
}

} // namespace

Lineup make_batch_lineup(const Case &c) {
    const bool solves = c.call == "dgetrsnp_batch";
    if (c.m != c.n || c.lda != c.n || int64_t(c.n) * c.n * c.count > (1 << 30))
        throw std::invalid_argument(
            "a batch is of square matrices, with at most 2^30 entries and no padding");
    if (!solves && c.call != "dgetrfnp_batch")
        return {};
    const Batch::Job job = solves ? Batch::SOLVE : Batch::FACTOR;
    return {by_ordlu(c, job, {}), make_peers(c, job)};
}
