// A model of scaling: measured task times laid on the dependences that src/tuning.h states.
#include <algorithm>
#include <array>

#include "measure.hpp"

extern "C" {
#include "platform/tuning.h"
}

namespace {

struct Task {
    task_label label;
    double seconds;
    double finish; // on a machine with any number of cores
};

using Tasks = std::vector<Task>;
using Step = std::array<Tasks, TASK_UPDATE + 1>; // by kind

Tasks observed;

// With one thread, a task finishes before the next starts.
void observe(const task_label *label, bool finished) {
    if (finished) {
        observed.back().seconds = now() - observed.back().seconds;
    } else {
        observed.push_back({*label, 0, 0});
        observed.back().seconds = now();
    }
}

bool share_rows(const task_label &a, const task_label &b) {
    return a.first_row < b.end_row && b.first_row < a.end_row;
}

bool share_columns(const task_label &a, const task_label &b) {
    return a.first_column < b.end_column && b.first_column < a.end_column;
}

bool always(const task_label & /*a*/, const task_label & /*b*/) {
    return true;
}

double earliest_start(const std::vector<Step> &steps, const task_label &task) {
    double start = 0;
    const auto wait_for = [&](int64_t steps_back, task_kind kind, decltype(always) related) {
        if (task.step < steps_back)
            return;
        for (const Task &other : steps[task.step - steps_back][kind]) {
            if (related(task, other.label))
                start = std::max(start, other.finish);
        }
    };
    if (task.kind == TASK_PIVOT) {
        for (const task_kind kind : {TASK_PIVOT, TASK_LOWER, TASK_UPPER, TASK_UPDATE})
            wait_for(LOOKAHEAD_STEPS, kind, always);
    } else {
        wait_for(0, TASK_PIVOT, always);
    }
    if (task.kind == TASK_PIVOT || task.kind == TASK_UPPER)
        wait_for(1, TASK_UPDATE, share_columns);
    if (task.kind == TASK_UPDATE) {
        wait_for(0, TASK_LOWER, share_rows);
        wait_for(0, TASK_UPPER, share_columns);
    }
    return start;
}

double critical_path(const Tasks &tasks) {
    std::vector<Step> steps;
    for (const Task &task : tasks) {
        steps.resize(std::max(steps.size(), size_t(task.label.step) + 1));
        steps[task.label.step][task.label.kind].push_back(task);
    }
    double path = 0;
    for (Step &step : steps) {
        for (Tasks &of_one_kind : step) {
            for (Task &task : of_one_kind) {
                task.finish = earliest_start(steps, task.label) + task.seconds;
                path = std::max(path, task.finish);
            }
        }
    }
    return path;
}

} // namespace

Measurement model_scaling(Contender &ours) {
    if (ours.threads != 1 || ours.copies() != 1)
        throw std::invalid_argument("the model needs one thread and a matrix above 128 KiB");
    ours.use_threads();
    observed.clear();
    ordlu_tuning.observe = observe;
    const double seconds = time_batch(ours);
    ordlu_tuning.observe = nullptr;
    if (observed.empty())
        throw std::invalid_argument("this matrix is too small for the task graph");
    double work = 0;
    for (const Task &task : observed)
        work += task.seconds;
    const double path = critical_path(observed);
    return {seconds,
            {{"ratio", work / path},
             {"tasks", observed.size()},
             {"work_seconds", work},
             {"path_seconds", path},
             {"outside_seconds", seconds - work},
             {"gflops", ours.flops / seconds / 1e9}}};
}
