// Statistics that users write in R. The engine stores their samples, and this
// passes them to R in batches, on the main thread.
#ifndef AGETEST_OWN_STATISTICS_H
#define AGETEST_OWN_STATISTICS_H

#include <RcppArmadillo.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "core/sample_store.h"
#include "from_r.h"
#include "simulation/runner.h"
#include "simulation/sampler.h"

namespace agetest {

// The statistics that R asked for. One that has an R function, `compute`, gets
// a store, and its values are sample numbers until finish() replaces them.
class RequestedStatistics {
 public:
  explicit RequestedStatistics(const Rcpp::List& lists)
      : statistics_(read_statistics(lists)) {
    for (std::size_t column = 0; column < statistics_.size(); ++column) {
      const Rcpp::List list = lists[static_cast<R_xlen_t>(column)];
      if (!list.containsElementNamed("compute")) continue;
      Statistic& statistic = statistics_[column];
      statistic.store = std::make_shared<SampleStore>();
      own_.push_back({column, Rcpp::as<Rcpp::Function>(list["compute"]),
                      std::exchange(statistic.pivot, {})});
    }
  }

  const Statistics& all() const { return statistics_; }
  bool calls_r() const { return !own_.empty(); }

  // `values` has `columns` for each of `rows` replicates in turn.
  void finish(double* values, std::size_t rows, std::size_t columns) const {
    for (const Own& own : own_) {
      SampleStore& store = *statistics_[own.column].store;
      std::map<std::size_t, std::vector<double*>> by_size;
      for (std::size_t row = 0; row < rows; ++row) {
        double* value = values + row * columns + own.column;
        if (std::isnan(*value)) continue;
        by_size[store.size_of(static_cast<std::size_t>(*value))].push_back(
            value);
      }
      for (const auto& [size, slots] : by_size) {
        const std::size_t most = std::max<std::size_t>(2 * kBatch / size, 1);
        for (std::size_t first = 0; first < slots.size(); first += most) {
          compute(own, size, &slots[first],
                  std::min(most, slots.size() - first));
        }
      }
      store.clear();
    }
  }

  // Runs on this thread, and calls use(values, first, rows) with each batch of
  // finished replicates. They are the same as on any number of threads.
  template <class Use>
  void simulate(const Simulation& simulation, std::size_t replicates,
                const Watcher& watcher, Use use) const {
    using Time = std::chrono::steady_clock;
    const Cancellation never;
    const auto sampler = simulation.make_sampler(never);
    const std::size_t block_size = simulation.block_size;
    std::vector<double> values;
    auto next_watch = Time::now() + kWatchInterval;
    for (std::size_t first = 0, done = 0; done < replicates;) {
      values.resize((done - first + block_size) * simulation.columns);
      const std::size_t count = std::min(block_size, replicates - done);
      sampler->run(done / block_size, count,
                   &values[(done - first) * simulation.columns]);
      done += count;
      if (done == replicates || is_full(done - first)) {
        finish(values.data(), done - first, simulation.columns);
        use(values.data(), first, done - first);
        first = done;
      }
      if (Time::now() < next_watch) continue;
      watcher(static_cast<double>(done) / static_cast<double>(replicates));
      next_watch = Time::now() + kWatchInterval;
    }
  }

 private:
  // About so many lifetimes go to R at once: enough to hide the cost of the
  // call, and few enough to stay in the processor's cache (bench/custom.R).
  static constexpr std::size_t kBatch = 50000;
  static constexpr std::chrono::milliseconds kWatchInterval{100};

  struct Own {
    std::size_t column;
    Rcpp::Function compute;
    Pivot pivot;
  };

  bool is_full(std::size_t rows) const {
    return rows >= kBatch ||
           std::any_of(own_.begin(), own_.end(), [this](const Own& own) {
             return statistics_[own.column].store->lifetimes() >= kBatch;
           });
  }

  void compute(const Own& own, std::size_t size, double* const* slots,
               std::size_t rows) const {
    std::vector<std::size_t> chosen(rows);
    for (std::size_t row = 0; row < rows; ++row) {
      chosen[row] = static_cast<std::size_t>(*slots[row]);
    }
    Rcpp::NumericMatrix samples =
        Rcpp::no_init(static_cast<int>(rows), static_cast<int>(size));
    statistics_[own.column].store->copy(chosen, samples.begin());
    // The R side has checked that there is one number for each row.
    const Rcpp::NumericVector results = own.compute(samples);
    const double* result = results.begin();
    for (std::size_t row = 0; row < rows; ++row) {
      *slots[row] = own.pivot.convert(result[row], static_cast<double>(size));
    }
  }

  Statistics statistics_;
  std::vector<Own> own_;
};

}  // namespace agetest

#endif
