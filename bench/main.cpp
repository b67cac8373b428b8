// ordlu_bench: registers each case with Google Benchmark.
#include <benchmark/benchmark.h>

#include <iostream>
#include <limits>

#include "machine.h"
#include "measure.hpp"

extern "C" {
#include "platform/tuning.h"
}

namespace {

const char *const USAGE = R"(usage: ordlu_bench [OPTION...] [CASE...]

With no CASE it runs the catalogue, which --benchmark_list_tests lists and
--benchmark_filter=REGEX narrows; bench/run.py sets up the sections clang, avx2,
on_mkl and emulation. A CASE is any other comparison:

  CALL/PEER/FAMILY/n:N[/m:M][/lda:L][/band:B][/nrhs:K][/count:C][/layout:row|lanes][/threads:T]

  CALL    ?getrfnp ?factor ?pivoted (? is s, d, c or z) dexact dsolve dlinsolve dldl
          dtwo_sided dgetrfnpi dgetrfnpi_static dstationary dgetrfnp_batch dgetrsnp_batch
          in band storage: dgbtrfnp dgbtrsnp dfactor_band dlinsolve_band dgbsvnp_batch
  PEER    LAPACK's, from the linked BLAS or with mkl_ or scipy_ in front:
            ?getrf dgetc2 dgeqp3 dpotrf dpstrf dsytrf dgetrs dgesv dsgesv dgesvx
            dgbtrf dgbtrs dgbsv dgttrf dgtsv
          others: mkl_dgetrfnp mkl_dgetrfnp_compact mkl_dgetrfnp_batch_strided
            mkl_dgetrsnp_batch_strided eigen_partial eigen_full flame_nopiv ffpack_pluq
            mkl_ddttrfb scalapack_ddbtrf scalapack_ddttrf
          yardsticks: ?gemm memory ordlu_CALL, and the same call with one_thread
            no_subnormals no_search, or in the release that peers/release.so links to
          emulation: the speed-up on T emulated cores; needs OMP_WAIT_POLICY=passive
  FAMILY  general gaussian dominant integer lowrank dependent repeated zero_one noise
          decay chain definite semidefinite almost_symmetric banded blocks arrow lower upper

  --milliseconds=T   time to spend on each case (200)
  --pairs=K          the fewest pairs of each case (5, fewer for the slowest)
  --with_target=1    leave out the cases that have no target
  --largest=N        cap every dimension, to try the benchmark itself
  --panel_width=N, --tile_rows=N, --tile_columns=N
                     override the library's choices

)";

struct Settings {
    int64_t milliseconds = 200, pairs = 0, with_target = 0,
            largest = std::numeric_limits<int>::max();
    std::vector<Case> cases;
};

void add_context(const char *name, const char *value) {
    benchmark::AddCustomContext(name, value);
}

Settings parse_arguments(const std::vector<std::string> &arguments) {
    Settings settings;
    const std::map<std::string, int64_t *> options = {
        {"--milliseconds", &settings.milliseconds},
        {"--pairs", &settings.pairs},
        {"--largest", &settings.largest},
        {"--with_target", &settings.with_target},
        {"--panel_width", &ordlu_tuning.panel_width},
        {"--tile_rows", &ordlu_tuning.tile_rows},
        {"--tile_columns", &ordlu_tuning.tile_columns}};
    for (const std::string &argument : arguments) {
        const size_t equals = argument.find('=');
        const std::string name = argument.substr(0, equals), value = argument.substr(equals + 1);
        if (options.count(name)) {
            *options.at(name) = parse_count(name, value);
            add_context(name.c_str(), value.c_str());
        } else if (argument[0] == '-') {
            throw std::invalid_argument("unknown option " + argument);
        } else {
            settings.cases.push_back(parse_case("custom/" + argument));
        }
    }
    if (settings.cases.empty())
        settings.cases = catalogue();
    return settings;
}

// Returns false where the case failed.
bool run_case(benchmark::State &state, const Case &c, double seconds) {
    try {
        const Lineup lineup = make_lineup(c);
        while (state.KeepRunning()) {
            const Measurement result =
                lineup.peers.empty() ? emulate(c, *lineup.ours) : compare(c, lineup, seconds);
            state.SetIterationTime(result.seconds);
            state.counters.insert(result.counters.begin(), result.counters.end());
            state.counters["target"] = c.target;
            state.counters["gflops"] = lineup.ours->flops / result.seconds / 1e9;
            state.SetLabel(result.label);
        }
    } catch (const NotInstalled &error) {
        state.SkipWithError((std::string("not installed: ") + error.what()).c_str());
    } catch (const std::exception &error) {
        state.SkipWithError(error.what());
        return false;
    }
    return true;
}

bool run_cases(const Settings &settings) {
    bool passed = true;
    for (const Case &listed : settings.cases) {
        if (settings.with_target && listed.target == 0)
            continue;
        Case c = capped(listed, int(settings.largest));
        c.fewest_pairs = settings.pairs ? int(settings.pairs) : c.fewest_pairs;
        const double seconds = double(settings.milliseconds) / 1e3;
        const auto run = [c, seconds, &passed](benchmark::State &state) {
            passed = run_case(state, c, seconds) && passed;
        };
        // One iteration holds all the pairs. Google Benchmark owns what it registers.
        // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks)
        benchmark::RegisterBenchmark(c.name.c_str(), run)
            ->Iterations(1)
            ->UseManualTime()
            ->Unit(benchmark::kMicrosecond);
    }
    describe_machine(add_context);
    return benchmark::RunSpecifiedBenchmarks() > 0 && passed;
}

} // namespace

int main(int argc, char **argv) {
    benchmark::Initialize(&argc, argv, [] { std::cout << USAGE; });
    try {
        return run_cases(parse_arguments({argv + 1, argv + argc})) ? 0 : 1;
    } catch (const std::exception &error) {
        std::cerr << "ordlu_bench: " << error.what() << " (see --help)\n";
        return 2;
    }
}
