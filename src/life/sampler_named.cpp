// The normal approximation fails where the likelihood is flat on one side and a
// wall on the other, as with a wide last interval. So it only proposes, with
// heavier tails, and the proposals are resampled by their exact density. If few
// get any weight, it follows the posterior's ridge, and then MCMC spreads them.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "life/ridge.h"
#include "life/sampler.h"

namespace agetest {
namespace {

// Below this effective size, as a share of the draws, they get so many sweeps
// of MCMC. It is usually above 1.
constexpr double kLowEffectiveShare = 0.25;
constexpr int kSweeps = 6;
// A slope whose standard error is more than this share of it lies on a ridge.
constexpr double kVagueSlope = 0.5;
// Even a few draws are chosen from so many pairs of proposals.
constexpr std::size_t kFewestPairs = 200;
// The centre is moved by no more than this squared distance, in standard
// deviations.
constexpr double kFarthestShift = 6;
// With more terms, too few proposals would get any weight. The coefficients are
// then normal, given the law's own parameters.
constexpr std::size_t kMostExactTerms = 4;

// A part of the posterior that is close to normal. A point is the `centre`,
// plus the root of the covariance times `z`. On a ridge, the held entry of
// `z` instead says where the point lies along `drift`.
struct Part {
  Numbers centre;
  Numbers drift;
  Root root;
  // The chance that a proposal comes from this part or an earlier one, and what
  // that adds to its log weight.
  double chance_so_far = 1;
  double log_weight = 0;
};

struct State {
  std::size_t part = 0;
  Numbers z;
  double density = 0;
  double log_weight = 0;
  // Neighbours in this order have nearly the same part, level and slope.
  double order = 0;
};

double squared_length(const Numbers& z) {
  return std::inner_product(z.begin(), z.end(), z.begin(), 0.0);
}

class NamedSampler {
 public:
  NamedSampler(const Model& model, const Cancellation& cancellation)
      : model_(model),
        cancellation_(cancellation),
        size_(model.approximation.mode.size()),
        exact_size_(size_ > model.baseline_size() + kMostExactTerms
                        ? model.baseline_size()
                        : size_),
        density_(model, model.data) {}

  Numbers draw(std::size_t count) {
    std::vector<State> states =
        model_.has_cure ? draw_with_cure(count) : draw_without_cure(count);
    Numbers points;
    for (std::size_t i = count; i > 0; --i) {
      State& state = states[deviates_.below(i)];
      while (state.z.size() < size_) state.z.push_back(deviates_.normal());
      locate(state);
      points.insert(points.end(), point_.begin(), point_.end());
      std::swap(state, states[i - 1]);
    }
    return points;
  }

 private:
  Part& add_part(const Normal& normal) {
    parts_.push_back(
        {normal.mode, Numbers(size_), Root(model_, normal.covariance)});
    return parts_.back();
  }

  std::vector<State> draw_without_cure(std::size_t count) {
    const Normal& normal = model_.approximation;
    if (std::sqrt(normal.covariance[size_ + kSlope]) <
        kVagueSlope * normal.mode[kSlope]) {
      add_part(normal);
      move_to_mean();
      std::vector<State> states = draw_states(count, 0);
      if (is_even_ || model_.holds_shape) return spread(states);
      parts_.clear();
    }
    density_.hold(kSlope);
    add_ridge(density_);
    return spread(draw_states(count, 0));
  }

  std::vector<State> draw_with_cure(std::size_t count) {
    const auto uncured = static_cast<std::size_t>(chance_of_no_cure(model_) *
                                                  static_cast<double>(count));
    const Model flat = guide_for(model_);
    Density guide(flat, model_.data);
    add_ridge(guide);
    std::vector<State> states = spread(draw_states(count - uncured, 0));
    if (uncured == 0) return states;
    Numbers start = parts_.back().centre;
    start[kCure] = 0;
    add_part(approximate(guide, {}, start, cancellation_));
    for (const State& state : spread(draw_states(uncured, parts_.size() - 1))) {
      states.push_back(state);
    }
    return states;
  }

  // A part for each step along it.
  void add_ridge(Density& guide) {
    const std::vector<Normal> path = follow_ridge(model_, guide, cancellation_);
    double total = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Normal& before = path[i - 1];
      Part& part = add_part(path[i]);
      for (std::size_t k = 0; k < size_; ++k) {
        part.drift[k] = before.mode[k] - path[i].mode[k];
      }
      double log_area =
          (before.log_area + path[i].log_area) / 2 - path[0].log_area;
      if (model_.has_cure) log_area += cure_prior(model_, part.centre);
      total += std::abs(part.drift[guide.held()]) * std::exp(log_area);
      part.chance_so_far = total;
      part.log_weight = part.root.log_determinant() - log_area;
    }
    for (Part& part : parts_) part.chance_so_far /= total;
  }

  // From the parts that start at the `first`. Notes whether that `is_even_`.
  std::vector<State> draw_states(std::size_t count, std::size_t first) {
    double effective_size = 0;
    std::vector<State> states = resample(
        propose(std::max(count, kFewestPairs), first), count, effective_size);
    is_even_ =
        effective_size >= kLowEffectiveShare * static_cast<double>(count);
    return states;
  }

  // Moves the states last drawn apart, if many are copies.
  std::vector<State> spread(std::vector<State> states) {
    for (State& state : states) {
      for (int sweep = 0; sweep < kSweeps && !is_even_; ++sweep) slice(state);
    }
    return states;
  }

  void locate(const State& state) {
    const Part& part = parts_[state.part];
    const std::size_t held = density_.held();
    point_ = part.centre;
    part.root.add_product(state.z, point_);
    if (held == 0) return;
    point_[held] = part.centre[held];
    add_multiple(std::erfc(state.z[held] / std::sqrt(2.0)) / 2,
                 part.drift.data(), size_, point_.data());
    if (held == kSlope) point_[held] = std::exp(point_[held]);
  }

  // The posterior is skewed, so its mean makes a better centre than its mode.
  // Third derivatives give the distance, and second differences of the gradient
  // give those.
  void move_to_mean() {
    constexpr double kStep = 0.5;
    Part& part = parts_[0];
    Numbers sum(size_);
    Derivatives derivatives;
    State state{0, Numbers(exact_size_)};
    Numbers& z = state.z;
    const auto add_gradient = [&](double times) {
      cancellation_.check();
      locate(state);
      if (density_.posterior(point_, {}, &derivatives) == -kInfinity)
        return false;
      add_multiple(times / (2 * kStep * kStep), derivatives.gradient.data(),
                   sum.size(), sum.data());
      return true;
    };
    if (!add_gradient(-2 * static_cast<double>(exact_size_))) return;
    for (double& own : z) {
      for (const double step : {kStep, -kStep}) {
        own = step;
        if (!add_gradient(1)) return;
      }
      own = 0;
    }
    part.root.transposed_product(sum, z);
    // Beside a wall the expansion overshoots.
    const double damping = 1 + squared_length(z) / kFarthestShift;
    if (!std::isfinite(damping)) return;
    for (double& own : z) own /= std::sqrt(damping);
    part.root.add_product(z, part.centre);
  }

  void evaluate(State& state) {
    cancellation_.check();
    locate(state);
    state.density = density_.posterior(point_, {});
    const std::size_t held = density_.held();
    if (held == 0) return;
    // A normal deviate gives a uniform place along the drift.
    state.density -= state.z[held] * state.z[held] / 2;
    state.density +=
        held == kCure ? cure_prior(model_, point_) : std::log(point_[held]);
  }

  // Opposite pairs from t laws. The level and slope matter most, so they are
  // spread evenly, by Roberts's R2 sequence.
  std::vector<State> propose(std::size_t pairs, std::size_t part) {
    const std::size_t half_degrees = 4 + exact_size_ / 4;
    const double degrees = 2 * static_cast<double>(half_degrees);
    std::vector<State> states;
    states.reserve(2 * pairs);
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      const double index = static_cast<double>(pair) + 0.5;
      // The radius of two t deviates has a closed form. The others' spread
      // follows from it.
      const double tail = std::fmod(index * 0.7548776662466927, 1.0);
      const double turn = std::fmod(index * 0.5698402909980532, 1.0) / 2;
      const double square = degrees * (std::pow(tail, -2 / degrees) - 1);
      double chi_square = 0;
      for (std::size_t i = 0; i <= half_degrees; ++i) {
        chi_square += 2 * deviates_.exponential();
      }
      const double spread = std::sqrt((degrees + square) / chi_square);
      while (parts_[part].chance_so_far < index / static_cast<double>(pairs)) {
        ++part;
      }
      State state{part,
                  {std::sqrt(square) * std::cos(kFullTurn * turn),
                   std::sqrt(square) * std::sin(kFullTurn * turn)}};
      while (state.z.size() < exact_size_) {
        state.z.push_back(spread * deviates_.normal());
      }
      const double proposal = -(degrees + static_cast<double>(exact_size_)) /
                              2 * std::log1p(squared_length(state.z) / degrees);
      for (const double side : {0.0, 0.5}) {
        evaluate(state);
        state.log_weight = state.density - proposal + parts_[part].log_weight;
        state.order =
            std::floor(24 * (static_cast<double>(part) + turn + side)) + tail;
        states.push_back(state);
        for (double& z : state.z) z = -z;
      }
    }
    return states;
  }

  // Systematically, which keeps the even spread.
  static std::vector<State> resample(std::vector<State> proposals,
                                     std::size_t count,
                                     double& effective_size) {
    std::sort(proposals.begin(), proposals.end(),
              [](const State& a, const State& b) { return a.order < b.order; });
    double best = -kInfinity;
    for (const State& own : proposals) best = std::max(best, own.log_weight);
    if (best == -kInfinity) throw NoFit{"no_convergence"};
    Numbers weights;
    for (const State& own : proposals) {
      weights.push_back(std::exp(own.log_weight - best));
    }
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    effective_size = total * total / squared_length(weights);
    std::vector<State> states;
    double due = 0.4;
    for (std::size_t i = 0; i < proposals.size(); ++i) {
      due += weights[i] / total * static_cast<double>(count);
      while (due >= static_cast<double>(states.size() + 1)) {
        states.push_back(proposals[i]);
      }
    }
    return states;
  }

  // Murray, Adams and MacKay's elliptical slice sampling.
  void slice(State& state) {
    const auto excess = [](const State& own) {
      return own.density + squared_length(own.z) / 2;
    };
    const double floor = excess(state) - deviates_.exponential();
    Numbers other(exact_size_);
    for (double& z : other) z = deviates_.normal();
    State trial = state;
    double angle = kFullTurn * deviates_.uniform();
    double least = angle - kFullTurn;
    double most = angle;
    for (int attempt = 0; attempt < 30; ++attempt) {
      const double cosine = std::cos(angle);
      const double sine = std::sin(angle);
      for (std::size_t k = 0; k < exact_size_; ++k) {
        trial.z[k] = cosine * state.z[k] + sine * other[k];
      }
      evaluate(trial);
      if (excess(trial) > floor) {
        state = trial;
        return;
      }
      (angle < 0 ? least : most) = angle;
      angle = least + (most - least) * deviates_.uniform();
    }
  }

  const Model& model_;
  const Cancellation& cancellation_;
  std::size_t size_;
  // So many parameters are drawn from the exact posterior.
  std::size_t exact_size_;
  Density density_;
  bool is_even_ = true;
  std::vector<Part> parts_;
  Deviates deviates_{0};
  Numbers point_;
};

}  // namespace

Numbers draw_named(const Model& model, std::size_t count,
                   const Cancellation& cancellation) {
  return NamedSampler(model, cancellation).draw(count);
}

}  // namespace agetest
