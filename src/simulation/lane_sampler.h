// The inner loop of the engine, and the entry points of one path.
#ifndef AGETEST_SIMULATION_LANE_SAMPLER_H
#define AGETEST_SIMULATION_LANE_SAMPLER_H

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "lanes/generator.h"
#include "lanes/pipeline.h"
#include "simulation/paths.h"
#include "statistics/registry.h"

namespace agetest::AGETEST_PATH {

class LaneSampler final : public Sampler {
 public:
  LaneSampler(const SpacingsPlan& plan, const Cancellation& cancellation)
      : plan_(plan), cancellation_(cancellation), refit_(plan.units) {
    for (const Statistic& statistic : plan.statistics) {
      kernels_.push_back(make_kernel<Lanes>(statistic, plan.failures));
    }
  }

  void run(std::size_t block, std::size_t count, double* values) override {
    const std::size_t columns = kernels_.size();
    Sample<Lanes> sample(plan_.failures, workspace_, cancellation_);
    for (std::size_t stream = 0; stream < kStreamsPerBlock; stream += kLanes) {
      Generator<Lanes> generator(plan_.seed, block * kStreamsPerBlock + stream);
      for (std::size_t row = stream; row < count; row += kStreamsPerBlock) {
        draw_exponential(generator, sample);
        if (!plan_.law.is_standard()) impose_law(sample);
        if (plan_.refits_weibull) refit_(sample);
        for (std::size_t column = 0; column < columns; ++column) {
          cancellation_.check();
          const Lanes value = (*kernels_[column])(sample);
          for (std::size_t lane = 0; lane < kLanes; ++lane) {
            values[(row + lane) * columns + column] = value[lane];
          }
        }
      }
    }
  }

 private:
  static constexpr std::size_t kLanes = kWidth<Lanes>;

  // Under the null hypothesis the spacings are independent exponentials.
  static void draw_exponential(Generator<Lanes>& shared,
                               Sample<Lanes>& sample) {
    Generator<Lanes> generator = shared;  // A local copy stays in registers.
    const Column<Lanes> spacings = sample.spacings();
    Lanes total{};
    pipeline<Lanes>(
        sample.size(),
        [&](std::size_t) AGETEST_LAMBDA { return generator.uniform(); },
        [&](Lanes u) AGETEST_LAMBDA { return log_parts<true>(u); },
        [&](std::size_t i, LogParts parts) AGETEST_LAMBDA {
          const Lanes spacing = log(parts);
          spacings.set(i, spacing);
          total += spacing;
        });
    sample.renew(total);
    shared = generator;
  }

  // Three short loops, since one long one would stall on its own latency.
  void impose_law(Sample<Lanes>& sample) {
    const Column<Lanes> spacings = sample.spacings();
    const std::size_t size = sample.size();
    Lanes hazard{};
    auto alive = static_cast<double>(plan_.units);
    for (std::size_t i = 0; i < size; ++i, alive -= 1) {
      hazard += spacings[i] * (1 / alive);
      spacings.set(i, log(hazard));
    }
    double* flat = workspace_.spacings.get(size * kLanes);
    for (std::size_t i = 0; i < size * kLanes; ++i) {
      flat[i] = plan_.law.log_age(flat[i]);
    }
    Lanes previous{};
    Lanes total{};
    alive = static_cast<double>(plan_.units);
    for (std::size_t i = 0; i < size; ++i, alive -= 1) {
      const Lanes age = larger(exp(spacings[i]), previous);
      const Lanes spacing = (age - previous) * alive;
      spacings.set(i, spacing);
      total += spacing;
      previous = age;
    }
    sample.renew(total);
  }

  const SpacingsPlan& plan_;
  const Cancellation& cancellation_;
  std::vector<std::unique_ptr<Kernel<Lanes>>> kernels_;
  WeibullRefit<Lanes> refit_;
  Workspace workspace_;
};

inline std::unique_ptr<Sampler> make_sampler(const SpacingsPlan& plan,
                                             const Cancellation& cancellation) {
  return std::make_unique<LaneSampler>(plan, cancellation);
}

inline double apply(const std::string& function, double x) {
  const auto lanes = broadcast<Lanes>(x);
  if (function == "log") return log(lanes)[kWidth<Lanes> - 1];
  if (function == "sqrt") return sqrt(lanes)[kWidth<Lanes> - 1];
  if (function == "exp") return exp(lanes)[kWidth<Lanes> - 1];
  return expm1(lanes)[kWidth<Lanes> - 1];
}

inline std::vector<std::uint64_t> bits(const StreamState& state,
                                       std::size_t count) {
  Generator<Lanes> generator(0, 0);
  generator.start(kWidth<Lanes> - 1, state);
  std::vector<std::uint64_t> outputs(count);
  for (std::uint64_t& output : outputs) {
    output = generator.bits()[kWidth<Lanes> - 1];
  }
  return outputs;
}

}  // namespace agetest::AGETEST_PATH

#endif
