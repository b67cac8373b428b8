// ordlu_scaling: one comparison on 1, 2, 4, ... real threads, up to all that OpenMP offers.
#include <cstdio>
#include <omp.h>

#include "machine.h"
#include "measure.hpp"

namespace {

const char *const USAGE = R"(usage: ordlu_scaling [N [CALL/PEER/FAMILY]]

Times ordlu beside this machine's LAPACK on 1, 2, 4, ... threads, up to
OMP_NUM_THREADS or all cores, and checks every result. The defaults are 8000 and
dgetrfnp/dgetrf/general; ordlu_bench --help lists the other names.
)";

constexpr int PAIRS = 3;
constexpr double LEAST_SECONDS = 0.3;

std::vector<int> thread_counts(int most) {
    std::vector<int> counts;
    for (int threads = 1; threads < most; threads *= 2)
        counts.push_back(threads);
    counts.push_back(most);
    return counts;
}

void print_scaling(const std::string &name, int n) {
    Case c = parse_case("scaling/" + name + "/n:" + std::to_string(n));
    c.fewest_pairs = PAIRS;
    const Lineup lineup = make_lineup(c);
    if (lineup.peers.empty())
        throw std::invalid_argument("'" + c.peer + "' is nothing that can be timed");
    describe_machine([](const char *fact, const char *value) { printf("%s: %s\n", fact, value); });
    printf("\nordlu's %s beside %s, on a %s matrix of order %d.\n"
           "A speed-up is over the same call on one thread. A ratio above 1 means that ordlu is "
           "faster.\n\n%7s %15s %9s %15s %9s %7s\n",
           c.call.c_str(), c.peer.c_str(), c.family.c_str(), n, "Threads", "ordlu, GFLOP/s",
           "Speed-up", "Peer, GFLOP/s", "Speed-up", "Ratio");

    const double gigaflops = lineup.ours->flops / 1e9;
    double ours_alone = 0, peer_alone = 0;
    for (const int threads : thread_counts(omp_get_max_threads())) {
        (void)fflush(stdout);
        c.threads = lineup.ours->threads = threads;
        for (const Side &peer : lineup.peers)
            peer->threads = threads;
        const Measurement result = compare(c, lineup, LEAST_SECONDS);
        const double ours = result.seconds, peer = result.counters.at("peer_seconds");
        if (threads == 1) {
            ours_alone = ours;
            peer_alone = peer;
        }
        printf("%7d %15.1f %9.1f %15.1f %9.1f %7.2f\n", threads, gigaflops / ours,
               ours_alone / ours, gigaflops / peer, peer_alone / peer, result.counters.at("ratio"));
    }
}

} // namespace

int main(int argc, char **argv) {
    try {
        const std::string first = argc > 1 ? argv[1] : "8000";
        if (first == "--help" || first == "-h") {
            printf("%s", USAGE);
            return 0;
        }
        if (argc > 3)
            throw std::invalid_argument("too many arguments");
        print_scaling(argc > 2 ? argv[2] : "dgetrfnp/dgetrf/general", parse_count("N", first));
        return 0;
    } catch (const std::exception &error) {
        (void)fprintf(stderr, "ordlu_scaling: %s (see --help)\n", error.what());
        return 2;
    }
}
