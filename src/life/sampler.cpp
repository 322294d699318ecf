#include "life/sampler.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "life/density.h"
#include "life/deviates.h"

namespace agetest {
namespace {

// Below this effective size, as a share of the draws, they get so many sweeps
// of MCMC. It is usually above 1.
constexpr double kLowEffectiveShare = 0.25;
constexpr int kSweeps = 6;
// A component that weighs less is not worth moving to its mean. None is moved
// by more than this squared distance, in standard deviations.
constexpr double kMinorWeight = 0.01;
constexpr double kFarthestShift = 6;

// A point is its component's centre, plus the root of its covariance times `z`.
struct State {
  std::size_t component = 0;
  Numbers z;
  double density = 0;
  double log_weight = 0;
  // Neighbours in this order have nearly the same level and slope.
  double order = 0;
};

double squared_length(const Numbers& z) {
  return std::inner_product(z.begin(), z.end(), z.begin(), 0.0);
}

// The covariance's lower triangular root, by rows. A covariate's column points
// the way that its effect does, so that its sign cannot change the draws.
Numbers root_of(const Component& component, std::size_t baseline) {
  const std::size_t size = component.mode.size();
  Surface surface;
  surface.reset(size);
  std::transform(component.covariance.begin(), component.covariance.end(),
                 surface.hessian.begin(), [](double value) { return -value; });
  Cholesky cholesky;
  if (!cholesky.factor(surface, 0) && !cholesky.factor(surface)) {
    throw NoFit{"no_convergence"};
  }
  Numbers root(size * size);
  for (std::size_t j = 0; j < size; ++j) {
    const double sign = j >= baseline && component.mode[j] < 0 ? -1 : 1;
    for (std::size_t i = j; i < size; ++i) {
      root[i * size + j] = sign * cholesky.at(i, j);
    }
  }
  return root;
}

class PosteriorSampler {
 public:
  PosteriorSampler(const Model& model, const Cancellation& cancellation)
      : model_(model),
        cancellation_(cancellation),
        size_(model.components[0].mode.size()),
        exact_size_(model.digest.rows.empty() ? size_
                                              : model.digest.exact_size) {
    for (const Component& component : model.components) {
      centres_.push_back(component.mode);
      roots_.push_back(root_of(component, model.baseline_size()));
      double constant = component.log_prior;
      for (std::size_t k = 0; k < size_; ++k) {
        constant += std::log(std::abs(roots_.back()[k * size_ + k]));
      }
      constants_.push_back(constant);
    }
    if (!model.digest.rows.empty()) {
      density_.emplace(model, model.digest.rows, model.digest.covariates);
      for (std::size_t k = 0; k < roots_.size(); ++k) move_to_mean(k);
    }
  }

  Draws draw(std::size_t count) {
    Draws draws;
    std::vector<State> states = resample(propose(count), count, draws);
    if (draws.effective_size <
        kLowEffectiveShare * static_cast<double>(count)) {
      for (State& state : states) {
        for (int sweep = 0; sweep < kSweeps; ++sweep) {
          slice(state);
          change_component(state);
        }
      }
    }
    for (std::size_t i = count; i > 0; --i) {
      const auto pick = static_cast<std::size_t>(deviates_.uniform() *
                                                 static_cast<double>(i));
      State& state = states[pick];
      while (state.z.size() < size_) state.z.push_back(deviates_.normal());
      locate(state);
      draws.points.insert(draws.points.end(), point_.begin(), point_.end());
      draws.bends.push_back(model_.components[state.component].bends.size);
      std::swap(state, states[i - 1]);
    }
    return draws;
  }

 private:
  void locate(const State& state) {
    const Numbers& root = roots_[state.component];
    point_ = centres_[state.component];
    for (std::size_t i = 0; i < size_; ++i) {
      const std::size_t used = std::min(i + 1, state.z.size());
      double shift = 0;
      for (std::size_t j = 0; j < used; ++j)
        shift += root[i * size_ + j] * state.z[j];
      point_[i] += shift;
    }
  }

  // The posterior is skewed, so its mean makes a better centre than its mode.
  // Third derivatives give the distance, and second differences of the gradient
  // give those.
  void move_to_mean(std::size_t component) {
    constexpr double kStep = 0.5;
    const Component& own = model_.components[component];
    if (own.weight < kMinorWeight) return;
    Numbers sum(size_);
    Surface surface;
    State state{component, Numbers(exact_size_)};
    const auto add_gradient = [&](double times) {
      cancellation_.check();
      locate(state);
      if (density_->posterior(point_, own.bends, &surface) == -kInfinity) {
        return false;
      }
      for (std::size_t i = 0; i < size_; ++i) {
        sum[i] += times * surface.gradient[i] / (2 * kStep * kStep);
      }
      return true;
    };
    if (!add_gradient(-2 * static_cast<double>(exact_size_))) return;
    for (double& z : state.z) {
      for (const double step : {kStep, -kStep}) {
        z = step;
        if (!add_gradient(1)) return;
      }
      z = 0;
    }
    for (std::size_t j = 0; j < exact_size_; ++j) {
      for (std::size_t i = j; i < size_; ++i) {
        state.z[j] += roots_[component][i * size_ + j] * sum[i];
      }
    }
    // Beside a wall the expansion overshoots.
    const double damping = 1 + squared_length(state.z) / kFarthestShift;
    if (!std::isfinite(damping)) return;
    for (double& z : state.z) z /= std::sqrt(damping);
    locate(state);
    centres_[component] = point_;
  }

  // Sets the log posterior density of the component and `z`.
  void evaluate(State& state) {
    if (!density_) return;
    cancellation_.check();
    locate(state);
    state.density =
        density_->posterior(point_, model_.components[state.component].bends) +
        std::inner_product(point_.begin(), point_.end(),
                           model_.digest.correction.begin(),
                           constants_[state.component]);
  }

  // Opposite pairs from t laws. The level and slope matter most, so they are
  // spread evenly, by Roberts's R2 sequence.
  std::vector<State> propose(std::size_t pairs) {
    const std::size_t half_degrees = 4 + exact_size_ / 4;
    const double degrees = 2 * static_cast<double>(half_degrees);
    std::vector<State> states;
    states.reserve(2 * pairs);
    std::size_t component = 0;
    double reached = model_.components[0].weight;
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      const double index = static_cast<double>(pair) + 0.5;
      while (index > reached * static_cast<double>(pairs) &&
             component + 1 < roots_.size()) {
        reached += model_.components[++component].weight;
      }
      // The radius of two t deviates has a closed form. The others' spread
      // follows from it.
      const double tail = std::fmod(index * 0.7548776662466927, 1.0);
      const double turn = std::fmod(index * 0.5698402909980532, 1.0) / 2;
      const double square = density_
                                ? degrees * (std::pow(tail, -2 / degrees) - 1)
                                : -2 * std::log(tail);
      double chi_square = 0;
      for (std::size_t i = 0; i <= half_degrees; ++i) {
        chi_square += 2 * deviates_.exponential();
      }
      const double spread =
          density_ ? std::sqrt((degrees + square) / chi_square) : 1;
      State state{component,
                  {std::sqrt(square) * std::cos(kFullTurn * turn),
                   std::sqrt(square) * std::sin(kFullTurn * turn)}};
      state.z.reserve(size_);
      while (state.z.size() < exact_size_) {
        state.z.push_back(spread * deviates_.normal());
      }
      const double proposal = std::log(model_.components[component].weight) -
                              (degrees + static_cast<double>(exact_size_)) / 2 *
                                  std::log1p(squared_length(state.z) / degrees);
      for (const double side : {0.0, 0.5}) {
        evaluate(state);
        state.log_weight = density_ ? state.density - proposal : 0;
        state.order = std::floor(24 * (turn + side)) + tail;
        states.push_back(state);
        for (double& z : state.z) z = -z;
      }
    }
    return states;
  }

  // Systematically, which keeps the even spread.
  static std::vector<State> resample(std::vector<State> proposals,
                                     std::size_t count, Draws& draws) {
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
    draws.effective_size = total * total / squared_length(weights);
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

  // A Metropolis step to a neighbouring component.
  void change_component(State& state) {
    const bool goes_up = deviates_.uniform() < 0.5;
    if (state.component == (goes_up ? roots_.size() - 1 : 0)) return;
    State trial = state;
    trial.component = goes_up ? state.component + 1 : state.component - 1;
    evaluate(trial);
    if (trial.density > state.density - deviates_.exponential()) state = trial;
  }

  const Model& model_;
  const Cancellation& cancellation_;
  std::size_t size_;
  std::size_t exact_size_;
  std::vector<Numbers> centres_;
  std::vector<Numbers> roots_;
  Numbers constants_;
  std::optional<Density> density_;
  Deviates deviates_{0};
  Numbers point_;
};

}  // namespace

Draws draw_posterior(const Model& model, std::size_t count,
                     const Cancellation& cancellation) {
  return PosteriorSampler(model, cancellation).draw(count);
}

}  // namespace agetest
