// The normal approximation fails where the likelihood is flat on one side and a
// wall on the other, as with a wide last interval. So it only proposes, with
// heavier tails, and the proposals are resampled by their exact density. If few
// get any weight, MCMC spreads them.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "life/laplace.h"
#include "life/sampler.h"

namespace agetest {
namespace {

// Below this effective size, as a share of the draws, they get so many sweeps
// of MCMC. It is usually above 1.
constexpr double kLowEffectiveShare = 0.25;
constexpr int kSweeps = 6;
// The centre is moved by no more than this squared distance, in standard
// deviations.
constexpr double kFarthestShift = 6;
// With more terms, too few proposals would get any weight. The coefficients are
// then normal, given the level and slope.
constexpr std::size_t kMostExactTerms = 4;

// A point is the centre, plus the root of the covariance times `z`.
struct State {
  Numbers z;
  double density = 0;
  double log_weight = 0;
  // Neighbours in this order have nearly the same level and slope.
  double order = 0;
};

double squared_length(const Numbers& z) {
  return std::inner_product(z.begin(), z.end(), z.begin(), 0.0);
}

class NamedSampler {
 public:
  NamedSampler(const Model& model, const Cancellation& cancellation)
      : cancellation_(cancellation),
        centre_(model.approximation.mode),
        exact_size_(centre_.size() > 2 + kMostExactTerms ? 2 : centre_.size()),
        root_(model, model.approximation.covariance),
        density_(model, model.data) {
    move_to_mean();
  }

  Numbers draw(std::size_t count) {
    double effective_size = 0;
    std::vector<State> states = resample(propose(count), count, effective_size);
    if (effective_size < kLowEffectiveShare * static_cast<double>(count)) {
      for (State& state : states) {
        for (int sweep = 0; sweep < kSweeps; ++sweep) slice(state);
      }
    }
    Numbers points;
    for (std::size_t i = count; i > 0; --i) {
      State& state = states[deviates_.below(i)];
      while (state.z.size() < centre_.size())
        state.z.push_back(deviates_.normal());
      locate(state.z);
      points.insert(points.end(), point_.begin(), point_.end());
      std::swap(state, states[i - 1]);
    }
    return points;
  }

 private:
  void locate(const Numbers& z) {
    point_ = centre_;
    root_.add_product(z, point_);
  }

  // The posterior is skewed, so its mean makes a better centre than its mode.
  // Third derivatives give the distance, and second differences of the gradient
  // give those.
  void move_to_mean() {
    constexpr double kStep = 0.5;
    Numbers sum(centre_.size());
    Surface surface;
    Numbers z(exact_size_);
    const auto add_gradient = [&](double times) {
      cancellation_.check();
      locate(z);
      if (density_.posterior(point_, {}, &surface) == -kInfinity) return false;
      add_multiple(times / (2 * kStep * kStep), surface.gradient.data(),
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
    root_.transposed_product(sum, z);
    // Beside a wall the expansion overshoots.
    const double damping = 1 + squared_length(z) / kFarthestShift;
    if (!std::isfinite(damping)) return;
    for (double& own : z) own /= std::sqrt(damping);
    root_.add_product(z, centre_);
  }

  void evaluate(State& state) {
    cancellation_.check();
    locate(state.z);
    state.density = density_.posterior(point_, {});
  }

  // Opposite pairs from t laws. The level and slope matter most, so they are
  // spread evenly, by Roberts's R2 sequence.
  std::vector<State> propose(std::size_t pairs) {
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
      State state{{std::sqrt(square) * std::cos(kFullTurn * turn),
                   std::sqrt(square) * std::sin(kFullTurn * turn)}};
      while (state.z.size() < exact_size_) {
        state.z.push_back(spread * deviates_.normal());
      }
      const double proposal = -(degrees + static_cast<double>(exact_size_)) /
                              2 * std::log1p(squared_length(state.z) / degrees);
      for (const double side : {0.0, 0.5}) {
        evaluate(state);
        state.log_weight = state.density - proposal;
        state.order = std::floor(24 * (turn + side)) + tail;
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

  const Cancellation& cancellation_;
  Numbers centre_;
  // So many parameters are drawn from the exact posterior.
  std::size_t exact_size_;
  Root root_;
  Density density_;
  Deviates deviates_{0};
  Numbers point_;
};

}  // namespace

Numbers draw_named(const Model& model, std::size_t count,
                   const Cancellation& cancellation) {
  return NamedSampler(model, cancellation).draw(count);
}

}  // namespace agetest
