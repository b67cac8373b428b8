// The cases behind docs/performance.md, with the least ratio that each should reach.
#include "case.hpp"

#include <utility>

namespace {

using Cases = std::vector<Case>;
using Sizes = std::vector<int>;
using Targets = std::vector<std::pair<int, double>>;

constexpr double NO_TARGET = 0, LEVEL = 1;
constexpr double SAME_SPEED = 0.95; // as near as a few pairs can show
constexpr int LONG_CASE_PAIRS = 3, LONG_CASE_ORDER = 4000;

Case &add(Cases &cases, const std::string &start, int n, int threads, double target,
          const std::string &more = "") {
    cases.push_back(parse_case(start + "/n:" + std::to_string(n) + more +
                               "/threads:" + std::to_string(threads)));
    cases.back().target = target;
    if (std::min(cases.back().m, n) >= LONG_CASE_ORDER && more.find("band") == std::string::npos)
        cases.back().fewest_pairs = LONG_CASE_PAIRS;
    return cases.back();
}

void add_sizes(Cases &cases, const std::string &start, const Sizes &sizes, int threads,
               double target, const std::string &more = "") {
    for (const int n : sizes)
        add(cases, start, n, threads, target, more);
}

void add_targets(Cases &cases, const std::string &start, int threads, const Targets &targets,
                 const std::string &more = "") {
    for (const auto &[n, target] : targets)
        add(cases, start, n, threads, target, more);
}

void add_floors(Cases &cases) {
    for (const std::string section : {"floors", "clang"}) {
        const std::string plain = section + "/dgetrfnp/dgetrf/",
                          ranked = section + "/dfactor/dgetrf/";
        add_targets(cases, plain + "general", 1,
                    {{16, 5}, {32, 5}, {64, 3}, {128, 2.2}, {256, 1.5}, {500, 1.25}, {1000, 1.1}});
        add_targets(cases, plain + "general", 2,
                    {{128, 1}, {256, 1.7}, {500, 1.5}, {1000, 1.2}, {2000, 1.12}, {4000, 1.03}});
        add(cases, ranked + "general", 128, 1, 1.3);
        add_targets(cases, ranked + "general", 2, {{1000, 1.1}, {4000, 1}});
        add(cases, ranked + "lowrank", 4000, 2, 2.5);
        add(cases, ranked + "dependent", 4000, 2, 1);
    }
}

// With the floors, these are the points of the plot.
void add_sweep(Cases &cases) {
    for (const std::string peer : {"mkl_dgetrf", "mkl_dgetrfnp"}) {
        const std::string start = "sweep/dgetrfnp/" + peer + "/general";
        add_sizes(cases, start, {16, 32, 64, 128, 256, 500, 1000}, 1, LEVEL);
        add_sizes(cases, start, {128, 256, 500, 1000, 2000, 4000}, 2, LEVEL);
    }
    const std::string product = "sweep/dgetrfnp/dgemm/general";
    add_sizes(cases, product, {16, 32, 64}, 1, NO_TARGET);
    add_sizes(cases, product, {128, 256, 500, 1000}, 1, 0.9);
    add_sizes(cases, product, {128, 256, 500}, 2, NO_TARGET);
    add_sizes(cases, product, {1000, 2000, 4000}, 2, 0.9);
}

void add_small(Cases &cases) {
    add_targets(cases, "small/dfactor/mkl_dgetrf/general", 1,
                {{16, 1}, {32, 2}, {128, 2}, {500, 1.35}});
    add_sizes(cases, "small/dfactor/dgetrf/general", {16, 32, 500}, 1, NO_TARGET);
    add_targets(cases, "small/dgetrfnp/mkl_dgetrfnp/general", 1, {{64, 2.2}, {256, 1.2}},
                "/layout:row");
    for (int n = 2; n <= 15; n++)
        add(cases, "small/dgetrfnp/dgetrf/general", n, 1, LEVEL);
}

void add_avx2(Cases &cases) {
    for (const std::string peer : {"dgetrf", "mkl_dgetrf"})
        add_sizes(cases, "avx2/dfactor/" + peer + "/general", {16, 32, 128, 500}, 1, NO_TARGET);
    for (const std::string peer : {"dgetrf", "mkl_dgetrfnp"}) {
        const std::string start = "avx2/dgetrfnp/" + peer + "/general";
        add_sizes(cases, start, {16, 64, 256}, 1, NO_TARGET);
        add_sizes(cases, start, {64, 256}, 1, NO_TARGET, "/layout:row");
    }
}

void add_large(Cases &cases) {
    add_sizes(cases, "large/dfactor/mkl_dgetrf/general", {1000, 4000}, 2, NO_TARGET);
    add(cases, "large/dfactor/mkl_dgetrf/lowrank", 4000, 2, NO_TARGET);
    add(cases, "large/dgetrfnp/dgemm/general", 6000, 2, 0.92).fewest_pairs = 2;
    add(cases, "on_mkl/dgetrfnp/mkl_dgetrf/general", 8000, 2, 1.05).fewest_pairs = 2;
    for (const std::string peer : {"dgetrf", "mkl_dgetrf"})
        add(cases, "large/dgetrfnp/" + peer + "/dominant", 1000, 2, NO_TARGET);
}

void add_symmetric(Cases &cases) {
    add(cases, "symmetric/dgetrfnp/mkl_dpotrf/definite", 1000, 2, 0.75);
    add(cases, "symmetric/dgetrfnp/dpotrf/definite", 1000, 2, NO_TARGET);
    add(cases, "symmetric/dfactor/mkl_dpotrf/definite", 4000, 2, 0.8);
    add(cases, "symmetric/dfactor/dpotrf/definite", 4000, 2, 1.1);
    for (const std::string library : {"", "mkl_"}) {
        add(cases, "symmetric/dfactor/" + library + "dpstrf/semidefinite", 4000, 2, 3);
        for (const char *peer : {"dpotrf", "dsytrf"})
            add(cases, "symmetric/dldl/" + library + peer + "/definite", 2000, 2, NO_TARGET);
    }
}

void add_search(Cases &cases) {
    constexpr double TWO_PERCENT = 0.98;
    for (const std::string call : {"dgetrfnp", "dfactor"}) {
        const std::string start = "search/" + call + "/no_search/";
        add_sizes(cases, start + "general", {128, 500}, 1, TWO_PERCENT);
        add(cases, start + "general", 2000, 2, TWO_PERCENT).fewest_pairs = 15;
        add_sizes(cases, start + "almost_symmetric", {500, 2000}, 2, NO_TARGET);
    }
}

void add_zeros(Cases &cases) {
    add(cases, "zeros/dgetrfnp/mkl_dgbtrf/banded", 4000, 2, 0.9, "/band:512");
    add(cases, "zeros/dgetrfnp/mkl_dgetrf/banded", 4000, 2, 20, "/band:64").fewest_pairs =
        LONG_CASE_PAIRS;
    add(cases, "zeros/dfactor/mkl_dgetrf/banded", 4000, 2, 10, "/band:64").fewest_pairs =
        LONG_CASE_PAIRS;
    const std::string start = "zeros/dgetrfnp/mkl_dgetrf/";
    add(cases, start + "blocks", 2000, 2, NO_TARGET, "/band:200");
    add(cases, start + "arrow", 2000, 2, NO_TARGET, "/band:32");
    for (const char *triangle : {"lower", "upper"})
        add(cases, start + triangle, 2000, 2, NO_TARGET);
}

void add_pivoted(Cases &cases) {
    add(cases, "pivoted/dpivoted/dgetrf/general", 4000, 2, LEVEL);
    add(cases, "pivoted/dpivoted/mkl_dgetrf/general", 4000, 2, NO_TARGET);
    add(cases, "pivoted/dpivoted/dgeqp3/general", 200, 2, 3, "/m:100000").fewest_pairs =
        LONG_CASE_PAIRS;
    add(cases, "pivoted/dpivoted/mkl_dgeqp3/general", 200, 2, NO_TARGET, "/m:100000").fewest_pairs =
        2;
}

void add_linsolve(Cases &cases) {
    const std::string start = "linsolve/dlinsolve/";
    add_targets(cases, start + "mkl_dgesv/dominant", 2, {{1000, 1}, {4000, 1.3}});
    for (const std::string library : {"mkl_", ""}) {
        add(cases, start + library + "dgesvx/gaussian", 100, 1, 1.2);
        add_sizes(cases, start + library + "dgesvx/gaussian", {1000, 4000}, 2, 1.2);
        add_sizes(cases, start + library + "dsgesv/dominant", {1000, 4000}, 2, NO_TARGET);
        add(cases, start + library + "dsgesv/gaussian", 1000, 2, NO_TARGET);
    }
    for (const char *family : {"dominant", "gaussian"})
        add(cases, start + "release/" + family, 2000, 2, 1 / 1.15, "/nrhs:500").fewest_pairs =
            LONG_CASE_PAIRS;
}

// As many matrices of order n as fit in `bytes`.
std::string count(int n, int bytes) {
    return "/count:" + std::to_string(bytes / (n * n * int(sizeof(double))));
}

void add_batches(Cases &cases) {
    constexpr int IN_CACHE = 256000, IN_MEMORY = 64000000;
    const std::string strided = "batch/dgetrfnp_batch/mkl_dgetrfnp_batch_strided/dominant";
    const std::string solve = "batch/dgetrsnp_batch/mkl_dgetrsnp_batch_strided/dominant";
    const std::string compact = "batch/dgetrfnp_batch/mkl_dgetrfnp_compact/dominant";
    const std::string memory = "batch/dgetrfnp_batch/memory/dominant";
    for (const auto &[n, target] : Targets{{3, 2}, {5, 2.5}, {8, 5}, {16, 5}}) {
        add(cases, strided, n, 1, target, count(n, IN_CACHE));
        add(cases, solve, n, 1, NO_TARGET, count(n, IN_CACHE));
    }
    for (const auto &[n, target] : Targets{{4, 1}, {12, 1.5}})
        add(cases, compact, n, 1, target, count(n, IN_CACHE) + "/layout:lanes");
    // With this count, all entries of a matrix compete for one set of the cache.
    add(cases, compact, 4, 1, NO_TARGET, "/count:2048/layout:lanes");
    for (const std::string &start : {strided, memory}) {
        for (const int threads : {1, 2})
            add(cases, start, 8, threads, NO_TARGET, count(8, IN_MEMORY));
    }
    add(cases, memory, 4, 2, NO_TARGET, count(4, IN_MEMORY) + "/layout:lanes");
}

// A floor holds against the faster of MKL and OpenBLAS, so it is the target beside each.
void add_bands(Cases &cases) {
    constexpr int ORDER = 10000, LINE = 256;
    const auto add_widths = [&](const std::string &start, const Targets &targets, int threads = 1) {
        for (const auto &[width, target] : targets)
            add(cases, "bands/" + start + "/dominant", ORDER, threads, target,
                "/band:" + std::to_string(width));
    };
    for (const std::string library : {"mkl_", ""}) {
        add_widths("dgbtrfnp/" + library + "dgttrf", {{1, 1.5}});
        add_widths("dgbtrfnp/" + library + "dgbtrf",
                   {{2, 5}, {8, 3}, {32, 2.5}, {128, 1.7}, {512, 1.2}});
        add_widths("dgbtrfnp/" + library + "dgbtrf", {{512, NO_TARGET}}, 2);
        add_widths("dgbtrsnp/" + library + "dgbtrs", {{2, 2}, {32, 1.2}});
        add_widths("dfactor_band/" + library + "dgbtrf", {{2, 1}, {32, 1.2}, {128, 1.2}});
        add_widths("dlinsolve_band/" + library + "dgbsv", {{2, NO_TARGET}, {32, NO_TARGET}});
        const std::string lines = "bands/dgbsvnp_batch/" + library + "dgtsv/dominant";
        add(cases, lines, LINE, 1, 8, "/count:1000/layout:lanes");
        add(cases, lines, LINE, 1, 5, "/count:1000");
    }
    // These do not pivot either.
    for (const std::string peer : {"scalapack_ddttrf", "mkl_ddttrfb"})
        add_widths("dgbtrfnp/" + peer, {{1, NO_TARGET}});
    for (const int width : {2, 8, 32, 128, 512})
        add_widths("dgbtrfnp/scalapack_ddbtrf", {{width, NO_TARGET}});
}

void add_static(Cases &cases) {
    add(cases, "static/dgetrfnpi_static/ordlu_dgetrfnpi/general", 128, 1, SAME_SPEED);
    add(cases, "static/dgetrfnpi_static/ordlu_dgetrfnpi/general", 2000, 2, SAME_SPEED);
}

void add_stationary(Cases &cases) {
    for (const char *layout : {"", "/layout:row"})
        add(cases, "stationary/dstationary/ordlu_dgetrfnp/chain", 4000, 2, 1 / 1.25, layout);
}

void add_shapes(Cases &cases) {
    const std::string start = "shapes/dgetrfnp/dgetrf/general";
    add_sizes(cases, start, {17, 33, 63, 127, 129, 257, 511}, 1, LEVEL);
    add_sizes(cases, start, {257, 1001, 1024, 2048}, 2, LEVEL);
    add_sizes(cases, start, {32, 128, 512}, 1, LEVEL, "/lda:1024");
    add(cases, start, 1000, 2, LEVEL, "/lda:4096");
    add_sizes(cases, start, {8, 32, 128}, 1, LEVEL, "/layout:row");
    add(cases, start, 1000, 2, LEVEL, "/layout:row");
    for (const int threads : {1, 2}) {
        add(cases, start, 200, threads, LEVEL, "/m:20000");
        add(cases, start, 20000, threads, LEVEL, "/m:200");
    }
    add(cases, start, 16, 1, LEVEL, "/m:2000");
    add(cases, start, 2000, 1, LEVEL, "/m:16");
    add(cases, start, 200, 2, LEVEL, "/m:20000/layout:row");
}

// Smaller matrices stay on one thread, so both sides would run the same code.
void add_threads(Cases &cases) {
    add_sizes(cases, "threads/dgetrfnp/one_thread/general", {192, 256, 384, 500, 1000, 2000}, 2,
              LEVEL);
    add_sizes(cases, "threads/dfactor/one_thread/general", {500, 1000}, 2, LEVEL);
}

void add_subnormals(Cases &cases) {
    for (const std::string start : {"subnormals/dgetrfnp/", "subnormals/dfactor/"}) {
        // On `noise`, whose pivots become subnormal, the dgetrf of OpenBLAS 0.3.21 gives NaN.
        add(cases, start + "no_subnormals/noise", 300, 1, NO_TARGET);
        add(cases, start + "no_subnormals/decay", 300, 1, NO_TARGET);
        add(cases, start + "dgetrf/decay", 300, 1, LEVEL);
    }
}

void add_types(Cases &cases) {
    for (const char *start : {"types/sgetrfnp/sgetrf/general", "types/cgetrfnp/cgetrf/general",
                              "types/zgetrfnp/zgetrf/general"}) {
        add_sizes(cases, start, {32, 128, 1000}, 1, LEVEL);
        add(cases, start, 1000, 2, LEVEL);
    }
}

void add_rank(Cases &cases) {
    add(cases, "rank/dfactor/dgeqp3/general", 2000, 2, 6).fewest_pairs = LONG_CASE_PAIRS;
    add(cases, "rank/dfactor/dgetc2/general", 2000, 2, 80).fewest_pairs = 1;
    for (const std::string peer : {"dgeqp3", "mkl_dgeqp3"})
        add(cases, "rank/dtwo_sided/" + peer + "/general", 2000, 2, LEVEL).fewest_pairs =
            LONG_CASE_PAIRS;
    add(cases, "rank/dtwo_sided/dgetc2/general", 2000, 2, 10).fewest_pairs = 1;
}

void add_exact(Cases &cases) {
    for (const char *family : {"general", "zero_one"})
        add(cases, std::string("exact/dexact/dgetrf/") + family, 2000, 2, 1.0 / 5);
    for (const char *family : {"integer", "zero_one"})
        add(cases, std::string("exact/dexact/ffpack_pluq/") + family, 2000, 2, NO_TARGET);
}

void add_solve(Cases &cases) {
    for (const std::string nrhs : {"/nrhs:1", "/nrhs:100", "/nrhs:2000"}) {
        add(cases, "solve/dsolve/dgetrs/general", 2000, 2, LEVEL, nrhs);
        add(cases, "solve/dsolve/mkl_dgetrs/general", 2000, 2,
            nrhs == "/nrhs:2000" ? NO_TARGET : LEVEL, nrhs);
    }
}

void add_peers(Cases &cases) {
    for (const std::string peer : {"scipy_dgetrf", "eigen_partial", "flame_nopiv"}) {
        const std::string start = "peers/dgetrfnp/" + peer + "/general";
        add_sizes(cases, start, {16, 32, 128, 500, 1000}, 1, LEVEL);
        add_sizes(cases, start, {256, 1000}, 2, LEVEL);
        add(cases, start, peer == "scipy_dgetrf" ? 4000 : 2000, 2, LEVEL).fewest_pairs =
            LONG_CASE_PAIRS;
    }
    add_sizes(cases, "peers/dfactor/eigen_full/general", {32, 128}, 1, LEVEL);
    add(cases, "peers/dfactor/eigen_full/general", 1000, 2, LEVEL).fewest_pairs = LONG_CASE_PAIRS;
}

// Nothing may get slower than in the last release.
void add_release(Cases &cases) {
    const auto start = [](const std::string &call, const std::string &family) {
        return "release/" + call + "/release/" + family;
    };
    for (const std::string &name :
         {start("dgetrfnp", "general"), start("dfactor", "general"), start("dfactor", "repeated"),
          start("dfactor", "definite"), start("dpivoted", "general"),
          start("dlinsolve", "dominant"), start("dlinsolve", "gaussian")}) {
        add_sizes(cases, name, {32, 200, 1000}, 1, SAME_SPEED);
        add_sizes(cases, name, {500, 2000}, 2, SAME_SPEED);
    }
    add(cases, start("dgetrfnp", "general"), 4000, 2, SAME_SPEED);
    add(cases, start("dgetrfnp", "banded"), 2000, 2, SAME_SPEED, "/band:64");
    for (const int threads : {1, 2}) {
        add(cases, start("dgetrfnp", "definite"), 1000, threads, SAME_SPEED);
        add(cases, start("dldl", "definite"), 1000, threads, SAME_SPEED);
        add(cases, start("dstationary", "chain"), 1000, threads, SAME_SPEED);
        for (const char *nrhs : {"/nrhs:1", "/nrhs:100"})
            add(cases, start("dsolve", "general"), 1000, threads, SAME_SPEED, nrhs);
        add(cases, start("dgetrfnp_batch", "dominant"), 8, threads, SAME_SPEED, "/count:20000");
    }
    add(cases, start("dsolve", "general"), 32, 1, SAME_SPEED, "/nrhs:1");
    for (const char *call : {"dgetrfnp_batch", "dgetrsnp_batch"}) {
        add_sizes(cases, start(call, "dominant"), {3, 16}, 1, SAME_SPEED, "/count:200");
        add(cases, start(call, "dominant"), 4, 1, SAME_SPEED, "/count:2000/layout:lanes");
    }
}

// A target is a number of busy cores, over the extra work that they may spend on being many.
void add_emulation(Cases &cases) {
    constexpr double EXTRA_WORK = 1.2;
    const std::string plain = "dgetrfnp/emulation/dominant";
    const std::vector<std::pair<std::string, double>> busy_of_64 = {
        {plain, 48},
        {"dgetrfnp/emulation/definite", 40},
        {"dfactor/emulation/repeated", 38},
        {"dpivoted/emulation/dominant", 26},
        {"dlinsolve/emulation/dominant", 36}};
    add(cases, "emulation/" + plain, 2000, 16, 10 / EXTRA_WORK);
    for (const auto &[name, busy] : busy_of_64) {
        for (const int cores : {4, 16, 32})
            add(cases, "emulation/" + name, 4000, cores, NO_TARGET);
        add(cases, "emulation/" + name, 4000, 64, name == plain ? 28 / EXTRA_WORK : NO_TARGET);
        add(cases, "emulation/" + name, 8000, 16, NO_TARGET);
        add(cases, "emulation/" + name, 8000, 64, busy / EXTRA_WORK);
    }
}

} // namespace

std::vector<Case> catalogue() {
    Cases cases;
    add_floors(cases);
    add_sweep(cases);
    add_small(cases);
    add_avx2(cases);
    add_large(cases);
    add_symmetric(cases);
    add_zeros(cases);
    add_search(cases);
    add_pivoted(cases);
    add_linsolve(cases);
    add_batches(cases);
    add_bands(cases);
    add_static(cases);
    add_stationary(cases);
    for (const auto add_section : {add_shapes, add_threads, add_subnormals, add_types, add_rank,
                                   add_exact, add_solve, add_peers, add_release, add_emulation})
        add_section(cases);
    return cases;
}
