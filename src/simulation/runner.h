// Runs numbered tasks on worker threads while the caller's thread keeps watch.
#ifndef AGETEST_SIMULATION_RUNNER_H
#define AGETEST_SIMULATION_RUNNER_H

#include <atomic>
#include <cstddef>
#include <functional>

#include "core/cancellation.h"

namespace agetest {

class TaskQueue {
 public:
  explicit TaskQueue(std::size_t size) : size_(size) {}

  // Claims a task; false when none is left.
  bool take(std::size_t& task) {
    cancellation.check();
    task = next_.fetch_add(1, std::memory_order_relaxed);
    return task < size_;
  }

  double share_taken() const {
    return static_cast<double>(next_.load(std::memory_order_relaxed)) /
           static_cast<double>(size_);
  }

  Cancellation cancellation;

 private:
  std::size_t size_;
  std::atomic<std::size_t> next_{0};
};

// Called on the caller's thread ten times a second with the share done. It
// stops the work by throwing.
using Watcher = std::function<void(double)>;

// Each thread calls `work` once. No thread outlives this call, however it
// ends, so the process can be forked afterwards. A worker's exception is
// rethrown here.
void run_tasks(std::size_t tasks, std::size_t threads,
               const std::function<void(TaskQueue&)>& work,
               const Watcher& watcher);

}  // namespace agetest

#endif
