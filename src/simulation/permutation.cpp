#include "simulation/permutation.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>

#include "simulation/binomial.h"

namespace agetest {
namespace {

std::size_t block_size(const PermutationPlan& plan) {
  return std::clamp<std::size_t>(65536 / plan.gaps.size(), 1, 1024);
}

class PermutationSampler final : public Sampler {
 public:
  explicit PermutationSampler(const PermutationPlan& plan)
      : plan_(plan), systems_(1) {
    for (const double gap : plan.gaps) {
      if (std::isnan(gap)) {
        systems_.emplace_back();
      } else {
        systems_.back().push_back(gap);
      }
    }
  }

  void run(std::size_t block, std::size_t count, double* values) override {
    Generator generator(plan_.seed, block);
    for (std::size_t row = 0; row < count; ++row) {
      std::size_t order = block * block_size(plan_) + row;
      double sum = 0;
      for (const std::vector<double>& gaps : systems_) {
        left_ = gaps;
        for (std::size_t size = left_.size(); size > 0; --size) {
          const auto weight = static_cast<double>(size);
          const std::size_t pick =
              plan_.enumerates
                  ? order % size
                  : static_cast<std::size_t>(generator.uniform() * weight);
          if (plan_.enumerates) order /= size;
          sum += weight * left_[pick];
          left_[pick] = left_[size - 1];
        }
      }
      values[row] = sum;
    }
  }

 private:
  const PermutationPlan& plan_;
  std::vector<std::vector<double>> systems_;
  std::vector<double> left_;
};

}  // namespace

Simulation permutation_simulation(const PermutationPlan& plan) {
  return {1, block_size(plan), [&plan](const Cancellation& /*cancellation*/) {
            return std::make_unique<PermutationSampler>(plan);
          }};
}

}  // namespace agetest
