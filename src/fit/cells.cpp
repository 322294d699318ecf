#include "fit/cells.h"

#include <algorithm>
#include <numeric>

namespace agetest {
namespace {

// Rows come in order, so most stretches that share their cells are neighbours.
// The hazard is linear in the parts, so merging them at the means is exact.
void merge_survived(const Stretch<Position>& stretch,
                    std::vector<Stretch<Position>>& stretches) {
  if (stretches.empty() || stretches.back().pattern != stretch.pattern ||
      stretches.back().to.cell != stretch.to.cell ||
      stretches.back().from.cell != stretch.from.cell) {
    stretches.push_back(stretch);
    return;
  }
  Stretch<Position>& last = stretches.back();
  last.count += stretch.count;
  const double share = stretch.count / last.count;
  last.from.part += share * (stretch.from.part - last.from.part);
  last.to.part += share * (stretch.to.part - last.to.part);
}

}  // namespace

void CellHazard::start(std::size_t parameters, std::size_t cells) {
  parameters_ = parameters;
  cells_.assign(cells, {});
  exact_.assign(parameters + effects_.terms(), 0);
  survived.clear();
  failed.clear();
}

void CellHazard::add_row(const Row& row, Position entry, Position lower,
                         Position upper) {
  add_stretches(row, entry, lower, upper);
  if (row.is_exact()) exact_[cells_[lower.cell].parameter] += row.count;
}

void CellHazard::add_stretches(const Row& row, Position entry, Position lower,
                               Position upper) {
  if (row.lower > row.entry) {
    merge_survived({entry, lower, row.count, row.pattern}, survived);
  }
  if (row.is_interval()) {
    failed.push_back({lower, upper, row.count, row.pattern});
  } else if (row.failed()) {
    const double* z = effects_.covariates().of(row.pattern);
    for (std::size_t j = 0; j < effects_.terms(); ++j) {
      exact_[parameters_ + j] += row.count * z[j];
    }
  }
}

double CellHazard::move_to(const std::vector<double>& point,
                           Derivatives* derivatives) {
  if (!fill_cells(point.data())) return -kInfinity;
  double before = 0;
  for (Piece& cell : cells_) {
    cell.before = before;
    before += cell.hazard;
  }
  effects_.factors(point, factors_);
  if (derivatives != nullptr) {
    derivatives->gradient = exact_;
    by_pattern_.assign(factors_.size(), 0);
    crossed_terms_ = derivatives->has_hessian ? effects_.terms() : 0;
    own_.assign(cells_.size() * (crossed_terms_ + 1), 0);
    earlier_.assign(own_.size(), 0);
  }
  if (derivatives != nullptr && derivatives->has_hessian && !failed.empty()) {
    whole_sums_.assign(parameters_ + 1, 0);
    lower_sums_.clear();
    upper_sums_.clear();
    for (const Piece& cell : cells_) {
      lower_sums_.push_back(whole_sums_[cell.parameter]);
      upper_sums_.push_back(whole_sums_[cell.parameter + 1]);
      const double moving = cell.hazard - cell.fixed;
      whole_sums_[cell.parameter] += moving * (1 - cell.mean);
      whole_sums_[cell.parameter + 1] += moving * cell.mean;
    }
  }
  return std::inner_product(exact_.begin(), exact_.end(), point.begin(), 0.0);
}

void CellHazard::gradient(const Local& local, Partials& partials) const {
  // How parameter k moves the hazard up to a position.
  const auto until = [this](Position end, std::size_t k) {
    const Piece& cell = cells_[end.cell];
    const double own = end.part * (cell.hazard - cell.fixed);
    if (k < cell.parameter) return whole_sums_[k];
    if (k > cell.parameter + 1) return 0.0;
    return k == cell.parameter ? lower_sums_[end.cell] + own * (1 - cell.mean)
                               : upper_sums_[end.cell] + own * cell.mean;
  };
  const Stretch<Position>& stretch = local.stretch;
  const std::size_t last =
      std::min(cells_[stretch.to.cell].parameter + 1, parameters_ - 1);
  partials.clear();
  for (std::size_t k = cells_[stretch.from.cell].parameter; k <= last; ++k) {
    partials.push_back(
        {k, factors_[stretch.pattern] *
                (until(stretch.to, k) - until(stretch.from, k))});
  }
  effects_.append(parameters_, stretch.pattern, local.hazard, partials);
}

void CellHazard::finish(Derivatives& derivatives) {
  const std::size_t width = crossed_terms_ + 1;
  for (std::size_t kind = 0; kind < width; ++kind) {
    double* sums = kind == 0 ? derivatives.gradient.data()
                             : &derivatives.at(parameters_ + kind - 1, 0);
    double later = 0;
    for (std::size_t j = cells_.size(); j-- > 0;) {
      const Piece& cell = cells_[j];
      const std::size_t k = cell.parameter;
      const double whole =
          (later + own_[j * width + kind]) * (cell.hazard - cell.fixed);
      later += earlier_[j * width + kind];
      const double upper = whole * cell.mean;
      const bool is_curved = kind == 0 && derivatives.has_hessian;
      sums[k] += whole - upper;
      if (is_curved) derivatives.at(k, k) += (whole - upper) * (1 - cell.mean);
      if (k + 1 == parameters_) continue;
      sums[k + 1] += upper;
      if (!is_curved) continue;
      derivatives.at(k + 1, k) += (whole - upper) * cell.mean;
      derivatives.at(k + 1, k + 1) += upper * cell.mean;
    }
  }
  effects_.add(by_pattern_, by_pattern_, derivatives);
}

}  // namespace agetest
