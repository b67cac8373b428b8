// The cases behind docs/performance.md, with the least ratio that each should reach.
#include "case.hpp"

#include <utility>

namespace {

using Cases = std::vector<Case>;
using Sizes = std::vector<int>;
using Targets = std::vector<std::pair<int, double>>;

constexpr double NO_TARGET = 0, LEVEL = 1;

Case &add(Cases &cases, const std::string &start, int n, int threads, double target,
          const std::string &more = "") {
    cases.push_back(parse_case(start + "/n:" + std::to_string(n) + more +
                               "/threads:" + std::to_string(threads)));
    cases.back().target = target;
    return cases.back();
}

void add_sizes(Cases &cases, const std::string &start, const Sizes &sizes, int threads,
               double target, const std::string &more = "") {
    for (const int n : sizes)
        add(cases, start, n, threads, target, more);
}

void add_targets(Cases &cases, const std::string &start, int threads, const Targets &targets) {
    for (const auto &[n, target] : targets)
        add(cases, start, n, threads, target);
}

void add_floors(Cases &cases) {
    add_targets(cases, "floors/dgetrfnp/dgetrf/general", 1,
                {{16, 5}, {32, 5}, {64, 3}, {128, 2.2}, {256, 1.5}, {500, 1.25}, {1000, 1.1}});
    add_targets(cases, "floors/dgetrfnp/dgetrf/general", 2,
                {{128, 1}, {256, 1.7}, {500, 1.5}, {1000, 1.2}, {2000, 1.12}, {4000, 1.03}});
    add_targets(cases, "floors/dfactor/dgetrf/general", 1, {{128, 1.3}});
    add_targets(cases, "floors/dfactor/dgetrf/general", 2, {{1000, 1.1}, {4000, 1}});
    add_targets(cases, "floors/dfactor/dgetrf/lowrank", 2, {{4000, 2.5}});
    add_targets(cases, "floors/dfactor/dgetrf/dependent", 2, {{4000, 1}});
}

void add_sweep(Cases &cases) {
    const std::string start = "sweep/dgetrfnp/dgetrf/general";
    for (const int threads : {1, 2})
        add_sizes(cases, start, {8, 16, 32, 64, 128, 256, 500, 1000, 2000}, threads, NO_TARGET);
    add(cases, start, 4000, 2, NO_TARGET);
}

void add_dominant(Cases &cases) {
    add_sizes(cases, "dominant/dgetrfnp/dgetrf/dominant", {32, 128, 1000}, 1, NO_TARGET);
    add_sizes(cases, "dominant/dgetrfnp/dgetrf/dominant", {1000, 2000}, 2, NO_TARGET);
}

void add_tiny(Cases &cases) {
    for (int n = 2; n <= 15; n++)
        add(cases, "tiny/dgetrfnp/dgetrf/general", n, 1, LEVEL);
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

void add_threads(Cases &cases) {
    add_sizes(cases, "threads/dgetrfnp/one_thread/general",
              {32, 128, 192, 256, 384, 500, 1000, 2000}, 2, LEVEL);
    add_sizes(cases, "threads/dfactor/one_thread/general", {128, 256, 500, 1000}, 2, LEVEL);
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
    for (const std::string peer : {"dgetc2", "dgeqp3"}) {
        for (const char *family : {"/general", "/lowrank"})
            add(cases, "rank/dfactor/" + peer + family, 300, 1, NO_TARGET);
    }
    add(cases, "rank/dfactor/dgeqp3/general", 2000, 2, 6).fewest_pairs = 3;
    add(cases, "rank/dfactor/dgetc2/general", 2000, 2, 80).fewest_pairs = 1;
}

void add_exact(Cases &cases) {
    for (const char *family : {"general", "zero_one"})
        add(cases, std::string("exact/dexact/dgetrf/") + family, 2000, 2, 1.0 / 5);
    for (const char *family : {"integer", "zero_one"})
        add(cases, std::string("exact/dexact/ffpack_pluq/") + family, 2000, 2, NO_TARGET);
}

void add_solve(Cases &cases) {
    add(cases, "solve/dsolve/dgetrs/general", 500, 1, NO_TARGET, "/nrhs:500");
    for (const char *nrhs : {"/nrhs:1", "/nrhs:100", "/nrhs:2000"})
        add(cases, "solve/dsolve/dgetrs/general", 2000, 2, NO_TARGET, nrhs);
}

void add_peers(Cases &cases) {
    for (const std::string peer :
         {"mkl_dgetrfnp", "mkl_dgetrf", "scipy_dgetrf", "eigen_partial", "flame_nopiv"}) {
        const std::string start = "peers/dgetrfnp/" + peer + "/general";
        add_sizes(cases, start, {16, 32, 128, 500, 1000}, 1, LEVEL);
        add_sizes(cases, start, {256, 1000}, 2, LEVEL);
        const bool slower = peer == "eigen_partial" || peer == "flame_nopiv";
        add(cases, start, slower ? 2000 : 4000, 2, LEVEL).fewest_pairs = 3;
    }
    add_sizes(cases, "peers/dfactor/eigen_full/general", {32, 128}, 1, LEVEL);
    add(cases, "peers/dfactor/eigen_full/general", 1000, 2, LEVEL).fewest_pairs = 3;
}

void add_model(Cases &cases) {
    add(cases, "model/dgetrfnp/critical_path/general", 16000, 1, 64);
}

} // namespace

std::vector<Case> catalogue() {
    Cases cases;
    for (const auto add_section :
         {add_floors, add_sweep, add_dominant, add_tiny, add_shapes, add_threads, add_subnormals,
          add_types, add_rank, add_exact, add_solve, add_peers, add_model})
        add_section(cases);
    return cases;
}
