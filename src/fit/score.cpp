#include "fit/score.h"

#include "fit/free_hazard.h"

namespace agetest {
namespace {

// The free hazard times exp(w x'gamma) at gamma = 0, where x holds the tested
// terms and w is a weight for each piece. It adds the derivatives in gamma.
class TestedHazard final : public FreeHazard {
 public:
  TestedHazard(const Rows& rows, const Covariates& fitted,
               const Covariates& tested, bool drifts, std::size_t pieces)
      : FreeHazard(rows, fitted, pieces),
        tested_(tested),
        weights_(drifts ? pooled_ages_
                        : std::vector<double>(cells_.size(), 1)) {}

  // `point` ends in gamma, which must be 0.
  double move_to(std::vector<double> point, Derivatives* /*derivatives*/) {
    point.resize(point.size() - tested_.terms());
    fitted_.reset(point.size());
    const double value = CellHazard::move_to(point, &fitted_);
    effects().factors(point, factors_);
    before_.assign(1, {});
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      before_.push_back(until({i, 1}));
    }
    by_pattern_.assign(factors_.size(), {});
    whole_.assign(cells_.size() * tested_.terms(), 0);
    own_.assign(whole_.size(), 0);
    return value;
  }

  void add(const Local& local, double weight) {
    CellHazard::add(local, weight);
    const std::size_t pattern = local.stretch.pattern;
    weight *= factors_[pattern];
    add_before(local.stretch.to, pattern, weight);
    add_before(local.stretch.from, pattern, -weight);
  }

  void gradient(const Local& local, Partials& partials) const {
    CellHazard::gradient(local, partials);
    const Stretch<Position>& stretch = local.stretch;
    tested_.append(fitted_.gradient.size(), stretch.pattern,
                   factors_[stretch.pattern] *
                       (until(stretch.to).once - until(stretch.from).once),
                   partials);
  }

  void finish(Derivatives& derivatives) {
    squares_ = derivatives;
    CellHazard::finish(fitted_);
    const std::size_t first = fitted_.gradient.size();
    for (std::size_t i = 0; i < first; ++i) {
      derivatives.gradient[i] += fitted_.gradient[i];
      for (std::size_t j = 0; j <= i; ++j)
        derivatives.at(i, j) += fitted_.at(i, j);
    }
    std::vector<double> slopes;
    std::vector<double> curvatures;
    for (const Weighted& sums : by_pattern_) {
      slopes.push_back(sums.once);
      curvatures.push_back(sums.twice);
    }
    for (std::size_t term = 0; term < tested_.terms(); ++term) {
      add_cross_terms(term, slopes, &derivatives.at(first + term, 0));
    }
    Partials partials;
    for (const Row& row : rows_) {
      if (!row.is_exact()) continue;
      const std::size_t piece = locate(row.lower).cell;
      slopes[row.pattern] += row.count * weights_[piece];
      partials.assign(1, {piece, 1});
      effects().append(cells_.size(), row.pattern, 1, partials);
      tested_.append(first, row.pattern, weights_[piece], partials);
      add_square(partials, -row.count, squares_);
    }
    tested_.add(slopes, curvatures, derivatives);
  }

  const Derivatives& squares() const { return squares_; }

 private:
  // Some of the baseline hazard, times the weight and times its square.
  struct Weighted {
    double once = 0;
    double twice = 0;
  };

  Weighted until(Position end) const {
    const double weight = weights_[end.cell];
    const double own = end.part * cells_[end.cell].hazard * weight;
    return {before_[end.cell].once + own,
            before_[end.cell].twice + own * weight};
  }

  void add_before(Position end, std::size_t pattern, double weight) {
    const Weighted sums = until(end);
    by_pattern_[pattern].once += weight * sums.once;
    by_pattern_[pattern].twice += weight * sums.twice;
    const double* x = tested_.covariates().of(pattern);
    for (std::size_t j = 0; j < tested_.terms(); ++j) {
      whole_[end.cell * tested_.terms() + j] += weight * x[j];
      own_[end.cell * tested_.terms() + j] += weight * x[j] * end.part;
    }
  }

  // Adds to a tested term's `row` of the Hessian, in the fitted parameters.
  void add_cross_terms(std::size_t term, std::vector<double> slopes,
                       double* row) const {
    double later = 0;
    for (std::size_t i = cells_.size(); i-- > 0;) {
      const std::size_t place = i * tested_.terms() + term;
      row[i] += (later + own_[place]) * cells_[i].hazard * weights_[i];
      later += whole_[place];
    }
    for (std::size_t pattern = 0; pattern < slopes.size(); ++pattern) {
      slopes[pattern] *= tested_.covariates().of(pattern)[term];
    }
    for (std::size_t j = 0; j < effects().terms(); ++j) {
      row[cells_.size() + j] += effects().total(j, slopes);
    }
  }

  Effects tested_;
  std::vector<double> weights_;
  std::vector<double> factors_;
  Derivatives fitted_;
  Derivatives squares_;
  // By piece.
  std::vector<Weighted> before_;
  std::vector<Weighted> by_pattern_;
  // By piece and tested term: the slope in the hazard of all earlier pieces,
  // and in its own.
  std::vector<double> whole_;
  std::vector<double> own_;
};

}  // namespace

Score score_terms(const Rows& rows, const Covariates& fitted,
                  const Covariates& tested, bool drifts, std::size_t pieces,
                  double held, const Cancellation& cancellation) {
  TestedHazard hazard(rows, fitted, tested, drifts, pieces);
  Score score{hazard.fit(held, cancellation), {}, {}};
  if (score.point.empty()) return score;
  std::vector<double> point = score.point;
  point.resize(point.size() + tested.terms, 0);
  log_likelihood(hazard, point, &score.derivatives);
  score.squares = hazard.squares();
  return score;
}

}  // namespace agetest
