#include "laws/tables.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/statistic.h"

namespace agetest {
namespace {

// The mean of exp(-x) while x grows evenly by `step`, from its two ends.
double mean_decay(double start, double end, double step) {
  return std::abs(step) < 1e-3 ? (start + end) / 2 * (1 - step * step / 12)
                               : (start - end) / step;
}

// The cumulative hazard at `age`, which lies in the piece that starts at
// `from`, or past the last piece.
double hazard_in(const HazardTable& table, std::size_t from, double age) {
  const std::size_t i = std::min(from, table.ages.size() - 2);
  const double share =
      (age - table.ages[i]) / (table.ages[i + 1] - table.ages[i]);
  return std::min(
      table.hazards[i] +
          std::max(share, 0.0) * (table.hazards[i + 1] - table.hazards[i]),
      1e250);
}

// The second life lasts u, and the first the rest of the `age`. Between any two
// ages of the tables both hazards are constant, so the integral over u is
// exact.
double survival_of_sum(const HazardTable& first, const HazardTable& second,
                       double age) {
  auto i = static_cast<std::size_t>(
      std::upper_bound(first.ages.begin(), first.ages.end(), age) -
      first.ages.begin() - 1);
  std::size_t j = 0;
  double own = 0;
  double both = hazard_in(first, i, age);
  double alive = std::exp(-both);
  double survival = 0;
  for (bool is_done = false; !is_done;) {
    const double u = age - first.ages[i];
    double next_own = 0;
    double next_both = 0;
    if (j + 1 < second.ages.size() && second.ages[j + 1] < u) {
      next_own = second.hazards[++j];
      next_both = next_own + hazard_in(first, i, age - second.ages[j]);
    } else {
      next_own = hazard_in(second, j, u);
      next_both = next_own + first.hazards[i];
      is_done = i-- == 0;
    }
    const double next_alive = next_both < 700 ? std::exp(-next_both) : 0;
    survival +=
        (next_own - own) * mean_decay(alive, next_alive, next_both - both);
    own = next_own;
    both = next_both;
    alive = next_alive;
  }
  return survival + alive;
}

}  // namespace

SurvivalIntegrals integrate_survival(const HazardTable& table) {
  const std::vector<double>& ages = table.ages;
  const std::size_t size = table.hazards.size();
  const std::size_t laws = size / ages.size();
  SurvivalIntegrals found{std::vector<double>(size), std::vector<double>(size)};
  std::vector<double> lasts(size);
  std::vector<double> alive(laws, 1);
  for (std::size_t k = 0, at = 0; k + 1 < ages.size(); ++k) {
    for (std::size_t law = 0; law < laws; ++law, ++at) {
      const double step = table.hazards[at + laws] - table.hazards[at];
      lasts[at] = step < 700 ? std::exp(-step) : 0;
      found.residual[at] =
          (ages[k + 1] - ages[k]) * mean_decay(1, lasts[at], step);
      found.served[at + laws] =
          found.served[at] + alive[law] * found.residual[at];
      alive[law] *= lasts[at];
    }
  }
  // The very last step may be a sliver beside a jump.
  std::size_t earlier = ages.size() - 2;
  while (earlier > 1 && ages[earlier] > ages.back() / 1.001) --earlier;
  const double width = std::log(ages.back() / ages[earlier]);
  for (std::size_t at = size; at-- > 0;) {
    if (at + laws < size) {
      if (lasts[at] > 0)
        found.residual[at] += lasts[at] * found.residual[at + laws];
      continue;
    }
    const double last = table.hazards[at];
    const double power =
        (last - table.hazards[earlier * laws + at % laws]) / width;
    // A table is cut off at a huge hazard, which no unit outlives.
    found.residual[at] = last >= 1e250      ? 0
                         : power > 1 + 1e-4 ? ages.back() / (power - 1)
                                            : kInfinity;
  }
  return found;
}

std::vector<double> add_lifetimes(const HazardTable& first,
                                  const HazardTable& second,
                                  const std::vector<double>& ages) {
  std::vector<double> hazards;
  hazards.reserve(ages.size());
  for (const double age : ages) {
    hazards.push_back(
        std::max(-std::log(survival_of_sum(first, second, age)), 0.0));
  }
  return hazards;
}

// The mean chance that the next shock is fatal, among the units still working.
std::vector<double> shock_hazard(const std::vector<double>& survives,
                                 const std::vector<double>& ages) {
  const std::size_t size = survives.size();
  std::vector<double> log_terms(size);
  long double log_factorial = 0;
  for (std::size_t k = 0; k < size; ++k) {
    if (k > 0) log_factorial += std::log(static_cast<long double>(k));
    log_terms[k] = std::log(survives[k]) - static_cast<double>(log_factorial);
  }
  std::vector<double> hazards;
  std::vector<double> logs;
  for (const double age : ages) {
    // More shocks than this have no chance to speak of.
    logs.resize(static_cast<std::size_t>(
        std::min(age + 10 * std::sqrt(age) + 40, static_cast<double>(size))));
    const double log_age = std::log(age);
    for (std::size_t k = 0; k < logs.size(); ++k) {
      logs[k] = log_terms[k] + static_cast<double>(k) * log_age;
    }
    const double top = *std::max_element(logs.begin(), logs.end());
    double working = 0;
    double failing = 0;
    for (std::size_t k = 0; k < logs.size(); ++k) {
      if (logs[k] < top - 60) continue;
      const double weight = std::exp(logs[k] - top);
      const double next = k + 1 < size ? survives[k + 1] : 0;
      working += weight;
      failing += weight * (survives[k] - next) / survives[k];
    }
    hazards.push_back(failing / working);
  }
  return hazards;
}

}  // namespace agetest
