#include "life/quantities.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include "life/service.h"

namespace agetest {
namespace {

// Before this much hazard, long steps lose no accuracy.
constexpr double kLeastHazard = 1e-3;

// Turns the steps into the mean life left at each end, up to the end `last`.
void look_back(std::vector<Service>& steps, std::size_t last) {
  steps.resize(last);
  steps.emplace_back();
  for (std::size_t i = last; i-- > 0;) steps[i] = steps[i].then(steps[i + 1]);
}

}  // namespace

void evaluate_draws(const LifeDraws& draws, Quantity quantity,
                    const Numbers& points, const Numbers& given, double* values,
                    const Cancellation& cancellation) {
  std::optional<Steps> steps;
  if (quantity >= Quantity::mean_residual_life) {
    const Numbers marks(quantity == Quantity::life_until_last ? 1 : 0,
                        points.back());
    steps.emplace(draws, given[0], marks,
                  *std::max_element(points.begin(), points.end()), kLeastHazard,
                  0);
  }
  std::vector<Service> service;
  Life life;
  const std::size_t rows = draws.size() + 1;
  for (std::size_t number = 0; number < rows; ++number) {
    cancellation.check();
    draws.fill(number, life);
    if (quantity >= Quantity::mttf) {
      steps->accumulate(life, service);
    } else if (steps) {
      steps->pass(life, service);
      look_back(service, quantity == Quantity::life_until_last
                             ? steps->end_at(points.back())
                             : service.size());
    }
    double before = 0;
    const auto value_at = [&](double point, double start) {
      if (steps) {
        const std::size_t next =
            std::min(steps->end_at(point), service.size() - 1);
        const Numbers& ends = steps->ends();
        if (quantity < Quantity::mttf) {
          return steps->between(life, point, ends[next])
              .then(service[next])
              .served;
        }
        const std::size_t last = next > 0 ? next - 1 : 0;
        const Service cycle =
            service[last].then(steps->between(life, ends[last], point));
        return cycle.served / (quantity == Quantity::mttf ? cycle.failed : 1);
      }
      if (quantity == Quantity::log_hazard) return life.log_rate(point) - point;
      if (quantity == Quantity::log_age) {
        return std::max(
            start, life.log_age_at(before + point, draws.modes[0].knots()[0]));
      }
      const double reached = life.cumulative(point);
      return reached >= kMostHazard && point > start
                 ? reached
                 : std::max(reached - before, 0.0);
    };
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (i == 0 || given[i] != given[i - 1])
        before = life.cumulative(given[i]);
      values[i * rows + number] = value_at(points[i], given[i]);
    }
  }
}

void evaluate_incidence(const LifeDraws& draws, std::size_t mode,
                        const Numbers& points, double given, double* values,
                        const Cancellation& cancellation) {
  // A mode's share of even the earliest failures must be right.
  Steps steps(draws, given, points,
              *std::max_element(points.begin(), points.end()), 1e-6, 0);
  Life life;
  Numbers totals;
  const std::size_t rows = draws.size() + 1;
  for (std::size_t number = 0; number < rows; ++number) {
    cancellation.check();
    draws.fill(number, life);
    steps.incidence(life, mode, totals);
    for (std::size_t i = 0; i < points.size(); ++i) {
      values[i * rows + number] =
          std::max(totals[steps.end_at(points[i])], 0.0);
    }
  }
}

double quantile_of(Numbers& values, double share) {
  const double tail =
      std::min(share, 1 - share) * static_cast<double>(values.size());
  // Rounded outwards, so that an interval is never too short.
  const auto last =
      values.begin() + static_cast<std::ptrdiff_t>(std::max(tail - 0.25, 0.0));
  // In a short tail, a heap is faster than std::nth_element.
  if (share < 0.5) {
    std::partial_sort(values.begin(), last + 1, values.end());
  } else {
    std::partial_sort(values.begin(), last + 1, values.end(), std::greater<>());
  }
  return *last;
}

Interval interval_of(double estimate, Numbers& draws, double level) {
  const double lower = quantile_of(draws, (1 - level) / 2);
  const double upper = quantile_of(draws, (1 + level) / 2);
  return {std::min(std::max(estimate, lower), upper), lower, upper};
}

Interval summary_of(double estimate, Numbers& draws, double level) {
  Interval interval = interval_of(estimate, draws, level);
  if (interval.upper == kInfinity && quantile_of(draws, 0.75) == kInfinity) {
    interval.estimate = kInfinity;
  }
  return interval;
}

}  // namespace agetest
