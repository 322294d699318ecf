#include "simulation/engine.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <vector>

namespace agetest {
namespace {

// One thread's sampler, with room for a block's values.
class BlockRunner {
 public:
  BlockRunner(const Simulation& simulation, std::size_t replicates,
              const Cancellation& cancellation)
      : sampler_(simulation.make_sampler(cancellation)),
        values_(simulation.block_size * simulation.columns),
        block_size_(simulation.block_size),
        replicates_(replicates) {}

  // Returns the number of replicates in the block.
  std::size_t run(std::size_t block) {
    const std::size_t count =
        std::min(block_size_, replicates_ - block * block_size_);
    sampler_->run(block, count, values_.data());
    return count;
  }

  const double* values() const { return values_.data(); }

 private:
  std::unique_ptr<Sampler> sampler_;
  std::vector<double> values_;
  std::size_t block_size_;
  std::size_t replicates_;
};

std::size_t blocks_in(const Simulation& simulation, std::size_t replicates) {
  return (replicates + simulation.block_size - 1) / simulation.block_size;
}

}  // namespace

void Tally::add(double observed, const double* values, std::size_t count) {
  // Wide enough for rounding error to split no tie of a discrete statistic.
  const double slack = 1e-12 * std::abs(observed);
  const double high = observed + slack;
  const double low = observed - slack;
  Tally sum = *this;
  for (std::size_t i = 0; i < count; ++i) {
    sum.at_most += static_cast<std::size_t>(values[i] <= high);
    sum.at_least += static_cast<std::size_t>(values[i] >= low);
    sum.defined += static_cast<std::size_t>(!std::isnan(values[i]));
  }
  *this = sum;
}

double Tally::p_value(Tail tail) const {
  const auto share = [this](std::size_t count) {
    return static_cast<double>(count + 1) / static_cast<double>(defined + 1);
  };
  if (tail == Tail::lower) return share(at_most);
  if (tail == Tail::upper) return share(at_least);
  return std::min(1.0, 2 * share(std::min(at_most, at_least)));
}

void copy_replicates(const double* values, std::size_t rows,
                     std::size_t columns, double* matrix, std::size_t height) {
  for (std::size_t c = 0; c < columns; ++c, matrix += height) {
    for (std::size_t r = 0; r < rows; ++r) matrix[r] = values[r * columns + c];
  }
}

void simulate_values(const Simulation& simulation, std::size_t replicates,
                     std::size_t threads, const Watcher& watcher,
                     double* matrix) {
  const auto work = [&](TaskQueue& queue) {
    BlockRunner runner(simulation, replicates, queue.cancellation);
    for (std::size_t block = 0; queue.take(block);) {
      const std::size_t count = runner.run(block);
      copy_replicates(runner.values(), count, simulation.columns,
                      matrix + block * simulation.block_size, replicates);
    }
  };
  run_tasks(blocks_in(simulation, replicates), threads, work, watcher);
}

Tally simulate_tally(const Simulation& simulation, std::size_t replicates,
                     double observed, std::size_t threads,
                     const Watcher& watcher) {
  Tally total;
  std::mutex mutex;
  const auto work = [&](TaskQueue& queue) {
    BlockRunner runner(simulation, replicates, queue.cancellation);
    Tally own;
    for (std::size_t block = 0; queue.take(block);) {
      own.add(observed, runner.values(), runner.run(block));
    }
    const std::lock_guard<std::mutex> lock(mutex);
    total.at_most += own.at_most;
    total.at_least += own.at_least;
    total.defined += own.defined;
  };
  run_tasks(blocks_in(simulation, replicates), threads, work, watcher);
  return total;
}

Tally tally_here(const Simulation& simulation, std::size_t replicates,
                 double observed, const Cancellation& cancellation) {
  BlockRunner runner(simulation, replicates, cancellation);
  Tally tally;
  for (std::size_t block = 0; block < blocks_in(simulation, replicates);
       ++block) {
    tally.add(observed, runner.values(), runner.run(block));
  }
  return tally;
}

}  // namespace agetest
