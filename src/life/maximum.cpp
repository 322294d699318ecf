#include "life/maximum.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "life/merged_rows.h"

namespace agetest {
namespace {

// The likelihood can have a peak at no cure and another elsewhere. So it is
// first followed in at least so many steps, none longer than this.
constexpr double kLeastCureSteps = 4;
constexpr double kLongestCureStep = 0.4;
// A fall in log likelihood after which no second peak is sought.
constexpr double kHopeless = 30;

Maximum fit_index_law(const Model& model, Family family, const MergedRows& data,
                      const Cancellation& cancellation) {
  NamedFitter fitter(data.covariates, cancellation);
  fitter.prepare(data.rows, family);
  Fit fit;
  fitter.fit(model.holds_shape ? model.shape : 1, model.holds_shape, fit);
  return {fit.point, fitter.derivatives(), fit.converged};
}

class Maximiser {
 public:
  Maximiser(const Model& model, const MergedRows& data,
            const Cancellation& cancellation)
      : model_(model),
        data_(data),
        cancellation_(cancellation),
        density_(model, data) {}

  Maximum maximise(Numbers point, bool holds_cure) {
    Newton newton(cancellation_);
    const bool converged = newton.maximise(
        [&](const Numbers& at, Derivatives& derivatives) {
          density_.likelihood(at, {}, &derivatives);
          if (model_.holds_shape) derivatives.hold(1);
          if (model_.has_cure && holds_cure) derivatives.hold(kCure);
        },
        point);
    return {point, newton.derivatives(), converged};
  }

  // A Weibull fit is usually the better start, but a Gompertz with its slope
  // can overflow at the oldest ages.
  Maximum without_cure() {
    const Numbers fitted = from_weibull(
        fit_index_law(model_, Family::weibull, data_, cancellation_).point);
    NamedHazard weibull(data_.covariates);
    weibull.prepare(data_.rows, Family::weibull, model_.layout.knots[0]);
    const Numbers plain = from_weibull(
        weibull.starting_point(model_.holds_shape ? model_.shape : 1));
    const bool is_better =
        density_.likelihood(fitted, {}) > density_.likelihood(plain, {});
    return maximise(is_better ? fitted : plain, true);
  }

  // Hardly fewer units can fail than have failed.
  Maximum with_cure(const Maximum& uncured) {
    const double least =
        std::log(model_.support.failures / model_.support.units);
    const int steps = static_cast<int>(
        std::max(kLeastCureSteps, std::ceil(-least / kLongestCureStep)));
    Maximum best = uncured;
    Numbers point = uncured.point;
    for (int step = 1; step <= steps && least < 0; ++step) {
      point[kCure] = least * step / steps;
      const Maximum next = maximise(point, true);
      if (!(next.derivatives.value > best.derivatives.value - kHopeless)) break;
      if (next.derivatives.value > best.derivatives.value) best = next;
      point = next.point;
    }
    return freed(best);
  }

  // The cured share stays at 0 unless the likelihood rises from there.
  Maximum freed(const Maximum& start) {
    Derivatives derivatives;
    density_.likelihood(start.point, {}, &derivatives);
    const bool stays =
        start.point[kCure] == 0 && derivatives.gradient[kCure] >= 0;
    Maximum found = maximise(start.point, stays);
    found.point[kCure] = std::min(found.point[kCure], 0.0);
    return found;
  }

  // The same point, as these data judge it.
  Maximum judge(Maximum found) {
    found.derivatives.value = density_.likelihood(found.point, {});
    return found;
  }

 private:
  Numbers from_weibull(Numbers point) const {
    const NamedLaw& law = law_of(model_.family);
    if (law.index_at != nullptr) point[0] = law.index_at(std::exp(point[0]));
    for (std::size_t k = 2; k < point.size(); ++k) {
      if (model_.action == Action::time) point[k] /= point[1];
    }
    if (model_.has_cure) point.insert(point.begin() + kCure, 0);
    return point;
  }

  const Model& model_;
  const MergedRows& data_;
  const Cancellation& cancellation_;
  Density density_;
};

}  // namespace

Maximum maximise_likelihood(const Model& model, const MergedRows& data,
                            bool is_rough, const Cancellation& cancellation) {
  if (model.action == Action::level) {
    Maximum alike = fit_index_law(model, model.family, data, cancellation);
    if (model.variance == 0) return alike;
    return Maximiser(model, data, cancellation).maximise(alike.point, true);
  }
  // With many rows, the search is made on a few, and only ends on them all.
  const bool is_large = data.rows.size() > kManyRows;
  const bool merges = data.rows.size() > 4 * data.covariates.patterns;
  MergedRows few;
  if (is_large) {
    few = merges ? merged_finely(data, model, cancellation) : thinned(data);
  }
  Maximiser maximiser(model, is_large ? few : data, cancellation);
  Maximum uncured = maximiser.without_cure();
  Maximum best = model.has_cure ? maximiser.with_cure(uncured) : uncured;
  if (is_large) {
    Maximiser whole(model, data, cancellation);
    const bool is_close = is_rough && merges;
    uncured =
        is_close ? whole.judge(uncured) : whole.maximise(uncured.point, true);
    if (model.has_cure) best = is_close ? whole.judge(best) : whole.freed(best);
    if (!model.has_cure || best.derivatives.value < uncured.derivatives.value) {
      best = uncured;
    }
  }
  best.gain_from_cure =
      std::max(best.derivatives.value - uncured.derivatives.value, 0.0);
  return best;
}

}  // namespace agetest
