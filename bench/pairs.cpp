// Interleaved pairs: a slow spell of the machine slows both sides, and leaves their ratio alone.
#include <algorithm>
#include <ctime>
#include <functional>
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

// Prepares, runs and checks every copy, and returns the seconds of one run.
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

// The seconds of one run, with the side's threads awake and its code in cache.
double sample(Contender &side, bool after_other_threads) {
    side.apply_settings();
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

} // namespace

Measurement compare(const Case &c, const Lineup &lineup, double seconds) {
    std::vector<Contender *> all = {lineup.ours.get()};
    for (const Side &peer : lineup.peers)
        all.push_back(peer.get());
    const bool other_threads =
        all[0]->threads != all[1]->threads || (all[1]->set_own_pool && c.threads > 1);
    std::vector<std::vector<double>> times(all.size());
    wait_for_idle_threads();
    const double end = now() + seconds;
    for (int pair = 0; pair < c.fewest_pairs || now() < end; pair++) {
        for (size_t turn = 0; turn < all.size(); turn++) {
            const size_t k = (pair + turn) % all.size();
            // Only the product does other work than ours, and is timed as if it did the same.
            times[k].push_back(sample(*all[k], other_threads) * all[0]->flops / all[k]->flops);
        }
    }
    const auto best = std::min_element(times.begin() + 1, times.end(),
                                       [](auto &a, auto &b) { return median(a) < median(b); });
    const Contender &peer = *all[best - times.begin()];
    std::vector<double> ratios(best->size());
    std::transform(best->begin(), best->end(), times[0].begin(), ratios.begin(), std::divides());
    return {median(times[0]),
            {{"ratio", median(ratios)},
             {"ratio_q1", quantile(ratios, 0.25)},
             {"ratio_q3", quantile(ratios, 0.75)},
             {"pairs", ratios.size()},
             {"peer_seconds", median(*best)}},
            peer.version + (peer.variant.empty() ? "" : ";" + peer.variant)};
}
