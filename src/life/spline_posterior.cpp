#include "life/spline_posterior.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <memory>
#include <utility>

#include "life/digest.h"
#include "life/jump_sites.h"
#include "life/laplace.h"
#include "observations/merge.h"

namespace agetest {
namespace {

// The *roughness* is the standard deviation of the slope's whole change, over
// the typical slope. validation/decisions.R and stress.R measure these choices.
constexpr int kRoughnesses = 20;
constexpr double kLeastRoughness = 0.02;
constexpr double kRoughening = 1.7;
constexpr double kMedianRoughness = 2;
constexpr double kWildRoughness = 10;
// More rows than this are merged before a spline is fitted.
constexpr std::size_t kManyRows = 2000;
// A jump that is less likely than this, given the data, is left out.
constexpr double kLeastJumpChance = 0.3;
// A difference in log weight that rules out one jump beside another.
constexpr double kUnlikely = 4.5;
// A segment that holds more of the jump's chance than this is too wide.
constexpr double kMostInOneSite = 0.4;

// As a density of the logarithm: half-Cauchy, with a lighter tail. A rough
// curve could dodge the tilt for crowding by bending where the tilt does not
// look, so it is charged what it would gain. A jump is charged in full.
double log_prior_of(double roughness, bool jumps, double crowding,
                    double failures) {
  const double ratio = roughness / kMedianRoughness;
  const double freedom = 0.1 * roughness * roughness;
  return std::log(ratio / (1 + ratio * ratio)) - roughness / kWildRoughness -
         crowding * crowding / (failures + (jumps ? 0 : 2 / freedom));
}

// For each segment that may hold the jump, the fits with a jump there.
using JumpFits = std::map<std::size_t, Components>;

Components joined(const JumpFits& fits) {
  Components all;
  for (const auto& [site, own] : fits) {
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

std::size_t likeliest_site(const JumpFits& fits) {
  return std::max_element(fits.begin(), fits.end(),
                          [](const auto& a, const auto& b) {
                            return log_total(a.second) < log_total(b.second);
                          })
      ->first;
}

double least_jump_weight(const Components& smooth) {
  return log_total(smooth) +
         std::log(kLeastJumpChance / (1 - kLeastJumpChance));
}

// Refers to `model`, and may add to its knots.
class SplineFitter {
 public:
  SplineFitter(Model& model, JumpSites sites, const Rows& rows,
               const Covariates& covariates, const ModelRequest& request,
               const Cancellation& cancellation)
      : model_(model),
        rows_(rows),
        covariates_(covariates),
        request_(request),
        cancellation_(cancellation),
        density_(std::make_unique<Density>(model, rows, covariates)),
        sites_(std::move(sites)),
        straight_(fit_straight()) {}

  void fit() {
    model_.shape = std::max(straight_[1], 0.5 / model_.layout.spread);
    model_.tilt = request_.crowding;
    Components components = roughen(0);
    if (request_.most_roughness > 0) allow_jump(components);
    model_.components = as_mixture(std::move(components));
    model_.digest =
        digest(model_, *density_, rows_, covariates_, cancellation_);
  }

 private:
  // The spline without bends. The prior bounds only those, so if this has no
  // finite estimate then no spline has.
  Numbers fit_straight() {
    const Numbers& knots = model_.layout.knots;
    const double spread = model_.layout.spread;
    const double range = knots.back() - knots.front();
    NamedHazard weibull(covariates_);
    weibull.prepare(rows_, Family::weibull, knots[knots.size() / 2]);
    Numbers point = weibull.starting_point(std::min(1 / spread, 10 / range));
    point[0] += std::log(point[1]);
    point.insert(point.begin() + 2, knots.size() - 2, 0.0);
    Newton newton(cancellation_);
    const bool has_converged = newton.maximise(
        [&](const Numbers& at, Surface& surface) {
          density_->likelihood(at, &surface);
          for (std::size_t k = 2; k < knots.size(); ++k) surface.hold(k);
        },
        point);
    if (model_.support.start == 0 && point[1] * range < 1e-2) {
      throw NoFit{"zero_shape"};
    }
    check_finite(model_, laplace(point, newton.surface()), spread);
    if (!has_converged) throw NoFit{"no_convergence"};
    return point;
  }

  // Goes from stiff to rough, each fit starting from the one before. A jump has
  // many places, so its fits take every second roughness.
  Components roughen(std::size_t jump) {
    const auto bends =
        std::max(static_cast<double>(model_.baseline_size()) - 2, 1.0);
    const int stride = jump == 0 ? 1 : 2;
    Components components;
    double best = -kInfinity;
    for (int step = 0; step < kRoughnesses; step += stride) {
      const double roughness = kLeastRoughness * std::pow(kRoughening, step);
      if (step > 0 && roughness > request_.most_roughness) break;
      Component own =
          climb(*density_, {roughness * model_.shape / std::sqrt(bends), jump},
                step == 0 ? straight_ : components.back().mode, cancellation_);
      own.log_prior =
          log_prior_of(roughness, jump > 0, request_.crowding,
                       model_.support.failures) +
          (jump == 0 ? 0 : std::log(stride) + sites_.log_odds(jump));
      own.weight += own.log_prior;
      best = std::max(best, own.weight);
      if (own.weight < best - kNegligible) break;
      components.push_back(std::move(own));
    }
    return components;
  }

  // Fits a jump at these sites, and then on both sides of the best of them, for
  // as long as it stays likely.
  JumpFits fit_jumps(const std::vector<std::size_t>& starts) {
    JumpFits fits;
    const auto weight_at = [&](std::size_t site) {
      if (fits.count(site) == 0) fits[site] = roughen(site);
      return log_total(fits[site]);
    };
    for (const std::size_t site : starts) weight_at(site);
    const std::size_t start = likeliest_site(fits);
    for (const bool goes_up : {false, true}) {
      for (std::size_t site = start; sites_.has(site);
           site = goes_up ? site + 1 : site - 1) {
        const double weight = weight_at(site);
        if (weight < weight_at(likeliest_site(fits)) - kUnlikely) break;
      }
    }
    return fits;
  }

  // Halves the likeliest site until the data cannot tell it from its
  // neighbours. Returns nothing if a jump is unlikely.
  JumpFits search(const Components& smooth) {
    const double least = least_jump_weight(smooth);
    const std::vector<std::size_t> starts = sites_.promising(smooth, least);
    if (starts.empty()) return {};
    JumpFits fits = fit_jumps(starts);
    if (log_total(joined(fits)) < least) return {};
    for (;;) {
      const std::size_t site = likeliest_site(fits);
      const double share =
          std::exp(log_total(fits[site]) - log_total(joined(fits)));
      if (share < kMostInOneSite || !sites_.can_split(site)) return fits;
      const std::size_t first_half = sites_.split(site);
      take_knots(sites_.knots());
      fits = fit_jumps({first_half, first_half + 1});
    }
  }

  // The same for many rows. Only the last round of fits sees them all.
  JumpFits search_in_sketch(const Components& smooth) {
    if (sites_.promising(smooth, least_jump_weight(smooth)).empty()) return {};
    const Digest few = sketch(model_.layout, heaviest(smooth).mode, rows_,
                              covariates_, cancellation_);
    Model model = model_;
    SplineFitter scout(model, sites_, few.rows, few.covariates, request_,
                       cancellation_);
    const JumpFits fits = scout.search(scout.roughen(0));
    if (fits.empty()) return {};
    sites_ = scout.sites_;
    take_knots(sites_.knots());
    return fit_jumps({likeliest_site(fits)});
  }

  // A smooth curve would blur a jump, and be too sure of the ages around it.
  void allow_jump(Components& components) {
    const std::size_t knots = model_.baseline_size();
    const JumpFits fits = rows_.size() > kManyRows
                              ? search_in_sketch(components)
                              : search(components);
    if (fits.empty()) return;
    if (model_.baseline_size() > knots) components = roughen(0);
    const Components jumping = joined(fits);
    const double least = heaviest(jumping).weight - kUnlikely;
    std::copy_if(jumping.begin(), jumping.end(), std::back_inserter(components),
                 [least](const Component& own) { return own.weight > least; });
  }

  void take_knots(const Numbers& knots) {
    Numbers& old = model_.layout.knots;
    straight_[0] +=
        straight_[1] * (knots[knots.size() / 2] - old[old.size() / 2]);
    straight_.insert(straight_.begin() + 2, knots.size() - old.size(), 0.0);
    old = knots;
    density_ = std::make_unique<Density>(model_, rows_, covariates_);
  }

  Model& model_;
  const Rows& rows_;
  const Covariates& covariates_;
  const ModelRequest& request_;
  const Cancellation& cancellation_;
  std::unique_ptr<Density> density_;
  JumpSites sites_;
  Numbers straight_;
};

}  // namespace

void fit_spline(const Rows& rows, const Covariates& covariates,
                const ModelRequest& request, const Cancellation& cancellation,
                Model& model) {
  model.layout = lay_out(rows, model.support);
  const bool merges =
      rows.size() > kManyRows && 4 * covariates.patterns < rows.size();
  const Rows merged =
      merges
          ? merge_rows(rows, cell_edges(rows, model.layout, kCellsPerSegment),
                       cancellation)
          : Rows{};
  SplineFitter(model, JumpSites(model.layout.knots, rows),
               merges ? merged : rows, covariates, request, cancellation)
      .fit();
}

}  // namespace agetest
