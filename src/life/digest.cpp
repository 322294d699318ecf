#include "life/digest.h"

#include <algorithm>

#include "life/laplace.h"
#include "observations/merge.h"

namespace agetest {
namespace {

// Up to this many rows are kept as they are.
constexpr std::size_t kFewRows = 400;
// Past this many, patterns of covariates are merged too, into at most so many
// bins, which need be no narrower than this in log hazard.
constexpr std::size_t kTooManyRows = 2000;
constexpr std::size_t kBins = 24;
constexpr double kNarrowestBin = 0.2;
// With more terms, too few proposals would get any weight.
constexpr std::size_t kMostExactTerms = 4;

// Pools the patterns that have about the same effect at `point`.
void bin_patterns(const Numbers& point, Digest& digest) {
  const Covariates& own = digest.covariates;
  Numbers effects;
  Effects(own).predictors(point, effects);
  const auto [least, most] =
      std::minmax_element(effects.begin(), effects.end());
  const double width = std::max((*most - *least) / (kBins - 1), kNarrowestBin);
  Covariates bins{kBins, own.terms, Numbers(kBins * own.terms)};
  Numbers counts(kBins);
  for (Row& row : digest.rows) {
    const double* z = own.of(row.pattern);
    row.pattern = static_cast<std::size_t>(
        std::lround((effects[row.pattern] - *least) / width));
    const double share = row.count / (counts[row.pattern] += row.count);
    double* mean = &bins.values[row.pattern * own.terms];
    for (std::size_t j = 0; j < own.terms; ++j) {
      mean[j] += share * (z[j] - mean[j]);
    }
  }
  digest.covariates = bins;
}

// A named law has no knots of its own, and borrows a spline's.
Layout layout_for(const Model& model, const Rows& rows) {
  if (model.family == Family::spline) return model.layout;
  try {
    return lay_out(rows, model.support);
  } catch (const NoFit&) {
    const double centre = model.layout.knots[0];
    return {{centre, centre + 1 / model.shape}, 1 / model.shape};
  }
}

}  // namespace

Digest digest(const Model& model, Density& whole, const Rows& rows,
              const Covariates& covariates, const Cancellation& cancellation) {
  const Numbers& point = heaviest(model.components).mode;
  const std::size_t baseline = model.baseline_size();
  Digest result{rows, covariates, Numbers(point.size()),
                covariates.terms > kMostExactTerms ? baseline : point.size()};
  if (rows.size() <= kFewRows) return result;

  const Layout layout = layout_for(model, rows);
  if (rows.size() > kTooManyRows && covariates.patterns > kBins) {
    bin_patterns(point, result);
    result.exact_size = baseline;
  }
  for (int cells = 8; cells > 1 && result.rows.size() > kFewRows; cells /= 2) {
    result.rows = merge_rows(
        result.rows, cell_edges(result.rows, layout, cells), cancellation);
  }
  Surface exact;
  Surface merged;
  whole.likelihood(point, &exact);
  Density(model, result.rows, result.covariates).likelihood(point, &merged);
  for (std::size_t k = 0; k < point.size(); ++k) {
    result.correction[k] = exact.gradient[k] - merged.gradient[k];
  }
  return result;
}

Digest sketch(const Layout& layout, const Numbers& point, const Rows& rows,
              const Covariates& covariates, const Cancellation& cancellation) {
  Digest result{rows, covariates, {}};
  if (covariates.patterns > kBins) {
    bin_patterns(point, result);
    Numbers effects;
    Effects(result.covariates).predictors(point, effects);
    // All may have come to share one bin, where the effect is then taken as 0.
    const bool differ =
        std::any_of(result.rows.begin(), result.rows.end(),
                    [](const Row& row) { return row.pattern > 0; });
    result.covariates = differ ? Covariates{kBins, 1, effects} : Covariates{};
  }
  // Intervals cost far more than exact ages, and say less about a jump's place.
  for (int cells = kCellsPerSegment; cells > 1; cells /= 2) {
    result.rows = merge_rows(
        result.rows, cell_edges(result.rows, layout, cells), cancellation);
    const auto intervals =
        std::count_if(result.rows.begin(), result.rows.end(),
                      [](const Row& row) { return row.is_interval(); });
    if (static_cast<std::size_t>(intervals) <= kTooManyRows) break;
  }
  return result;
}

}  // namespace agetest
