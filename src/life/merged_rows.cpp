#include "life/merged_rows.h"

#include <algorithm>

#include "observations/merge.h"

namespace agetest {
namespace {

// Up to this many rows are kept as they are. Cells are widened until no more
// than this many are intervals, which cost the most.
constexpr std::size_t kFewRows = 400;
// Past this many, patterns of covariates are merged too, into at most so many
// bins, which need be no narrower than this in log hazard.
constexpr std::size_t kTooManyRows = 800;
constexpr std::size_t kBins = 12;
constexpr double kNarrowestBin = 0.3;

// Pools the patterns that have about the same effect at `point`.
void bin_patterns(const Numbers& point, MergedRows& data) {
  const Covariates& own = data.covariates;
  Numbers effects;
  Effects(own).predictors(point, effects);
  const auto [least, most] =
      std::minmax_element(effects.begin(), effects.end());
  const double width = std::max((*most - *least) / (kBins - 1), kNarrowestBin);
  Covariates bins{kBins, own.terms, Numbers(kBins * own.terms)};
  Numbers counts(kBins);
  for (Row& row : data.rows) {
    const double* z = own.of(row.pattern);
    row.pattern = static_cast<std::size_t>(
        std::lround((effects[row.pattern] - *least) / width));
    const double share = row.count / (counts[row.pattern] += row.count);
    double* mean = &bins.values[row.pattern * own.terms];
    for (std::size_t j = 0; j < own.terms; ++j) {
      mean[j] += share * (z[j] - mean[j]);
    }
  }
  data.covariates = bins;
}

// A named law has no knots of its own, and borrows a spline's.
Layout layout_for(const Model& model, const Rows& rows) {
  if (model.family == Family::spline) return model.layout;
  Layout layout;
  try {
    layout = lay_out(rows, model.support);
  } catch (const NoFit&) {
    const double centre = model.layout.knots[0];
    for (const double distance : {-9, -3, -2, -1, 0, 1, 2, 3, 9}) {
      layout.knots.push_back(centre + distance / model.shape);
    }
  }
  layout.cells_per_segment = 3;
  return layout;
}

}  // namespace

bool needs_merging(const MergedRows& data) {
  return data.rows.size() > kFewRows;
}

void merge_for_draws(const MergedRows& data, Density& whole,
                     const Cancellation& cancellation, Model& model) {
  MergedRows& merged = model.data = data;
  if (!needs_merging(data)) return;

  const Numbers& point = model.approximation.mode;
  const Layout layout = layout_for(model, data.rows);
  const bool bins =
      data.rows.size() > kTooManyRows && data.covariates.patterns > kBins;
  if (bins) bin_patterns(point, merged);
  std::size_t& cells = model.layout.cells_per_segment =
      layout.cells_per_segment;
  for (;; cells /= 2) {
    merged.rows = merge_rows(merged.rows, split_evenly(layout.knots, cells),
                             cancellation);
    const auto intervals = static_cast<std::size_t>(
        std::count_if(merged.rows.begin(), merged.rows.end(),
                      [](const Row& row) { return row.is_interval(); }));
    if (intervals <= kFewRows || cells == 1) break;
  }

  Surface exact;
  Surface left;
  whole.likelihood(point, {}, &exact);
  Density(model, merged).likelihood(point, {}, &left);
  const std::size_t size = point.size();
  add_multiple(-1, left.gradient.data(), size, exact.gradient.data());
  add_multiple(-1, left.hessian.data(), size * size, exact.hessian.data());
  merged.centre = point;
  merged.gradient = exact.gradient;
  if (bins) {
    merged.hessian.assign(&exact.at(model.baseline_size(), 0),
                          exact.hessian.data() + size * size);
  }
}

}  // namespace agetest
