// How the main thread stops work that is running on other threads.
#ifndef AGETEST_CORE_CANCELLATION_H
#define AGETEST_CORE_CANCELLATION_H

#include <atomic>

namespace agetest {

struct Cancelled {};

class Cancellation {
 public:
  void request() { requested_.store(true, std::memory_order_relaxed); }

  // Any loop that can run for more than a few milliseconds calls this.
  void check() const {
    if (requested_.load(std::memory_order_relaxed)) throw Cancelled{};
  }

 private:
  std::atomic<bool> requested_{false};
};

}  // namespace agetest

#endif
