// What the main thread does while the workers run.
#ifndef AGETEST_CONSOLE_H
#define AGETEST_CONSOLE_H

#include <RcppArmadillo.h>

#include <cstddef>
#include <functional>
#include <string>

#include "simulation/runner.h"

namespace agetest {

// R may answer with an interrupt, or with an error from setTimeLimit(). Either
// stops the workers and then reaches the caller's handlers unchanged.
// Rcpp::checkUserInterrupt() would turn the error into an interrupt.
inline void check_interrupt() {
  Rcpp::unwindProtect([] {
    R_CheckUserInterrupt();
    return R_NilValue;
  });
}

// Polls for interrupts, and shows a progress bar once a run has proved long.
class Console {
 public:
  explicit Console(bool shows_progress) : shows_progress_(shows_progress) {}
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  ~Console() {
    if (is_showing()) REprintf("\r%*s\r", static_cast<int>(kWidth) + 7, "");
  }

  Watcher watcher() {
    return [this](double share) {
      check_interrupt();
      ++polls_;
      if (!is_showing()) return;
      std::string bar(static_cast<std::size_t>(share * kWidth), '=');
      bar.resize(kWidth, ' ');
      REprintf("\r|%s| %3.0f%%", bar.c_str(), 100 * share);
    };
  }

 private:
  static constexpr std::size_t kWidth = 50;
  static constexpr std::size_t kQuietPolls = 10;

  bool is_showing() const { return shows_progress_ && polls_ > kQuietPolls; }

  bool shows_progress_;
  std::size_t polls_ = 0;
};

// Runs one computation where it can be interrupted. `work` must not touch R.
inline void run_interruptibly(
    const std::function<void(const Cancellation&)>& work) {
  Console console(false);
  run_tasks(
      1, 1, [&](TaskQueue& queue) { work(queue.cancellation); },
      console.watcher());
}

}  // namespace agetest

#endif
