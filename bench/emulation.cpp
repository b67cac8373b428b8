// Many cores, emulated on one. The kernel shares that core evenly among the threads that are ready
// to run, so each behaves as if it had a slow core to itself. Processor time that is spent while k
// threads are ready therefore counts 1/k on the clock of the emulated machine.
#include <atomic>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <omp.h>
#include <sched.h>
#include <sstream>
#include <thread>
#include <unistd.h>

#include "measure.hpp"

namespace {

constexpr std::chrono::microseconds BETWEEN_LOOKS(100);

std::vector<pid_t> thread_ids() {
    std::vector<pid_t> ids;
    for (const auto &entry : std::filesystem::directory_iterator("/proc/self/task"))
        ids.push_back(std::stoi(entry.path().filename()));
    return ids;
}

// The state follows the thread's name, which is in brackets. A thread may have ended meanwhile.
bool is_ready(pid_t id) {
    std::string status;
    std::getline(std::ifstream("/proc/self/task/" + std::to_string(id) + "/stat"), status);
    const size_t name_end = status.rfind(')');
    return name_end != std::string::npos && status.compare(name_end, 3, ") R") == 0;
}

// While it lives, every thread of the process is confined to one core.
class OneCore {
  public:
    OneCore() {
        const int core = sched_getcpu();
        if (core < 0 || sched_getaffinity(0, sizeof allowed, &allowed) || CPU_COUNT(&allowed) < 2)
            throw NotInstalled("a second core, from which to watch the first");
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET(core, &one);
        CPU_XOR(&others, &allowed, &one);
        confine_all(one);
    }
    OneCore(const OneCore &) = delete;
    OneCore &operator=(const OneCore &) = delete;
    ~OneCore() {
        confine_all(allowed);
    }
    void let_this_thread_out() const {
        sched_setaffinity(0, sizeof others, &others);
    }

  private:
    static void confine_all(const cpu_set_t &cores) {
        for (const pid_t id : thread_ids())
            sched_setaffinity(id, sizeof cores, &cores);
    }

    cpu_set_t allowed{}, others{};
};

struct Times {
    double work = 0, elapsed = 0; // of all threads together, and on the emulated machine
};

double read_clock(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return double(time.tv_sec) + double(time.tv_nsec) / 1e9;
}

// Keeps the emulated clock for the other threads, and clears `waiting` once it has begun.
Times watch(std::atomic<bool> &waiting, const std::atomic<bool> &done) {
    const auto work_so_far = [] {
        return read_clock(CLOCK_PROCESS_CPUTIME_ID) - read_clock(CLOCK_THREAD_CPUTIME_ID);
    };
    const pid_t self = gettid();
    const double start = work_so_far();
    Times times;
    waiting = false;
    for (bool last = false; !last;) {
        std::this_thread::sleep_for(BETWEEN_LOOKS);
        last = done;
        int ready = 0;
        for (const pid_t id : thread_ids())
            ready += id != self && is_ready(id);
        const double work = work_so_far() - start;
        times.elapsed += (work - times.work) / std::max(ready, 1);
        times.work = work;
    }
    return times;
}

Times run_on(int cores, Contender &call) {
    omp_set_num_threads(cores);
    call.prepare(0);
    Times times;
    {
        const OneCore confinement;
        std::atomic<bool> waiting = true, done = false;
        std::thread watcher([&] {
            confinement.let_this_thread_out();
            times = watch(waiting, done);
        });
        while (waiting)
            std::this_thread::sleep_for(BETWEEN_LOOKS);
        call.run(0);
        done = true;
        watcher.join();
    }
    call.check(0);
    return times;
}

} // namespace

Measurement emulate(const Case &c, Contender &ours) {
    const char *policy = getenv("OMP_WAIT_POLICY");
    if (!policy || strcasecmp(policy, "passive") != 0)
        throw NotInstalled("OMP_WAIT_POLICY=passive, without which idle threads look busy");
    // Cases that differ only in their threads share one run on a single thread.
    static std::map<std::string, double> work_alone;
    double &alone = work_alone[c.name.substr(0, c.name.rfind("/threads:"))];
    if (alone == 0)
        alone = run_on(1, ours).work;
    const Times times = run_on(c.threads, ours);
    std::ostringstream label;
    label << std::setprecision(3) << ';' << times.work / times.elapsed << " busy, "
          << times.work / alone << " times the work";
    return {
        times.elapsed, {{"ratio", alone / times.elapsed}, {"peer_seconds", alone}}, label.str()};
}
