// Interleaved pairs: a slow spell of the machine slows both sides, and leaves their ratio alone.
#include <algorithm>
#include <ctime>
#include <thread>

#include "measure.hpp"

namespace {

constexpr double SAMPLE_SECONDS = 0.003; // outlasts the change of clock speed that AVX-512 causes
constexpr double LONG_SECONDS = 0.05;    // a run in which warming up no longer shows

double quantile(std::vector<double> values, double fraction) {
    std::sort(values.begin(), values.end());
    const double place = fraction * double(values.size() - 1);
    const size_t below = size_t(place), above = std::min(below + 1, values.size() - 1);
    return values[below] + (place - double(below)) * (values[above] - values[below]);
}

double median(const std::vector<double> &values) {
    return quantile(values, 0.5);
}

// Idle threads spin before they sleep, and would take a core from the other side's threads.
void wait_for_idle_threads() {
    constexpr int MOST_NAPS = 100; // OMP_WAIT_POLICY=active spins for ever
    // The kernel may count a running thread's time only at its ticks, up to 10 ms apart.
    constexpr std::chrono::milliseconds NAP(11);
    for (int nap = 0; nap < MOST_NAPS; nap++) {
        const std::clock_t before = std::clock();
        std::this_thread::sleep_for(NAP);
        if (std::clock() - before < CLOCKS_PER_SEC / 2000)
            return;
    }
}

// The seconds of one run, with the side's threads awake and its code in cache.
double sample(Contender &side, bool after_other_threads) {
    side.use_threads();
    if (after_other_threads)
        wait_for_idle_threads();
    const double first = time_batch(side);
    if (first > LONG_SECONDS)
        return first;
    std::vector<double> batches;
    for (const double end = now() + SAMPLE_SECONDS; batches.empty() || now() < end;)
        batches.push_back(time_batch(side));
    return median(batches);
}

double gigaflops(const Contender &side, const std::vector<double> &seconds) {
    return side.flops / median(seconds) / 1e9;
}

} // namespace

double time_batch(Contender &side) {
    const int copies = side.copies();
    for (int copy = 0; copy < copies; copy++)
        side.prepare(copy);
    const double start = now();
    for (int copy = 0; copy < copies; copy++)
        side.run(copy);
    const double seconds = now() - start;
    try {
        for (int copy = 0; copy < copies; copy++)
            side.check(copy);
    } catch (const std::exception &error) {
        throw std::runtime_error("wrong result from " + side.name + ": " + error.what());
    }
    return seconds / copies;
}

Measurement compare(const Case &c, const Lineup &lineup, double seconds) {
    Contender &ours = *lineup.ours, &peer = *lineup.peer, &gemm = *lineup.gemm;
    const bool other_threads = ours.threads != peer.threads || (peer.own_pool && c.threads > 1);
    std::vector<double> our_times, peer_times, gemm_times, ratios, shares;
    wait_for_idle_threads();
    const double end = now() + seconds;
    for (int pair = 0; pair < c.fewest_pairs || now() < end; pair++) {
        if (pair % 2 == 1)
            peer_times.push_back(sample(peer, other_threads));
        our_times.push_back(sample(ours, other_threads));
        if (pair % 2 == 0)
            peer_times.push_back(sample(peer, other_threads));
        ratios.push_back(peer_times.back() / our_times.back());
        // A long product is repeated only where its rate is the subject.
        if (pair == 0 || c.section == "sweep" || (gemm_times[0] < LONG_SECONDS && !other_threads)) {
            gemm_times.push_back(sample(gemm, other_threads));
            shares.push_back(ours.flops / our_times.back() * gemm_times.back() / gemm.flops);
        }
    }
    return {median(our_times),
            {{"ratio", median(ratios)},
             {"ratio_q1", quantile(ratios, 0.25)},
             {"ratio_q3", quantile(ratios, 0.75)},
             {"pairs", ratios.size()},
             {"gflops", gigaflops(ours, our_times)},
             {"gflops_peer", gigaflops(peer, peer_times)},
             {"gflops_gemm", gigaflops(gemm, gemm_times)},
             {"share", median(shares)},
             {"swaps", peer.swap_share}}};
}
