#include "forecast/forecast.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "forecast/counts.h"
#include "life/layout.h"

namespace agetest {
namespace {

// The steps of the grid of renewals: so many to the spread of life, within
// these bounds. Steps that only resolve planned replacements have their own.
struct Grid {
  double per_spread;
  double least;
  double most;
  double most_for_planned;
};
constexpr Grid kFineGrid{200, 1000, 10000, 10000};
constexpr Grid kCoarseGrid{8, 24, 4000, 400};
constexpr double kMostSpreads = 1000;

// The variances up to which a count's chances are listed: for a draw, for a
// known law, and for a known law's cells to be convolved.
constexpr double kMostListed = 50;
constexpr double kMostListedAlone = 1e10;
constexpr double kMostConvolved = 1e4;

// The failures are shared out in pieces of about this share.
constexpr double kPiece = 1.0 / 32;

double reach_of(const Outlook& outlook) {
  return *std::max_element(outlook.horizons.begin(), outlook.horizons.end());
}

std::size_t steps_for(const LifeDraws& draws, const Outlook& outlook,
                      const Grid& grid) {
  if (!outlook.policy.renews) return 1;
  Life life;
  draws.fill(0, life);
  const auto age_at = [&](double survival) {
    return std::exp(
        life.log_age_at(-std::log(survival), draws.modes[0].knots()[0]));
  };
  const Policy& policy = outlook.policy;
  const double quartile = age_at(0.75);
  double spread = quartile < policy.end ? age_at(0.25) - quartile : kInfinity;
  if (policy.replaces && quartile >= policy.end) {
    // Failures then come at a nearly steady rate.
    spread = policy.end / life.cumulative(std::log(policy.end));
  }
  const double reach = reach_of(outlook);
  if (reach > kMostSpreads * spread) throw NoFit{"too_many_renewals"};
  const double steps =
      std::max(grid.per_spread * reach / spread,
               std::min(grid.per_spread * reach / policy.end,
                        policy.replaces ? grid.most_for_planned : grid.most));
  return static_cast<std::size_t>(std::clamp(steps, grid.least, grid.most));
}

// Calls `visit(slot, first, last)` for each kind and its cells, with
// `draws` set to that kind.
template <class Visit>
void for_each_kind(LifeDraws& draws, const Fleet& fleet, const Outlook& outlook,
                   const Grid& grid, Visit visit) {
  const std::size_t kinds = fleet.kind_ends.size();
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    for (std::size_t m = 0; m < draws.modes.size(); ++m) {
      const Numbers& own = fleet.covariates[m];
      draws.modes[m].set_unit(own.data() + kind * (own.size() / kinds));
    }
    Slot slot(outlook.policy, reach_of(outlook),
              steps_for(draws, outlook, grid));
    visit(slot, kind > 0 ? fleet.kind_ends[kind - 1] : 0,
          fleet.kind_ends[kind]);
  }
}

// Calls `visit(number, cell, slot)` for the first `lives` of the estimate
// and the draws.
template <class Visit>
void for_each_cell(LifeDraws& draws, std::size_t lives, const Fleet& fleet,
                   const Outlook& outlook, const Grid& grid,
                   const Cancellation& cancellation, Visit visit) {
  Life life;
  for_each_kind(draws, fleet, outlook, grid,
                [&](Slot& slot, std::size_t first, std::size_t last) {
                  for (std::size_t number = 0; number < lives; ++number) {
                    draws.fill(number, life);
                    slot.set_life(life, cancellation);
                    for (std::size_t cell = first; cell < last; ++cell) {
                      cancellation.check();
                      slot.set_age(fleet.ages[cell]);
                      visit(number, cell, slot);
                    }
                  }
                });
}

void add_units(const Moments& one, double count, Cumulants& sum) {
  const double variance = one.second - one.first * one.first;
  sum.mean += count * one.first;
  sum.variance += count * std::max(variance, 0.0);
  sum.third += count * (one.third - one.first * (one.second + 2 * variance));
}

// One count at one horizon.
struct Count {
  // The estimate, from the fine cells.
  Cumulants fine;
  // The estimate and the draws, from the coarse cells.
  std::vector<Cumulants> coarse;
  // A known law's fine cells, if each is binomial.
  std::vector<Cumulants> binomials;

  std::vector<CountLaw> laws() const {
    if (binomials.size() > 1 && fine.variance < kMostConvolved) {
      return {CountLaw(binomials)};
    }
    if (coarse.empty()) return {CountLaw(fine, kMostListedAlone)};
    // Coarse cells bias each draw as they do the estimate.
    const double factor = coarse[0].mean > 0 ? fine.mean / coarse[0].mean : 1;
    std::vector<CountLaw> all;
    for (auto own = coarse.begin() + 1; own != coarse.end(); ++own) {
      all.emplace_back(Cumulants{factor * own->mean, factor * own->variance,
                                 factor * own->third},
                       kMostListed);
    }
    return all;
  }

  Interval interval(double level) const {
    const std::vector<CountLaw> all = laws();
    return {fine.mean, mixture_quantile(all, (1 - level) / 2),
            mixture_quantile(all, (1 + level) / 2)};
  }
};

// Shares out a slot's first failure by the hazards that it meets.
class Parts {
 public:
  Parts(const Life& life, double youngest, double oldest)
      : life_(life), youngest_(youngest), oldest_(oldest) {}

  void add(const Slot& slot, double horizon, double weight,
           double* sums) const {
    const double chance = slot.chance(horizon);
    if (chance <= 0 || weight <= 0) return;
    double from = 0;
    double reached = 0;
    double step = horizon * kPiece;
    Numbers before = hazards(slot, 0);
    while (from < horizon) {
      const double to = std::min(from + step, horizon);
      const double piece = slot.chance(to) - reached;
      if (piece > 2 * kPiece * chance && step > 1e-9 * horizon) {
        step /= 2;
        continue;
      }
      const Numbers after = hazards(slot, to);
      const double total = after.back() - before.back();
      for (std::size_t i = 0; i + 1 < after.size() && total > 0; ++i) {
        sums[i] += weight * piece * ((after[i] - before[i]) / total);
      }
      before = after;
      from = to;
      reached += piece;
      if (piece < kPiece * chance) step *= 2;
    }
  }

 private:
  // Each mode's, that at unobserved ages, and the whole.
  Numbers hazards(const Slot& slot, double horizon) const {
    Numbers met;
    double whole = 0;
    for (const Baseline& mode : life_.modes) {
      met.push_back(slot.met(
          horizon, [&](double age) { return mode.cumulative(std::log(age)); }));
      whole += met.back();
    }
    met.push_back(whole - slot.met(horizon, [&](double age) {
      return life_.cumulative(std::log(std::clamp(age, youngest_, oldest_)));
    }));
    met.push_back(whole);
    return met;
  }

  const Life& life_;
  double youngest_;
  double oldest_;
};

}  // namespace

Forecast forecast(LifeDraws& draws, const Fleet& fine, const Fleet& coarse,
                  const Outlook& outlook, double level,
                  const Cancellation& cancellation) {
  const Numbers& horizons = outlook.horizons;
  const bool is_known = draws.size() == 1;
  const std::size_t lives = is_known ? 0 : draws.size() + 1;
  std::vector<Count> failures(horizons.size(),
                              {{}, std::vector<Cumulants>(lives), {}});
  std::vector<Count> planned = failures;
  for_each_cell(draws, 1, fine, outlook, kFineGrid, cancellation,
                [&](std::size_t, std::size_t cell, const Slot& slot) {
                  const double count = fine.counts[cell];
                  for (std::size_t h = 0; h < horizons.size(); ++h) {
                    const Events events = slot.within(horizons[h]);
                    add_units(events.failures, count, failures[h].fine);
                    add_units(events.planned, count, planned[h].fine);
                    if (!is_known || outlook.policy.renews) continue;
                    add_units(events.failures, count,
                              failures[h].binomials.emplace_back());
                  }
                });
  for_each_cell(draws, lives, coarse, outlook, kCoarseGrid, cancellation,
                [&](std::size_t number, std::size_t cell, const Slot& slot) {
                  const double count = coarse.counts[cell];
                  for (std::size_t h = 0; h < horizons.size(); ++h) {
                    const Events events = slot.within(horizons[h]);
                    add_units(events.failures, count,
                              failures[h].coarse[number]);
                    if (!outlook.policy.replaces) continue;
                    add_units(events.planned, count, planned[h].coarse[number]);
                  }
                });
  Forecast result;
  for (std::size_t h = 0; h < horizons.size(); ++h) {
    cancellation.check();
    result.failures.push_back(failures[h].interval(level));
    if (outlook.policy.replaces) {
      result.planned.push_back(planned[h].interval(level));
    }
  }
  return result;
}

Numbers failure_chances(LifeDraws& draws, const Fleet& fleet,
                        const Outlook& outlook,
                        const Cancellation& cancellation) {
  // A unit's own life ends where it fails or is replaced.
  const Outlook own{{reach_of(outlook)}, {false, outlook.policy.end, false}};
  Numbers chances(fleet.ages.size());
  for_each_cell(draws, 1, fleet, own, kCoarseGrid, cancellation,
                [&](std::size_t, std::size_t cell, const Slot& slot) {
                  chances[cell] = slot.chance(own.horizons[0]);
                });
  return chances;
}

// Each failure that is renewed starts a new unit, whose first failure is shared
// out in turn.
Numbers failure_parts(LifeDraws& draws, const Fleet& fleet,
                      const Outlook& outlook, double youngest, double oldest,
                      const Cancellation& cancellation) {
  const std::size_t size = draws.modes.size() + 1;
  const std::size_t stages =
      outlook.policy.renews ? static_cast<std::size_t>(1 / kPiece) : 0;
  Numbers sums(size * outlook.horizons.size());
  Life life;
  const Parts parts(life, youngest, oldest);
  const auto add_kind = [&](Slot& slot, std::size_t first, std::size_t last) {
    draws.fill(0, life);
    slot.set_life(life, cancellation);
    for (std::size_t h = 0; h < outlook.horizons.size(); ++h) {
      const double horizon = outlook.horizons[h];
      Numbers renewals(stages + 1);
      for (std::size_t cell = first; cell < last; ++cell) {
        cancellation.check();
        slot.set_age(fleet.ages[cell]);
        parts.add(slot, horizon, fleet.counts[cell], &sums[h * size]);
        for (std::size_t i = 1; i <= stages; ++i) {
          const double time = horizon * kPiece * static_cast<double>(i);
          renewals[i] += fleet.counts[cell] * slot.within(time).failures.first;
        }
      }
      slot.set_age(0);
      for (std::size_t i = 1; i <= stages; ++i) {
        parts.add(slot, horizon * (1 - kPiece * (static_cast<double>(i) - 0.5)),
                  renewals[i] - renewals[i - 1], &sums[h * size]);
      }
    }
  };
  for_each_kind(draws, fleet, outlook, kCoarseGrid, add_kind);
  return sums;
}

}  // namespace agetest
