// Local tests for a rising or a falling hazard, over a family of windows of
// consecutive spacings, after Duembgen and Walther (2008).
//
// Each score is monotone in the ratios (S_i - S_j) / (S_k - S_j) of total time
// on test. So if the hazard does not rise in a window, its score is at most
// that of a coupled exponential sample, and likewise for a fall.
#ifndef AGETEST_STATISTICS_HAZARD_SCAN_H
#define AGETEST_STATISTICS_HAZARD_SCAN_H

#include <cmath>
#include <cstddef>
#include <vector>

#include "core/buffer.h"
#include "statistics/distances.h"
#include "statistics/kernel.h"

namespace agetest::AGETEST_PATH {

// Windows run from failure `from` (0 is age zero) to failure `to`. `visit`
// receives each with a score and a penalty. The score is about standard normal,
// and positive for a rise. The penalty is larger for short windows, which are
// so many that they would otherwise use up the error rate.
template <class V>
class HazardScan {
 public:
  explicit HazardScan(std::size_t size) : size_(size) {
    for (std::size_t next = kShortest; next <= size;
         next += 1 + next / kFineness) {
      const std::size_t length = next + next / kFineness < size ? next : size;
      const auto shape = static_cast<double>(length - 1);
      anchored_.push_back({length, 1 / shape, 1 - 1 / (9 * shape),
                           3 * std::sqrt(shape), 0.3 * multiplicity(length)});
    }
  }

  template <class Visitor>
  AGETEST_INLINE void run(Sample<V>& sample, Visitor& visit) {
    anchored<true>(sample.spacings(), visit);
    sample.cancellation().check();
    anchored<false>(sample.spacings(), visit);
    sample.cancellation().check();
    interior(sample.spacings(), visit);
  }

 private:
  static constexpr std::size_t kShortest = 5;
  static constexpr std::size_t kShortestInterior = 8;
  // In a large sample, finer windows would add much work and little power.
  // Anchored ones grow by one part in kFineness, and no interior one is shorter
  // than one part in kMostParts of the sample.
  static constexpr std::size_t kFineness = 128;
  static constexpr std::size_t kMostParts = 512;

  struct Constants {
    std::size_t length;
    double per_shape;
    double centre;
    double precision;
    double penalty;
  };

  double multiplicity(std::size_t length) const {
    return std::sqrt(2 + 2 * std::log(static_cast<double>(size_) /
                                      static_cast<double>(length)));
  }

  // Windows that touch one end. The sum of -log(ratio) is a gamma variable,
  // and its cube root is close to normal (Wilson and Hilferty).
  template <bool kFromStart, class Visitor>
  AGETEST_INLINE void anchored(Column<V> spacings, Visitor& visit) const {
    V span{};
    LogProducts<V> earlier_spans;
    std::size_t length = 0;
    for (const Constants& at : anchored_) {
      while (length < at.length) {
        if (length++ > 0) earlier_spans.multiply(span);
        span += spacings[kFromStart ? length - 1 : size_ - length];
      }
      const V mean = larger(log(span) - earlier_spans.last() * at.per_shape,
                            broadcast<V>(1e-300));
      const V score = (at.centre - exp(log(mean) * (1.0 / 3))) * at.precision;
      if constexpr (kFromStart) {
        visit.from_start(length, score, at.penalty);
      } else {
        visit.to_end(size_ - length, size_, -score, at.penalty);
      }
    }
  }

  // Windows of geometrically growing length, scored by the ratios' sum.
  // Their penalty leaves them about a tenth of the error rate.
  template <class Visitor>
  AGETEST_INLINE void interior(Column<V> spacings, Visitor& visit) {
    const Column<V> total(totals_.get((size_ + 1) * kWidth<V>));
    const Column<V> area(areas_.get((size_ + 1) * kWidth<V>));
    // Sum from the first failure, since a very long first spacing would cause
    // rounding error in the differences.
    total.set(1, V{});
    area.set(1, V{});
    for (std::size_t i = 2; i <= size_; ++i) {
      total.set(i, total[i - 1] + spacings[i - 1]);
      area.set(i, area[i - 1] + total[i]);
    }
    for (std::size_t length = kShortestInterior; length + 2 <= size_;
         length += length / 2) {
      if (length < size_ / kMostParts) continue;
      const auto inner = static_cast<double>(length - 1);
      const double precision = std::sqrt(12 / inner);
      const double penalty = multiplicity(length) - 0.4;
      for (std::size_t from = 1; from + length < size_; from += length / 4) {
        const std::size_t to = from + length;
        const V span = total[to] - total[from];
        const V ratios =
            (area[to - 1] - area[from] - inner * total[from]) / span;
        const V score = (ratios - inner / 2) * precision;
        visit.inside(from, to, span > 1e-13 * area[to] ? score : V{}, penalty);
      }
    }
  }

  std::size_t size_;
  std::vector<Constants> anchored_;
  Buffer totals_;
  Buffer areas_;
};

// The largest penalised score. Parameters: the longest anchored windows still
// to be tested for a rise from the start, a fall from the start, a rise to the
// end and a fall to the end.
template <class V>
class HazardScanKernel final : public Kernel<V> {
 public:
  HazardScanKernel(const Statistic& statistic, std::size_t size)
      : scan_(size), statistic_(statistic) {}

  V operator()(Sample<V>& sample) override {
    Maximum maximum{broadcast<V>(-kInfinity), statistic_.parameters.data()};
    scan_.run(sample, maximum);
    return maximum.value;
  }

 private:
  struct Maximum {
    V value;
    const double* longest;

    AGETEST_INLINE void from_start(std::size_t to, V score, double penalty) {
      take(static_cast<double>(to), longest, score, penalty);
    }
    AGETEST_INLINE void to_end(std::size_t from, std::size_t to, V score,
                               double penalty) {
      take(static_cast<double>(to - from), longest + 2, score, penalty);
    }
    AGETEST_INLINE void inside(std::size_t /*from*/, std::size_t /*to*/,
                               V score, double penalty) {
      value = larger(magnitude(score) - penalty, value);
    }
    AGETEST_INLINE void take(double length, const double* limits, V score,
                             double penalty) {
      if (length <= limits[0]) value = larger(score - penalty, value);
      if (length <= limits[1]) value = larger(-score - penalty, value);
    }
  };

  HazardScan<V> scan_;
  const Statistic& statistic_;
};

// Collects every window of one observed sample.
struct WindowScores {
  std::vector<double> from;
  std::vector<double> to;
  std::vector<double> score;
  std::vector<double> penalty;

  void from_start(std::size_t last, double value, double cost) {
    inside(0, last, value, cost);
  }
  void to_end(std::size_t first, std::size_t last, double value, double cost) {
    inside(first, last, value, cost);
  }
  void inside(std::size_t first, std::size_t last, double value, double cost) {
    from.push_back(static_cast<double>(first));
    to.push_back(static_cast<double>(last));
    score.push_back(value);
    penalty.push_back(cost);
  }
};

}  // namespace agetest::AGETEST_PATH

#endif
