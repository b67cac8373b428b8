// A model of scaling: measured task times laid on the dependences that platform/tuning.h states.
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

bool mirrors_rows(const task_label &a, const task_label &b) {
    return a.first_column < b.end_row && b.first_row < a.end_column;
}

bool share_columns(const task_label &a, const task_label &b) {
    return a.first_column < b.end_column && b.first_column < a.end_column;
}

// Tasks may be missing, as on a symmetric or banded matrix, so no wait is left to follow from
// another one: each task waits for all earlier updates of its columns, however many steps back.
class Schedule {
  public:
    explicit Schedule(bool is_hermitian) : hermitian(is_hermitian) {}

    void add(Step &step) {
        const size_t index = step_ends.size();
        pivot_end =
            std::max(pivot_end, index < LOOKAHEAD_STEPS ? 0 : step_ends[index - LOOKAHEAD_STEPS]);
        step_ends.push_back(length());
        for (Tasks &of_one_kind : step) {
            for (Task &task : of_one_kind) {
                task.finish = earliest_start(step, task.label) + task.seconds;
                if (task.label.kind == TASK_PIVOT)
                    pivot_end = task.finish;
                step_ends.back() = std::max(step_ends.back(), task.finish);
            }
        }
        for (const Task &update : step[TASK_UPDATE]) {
            updated.resize(std::max(updated.size(), size_t(update.label.end_column)));
            for (int64_t j = update.label.first_column; j < update.label.end_column; j++)
                updated[j] = std::max(updated[j], update.finish);
        }
    }
    double length() const {
        return step_ends.empty() ? 0 : step_ends.back();
    }

  private:
    double earliest_start(const Step &step, const task_label &task) const {
        double start = pivot_end;
        for (int64_t j = task.first_column;
             j < std::min<int64_t>(task.end_column, int64_t(updated.size())); j++)
            start = std::max(start, updated[j]);
        const auto wait_for = [&](task_kind kind, decltype(share_rows) related) {
            for (const Task &other : step[kind]) {
                if (related(task, other.label))
                    start = std::max(start, other.finish);
            }
        };
        if (task.kind == TASK_UPPER && hermitian)
            wait_for(TASK_LOWER, mirrors_rows);
        if (task.kind == TASK_UPDATE) {
            wait_for(TASK_LOWER, share_rows);
            wait_for(TASK_UPPER, share_columns);
        }
        return start;
    }

    bool hermitian;
    double pivot_end = 0;          // one thread does every pivot step, in turn
    std::vector<double> step_ends; // of each step and all before it
    std::vector<double> updated;   // when each column had all its updates so far
};

double critical_path(const Tasks &tasks, bool hermitian) {
    std::vector<Step> steps;
    for (const Task &task : tasks) {
        steps.resize(std::max(steps.size(), size_t(task.label.step) + 1));
        steps[task.label.step][task.label.kind].push_back(task);
    }
    Schedule schedule(hermitian);
    for (Step &step : steps)
        schedule.add(step);
    return schedule.length();
}

} // namespace

Measurement model_scaling(const Case &c, Contender &ours) {
    if (ours.threads != 1 || ours.copies() != 1)
        throw std::invalid_argument("the model needs one thread and a matrix above 128 KiB");
    ours.apply_settings();
    observed.clear();
    ordlu_tuning.observe = observe;
    const double seconds = time_batch(ours);
    ordlu_tuning.observe = nullptr;
    if (observed.empty())
        throw std::invalid_argument("this matrix is too small for the task graph");
    double work = 0;
    for (const Task &task : observed)
        work += task.seconds;
    const double path =
        critical_path(observed, c.family == "definite" || c.family == "semidefinite");
    return {seconds,
            {{"ratio", work / path},
             {"tasks", observed.size()},
             {"work_seconds", work},
             {"path_seconds", path},
             {"outside_seconds", seconds - work}}};
}
