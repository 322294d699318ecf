#include "life/merged_rows.h"

#include <algorithm>
#include <iterator>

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
// So many cells to a segment cost a fit to a million rows under 1 in its log
// likelihood.
constexpr std::size_t kFineCells = 8;

// Pools the patterns that have about the same effect at the model's mode.
void bin_patterns(const Model& model, MergedRows& data) {
  const Covariates& own = data.covariates;
  Numbers effects;
  Effects(own).predictors(model.approximation.mode, effects);
  const auto [least, most] =
      std::minmax_element(effects.begin(), effects.end());
  const double width = std::max(
      (*most - *least) / (kBins - 1),
      kNarrowestBin / (model.action == Action::time ? model.shape : 1));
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

MergedRows merged_finely(const MergedRows& data, const Model& model,
                         const Cancellation& cancellation) {
  MergedRows merged{{}, data.covariates, data.history, {}, {}, {}};
  merged.rows = merge_rows(
      data.rows, split_evenly(layout_for(model, data.rows).knots, kFineCells),
      cancellation);
  return merged;
}

MergedRows thinned(const MergedRows& data) {
  MergedRows few{{}, data.covariates, data.history, {}, {}, {}};
  for (const bool failed : {true, false}) {
    Rows own;
    std::copy_if(data.rows.begin(), data.rows.end(), std::back_inserter(own),
                 [failed](const Row& row) { return row.failed() == failed; });
    const std::size_t stride = 2 * own.size() / kManyRows + 1;
    for (std::size_t first = 0; first < own.size(); first += stride) {
      const std::size_t last = std::min(first + stride, own.size());
      Row& row = few.rows.emplace_back(own[(first + last) / 2]);
      row.count = 0;
      for (std::size_t i = first; i < last; ++i) row.count += own[i].count;
    }
  }
  return few;
}

void merge_for_draws(const MergedRows& data, Density& whole,
                     const Cancellation& cancellation, Model& model) {
  MergedRows& merged = model.data = data;
  if (!needs_merging(data)) return;

  const Numbers& point = model.approximation.mode;
  const Layout layout = layout_for(model, data.rows);
  const bool bins = data.rows.size() > kTooManyRows &&
                    data.covariates.patterns > kBins &&
                    data.history.since.empty();
  if (bins) bin_patterns(model, merged);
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

  Derivatives exact;
  Derivatives left;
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
