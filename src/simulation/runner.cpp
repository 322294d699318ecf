#include "simulation/runner.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace agetest {
namespace {

// Stops and joins its threads when it goes out of scope.
class Crew {
 public:
  explicit Crew(Cancellation& cancellation) : cancellation_(cancellation) {}
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  ~Crew() {
    cancellation_.request();
    for (std::thread& thread : threads_) thread.join();
  }

  void start(const std::function<void()>& body) { threads_.emplace_back(body); }

 private:
  Cancellation& cancellation_;
  std::vector<std::thread> threads_;
};

}  // namespace

void run_tasks(std::size_t tasks, std::size_t threads,
               const std::function<void(TaskQueue&)>& work,
               const Watcher& watcher) {
  threads = std::min(threads, tasks);
  TaskQueue queue(tasks);
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t finished = 0;
  std::exception_ptr failure;

  const auto body = [&] {
    try {
      work(queue);
    } catch (const Cancelled&) {
      // Whoever cancelled reports the reason.
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex);
      if (!failure) failure = std::current_exception();
      queue.cancellation.request();
    }
    const std::lock_guard<std::mutex> lock(mutex);
    if (++finished == threads) changed.notify_one();
  };
  const auto finishes_soon = [&] {
    std::unique_lock<std::mutex> lock(mutex);
    return changed.wait_for(lock, std::chrono::milliseconds(100),
                            [&] { return finished == threads; });
  };

  Crew crew(queue.cancellation);
  for (std::size_t i = 0; i < threads; ++i) crew.start(body);
  while (!finishes_soon()) watcher(std::min(queue.share_taken(), 1.0));
  if (failure) std::rethrow_exception(failure);
}

}  // namespace agetest
