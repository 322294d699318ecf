// A Markov chain over a spline's parameters and its features. Given the
// features, the parameters are a centre, plus the root of a covariance times a
// vector `z` that is nearly standard normal. The features move with `z` held,
// so that the curve goes on fitting the data. Then `z` moves by Hamiltonian
// Monte Carlo. Every move is accepted or refused by the exact posterior.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "life/laplace.h"
#include "life/sampler.h"

namespace agetest {
namespace {

// Before the draws come so many rounds of sweeps. After each, the normal
// approximations are made again, at the features then reached. A round lasts
// until so many changes of roughness have been accepted.
constexpr int kRounds = 3;
constexpr double kAcceptedInRound = 20;
constexpr int kLongestRound = 80;
// With more failures than this, a chain could stay for ever at a jump in the
// wrong place. So further rounds come first, in which the data count as about
// so many failures, and then so many times as many in each.
constexpr double kEasyFailures = 300;
constexpr double kTempering = 2.5;
// A path gets as many steps as it takes for this share to be accepted.
constexpr double kAcceptedPaths = 0.72;
constexpr double kMostSteps = 24;
// The last two rounds take so many sweeps where the posterior is nearly normal.
// Where they take more, more sweeps go between the draws.
constexpr double kUsualSweeps = 75;
constexpr double kMostSweeps = 2;
// Where many failures lie in wide intervals, very different curves fit them,
// and a chain seldom passes from one to another. So there is a chain for each
// so many of them. Each is exact once there, but a kind of curve gets about the
// share of the chains that fewer failures would give it, which errs towards
// wide limits.
constexpr double kFailuresForChain = 500;
constexpr double kMostChains = 12;

std::size_t chains_for(const Model& model) {
  const Numbers& knots = model.layout.knots;
  double failures = 0;
  for (const Row& row : model.data.rows) {
    if (!row.is_interval()) continue;
    const double segments = place_of(knots, std::log(row.upper)) -
                            place_of(knots, std::log(row.lower));
    failures += segments > 1.5 ? row.count : 0;
  }
  return static_cast<std::size_t>(
      std::clamp(failures / kFailuresForChain, 1.0, kMostChains));
}

// The normal approximation for one roughness.
struct Frame {
  // The mode, with its jumps as a spline.
  Numbers whole;
  Root root;
  // For a jump of size 1 in each segment: the prior's precisions times its
  // parameters, and how much the data would tell about its size.
  std::vector<Numbers> pulls;
  Numbers informations;
  // The centre where there is no jump, once it has been found.
  Numbers smooth_centre;
};

struct State {
  Features features;
  Numbers centre;
  Numbers z;
  Numbers point;
  double density = 0;
};

// Where a further jump might be and how large, by the normal approximation.
class JumpProposal {
 public:
  void aim(const SplinePrior& prior, const Frame& frame,
           const Numbers& centre) {
    const std::size_t segments = frame.pulls.size();
    for (Numbers* own : {&chances_, &means_, &variances_})
      own->resize(segments);
    double odds = 0;
    double total = 0;
    for (std::size_t k = 0; k < segments; ++k) {
      const Numbers& pull = frame.pulls[k];
      const double score = dot(pull.data(), centre.data(), pull.size()) -
                           pull[1] * prior.mean(1);
      variances_[k] = 1 / (frame.informations[k] + 1 / prior.jump_variance());
      means_[k] = score * variances_[k];
      // Tempered, so that no approximation can rule a segment out.
      const double gain = 1 + score * means_[k] / 8;
      chances_[k] = prior.jump_odds(k) * std::sqrt(variances_[k]) * gain *
                    gain * gain * gain;
      odds += prior.jump_odds(k);
      total += chances_[k];
    }
    for (std::size_t k = 0; k < segments; ++k) {
      chances_[k] = 0.8 * chances_[k] / total + 0.2 * prior.jump_odds(k) / odds;
    }
  }

  Jump draw(const Numbers& knots, Deviates& deviates) const {
    double left = deviates.uniform();
    std::size_t k = 0;
    while (k + 1 < chances_.size() && (left -= chances_[k]) > 0) ++k;
    return {knots[k] + deviates.uniform() * (knots[k + 1] - knots[k]),
            means_[k] + std::sqrt(2 * variances_[k]) * deviates.normal()};
  }

  double log_density(std::size_t segment, double size) const {
    const double variance = 2 * variances_[segment];
    return std::log(chances_[segment] / std::sqrt(kFullTurn * variance)) -
           std::pow(size - means_[segment], 2) / variance / 2;
  }

 private:
  Numbers chances_;
  Numbers means_;
  Numbers variances_;
};

class SplineSampler {
 public:
  SplineSampler(const Model& model, const Cancellation& cancellation)
      : model_(model),
        cancellation_(cancellation),
        density_(model, model.data),
        prior_(density_.prior()),
        size_(model.approximation.mode.size()),
        momentum_(size_),
        force_(size_) {
    surface_.has_hessian = false;
  }

  Numbers draw(std::size_t count) {
    std::vector<std::size_t> places(count);
    std::iota(places.begin(), places.end(), 0);
    for (std::size_t i = count; i > 1; --i) {
      std::swap(places[i - 1], places[deviates_.below(i)]);
    }
    Numbers points;
    Numbers point;
    const std::size_t length = (count - 1) / chains_for(model_) + 1;
    for (std::size_t i = 0; i < count; ++i) {
      if (i % length == 0) warm_up();
      for (long sweep = 0; sweep < sweeps_per_draw_; ++sweep) take_sweep();
      write_draw(point);
      points.resize(count * point.size());
      std::copy(point.begin(), point.end(), &points[places[i] * point.size()]);
    }
    return points;
  }

 private:
  void warm_up() {
    state_ = {};
    state_.features.roughness = model_.roughness;
    state_.point = model_.approximation.mode;
    const auto tempered = static_cast<int>(
        std::log(std::max(model_.support.failures / kEasyFailures, 1.0)) /
        std::log(kTempering));
    double sweeps = 0;
    for (int round = -tempered; round < kRounds; ++round) {
      density_.temper(std::pow(kTempering, std::min(round, 0)));
      restart();
      const double gain = 0.4 / std::max(round + 1, 1);
      double accepted = 0;
      for (int sweep = 0; accepted < kAcceptedInRound && sweep < kLongestRound;
           ++sweep) {
        accepted += move_roughness();
        steps_ *= std::exp(gain * (kAcceptedPaths - take_sweep()));
        steps_ = std::clamp(steps_, 1.0, kMostSteps);
        sweeps += round > 0 ? 1 : 0;
      }
    }
    sweeps_per_draw_ =
        std::lround(std::clamp(sweeps / kUsualSweeps, 1.0, kMostSweeps));
  }

  // Returns the chance with which the move of `z` was accepted.
  double take_sweep() {
    cancellation_.check();
    if (++sweeps_ % 2 == 0) {
      move_roughness();
    } else {
      move_early_mode();
    }
    add_or_remove_jump(deviates_.below(kMostJumps));
    shift_jump(deviates_.below(kMostJumps));
    return move_parameters();
  }

  void write_draw(Numbers& point) {
    const Features& features = state_.features;
    point.resize(model_.baseline_size());
    changes_to_rates(model_.layout.knots, state_.point.data(), point.data());
    Jumps jumps = features.jumps;
    prior_.continue_spline(features.roughness, deviates_, point, jumps);
    const EarlyMode early = prior_.early_mode(features.early);
    point.insert(point.end(), {early.size, early.shape});
    for (const Jump& jump : jumps) {
      point.insert(point.end(), {jump.log_age, jump.size});
    }
    point.insert(point.end(), state_.point.data() + model_.baseline_size(),
                 state_.point.data() + size_);
  }

  void restart() {
    reference_ = state_;
    frames_ = {};
    state_.z.assign(size_, 0);
    find_centre(state_);
    evaluate(state_);
  }

  Frame& frame_of(std::size_t roughness) {
    std::optional<Frame>& frame = frames_[roughness];
    if (frame) return *frame;
    Features features = reference_.features;
    features.roughness = roughness;
    const Normal normal =
        approximate(density_, features, reference_.point, cancellation_);
    frame = {normal.mode, Root(model_, normal.covariance), {}, {}, {}};
    add_multiple(1, features.jumps_as_spline.data(),
                 features.jumps_as_spline.size(), frame->whole.data());
    const Numbers& knots = model_.layout.knots;
    const Numbers& precisions = prior_.precisions(roughness);
    Numbers explained(size_);
    for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
      features.jumps = {Jump{(knots[k] + knots[k + 1]) / 2, 1}};
      density_.change_jumps(features);
      const Numbers& jump = features.jumps_as_spline;
      Numbers pull(size_);
      for (std::size_t i = 0; i < jump.size(); ++i)
        pull[i] = precisions[i] * jump[i];
      frame->root.transposed_product(pull, explained);
      frame->informations.push_back(
          std::max(dot(pull.data(), jump.data(), jump.size()) -
                       dot(explained.data(), explained.data(), size_),
                   0.0));
      frame->pulls.push_back(std::move(pull));
    }
    return *frame;
  }

  // One step of Newton's method towards the mode, from the curve that differs
  // least from the frame's. It depends on the roughness and the jumps alone.
  void find_centre(State& state) {
    Features& features = state.features;
    Frame& frame = frame_of(features.roughness);
    const Numbers& jumps = features.jumps_as_spline;
    if (jumps.empty() && !frame.smooth_centre.empty()) {
      state.centre = frame.smooth_centre;
      return;
    }
    state.centre = frame.whole;
    add_multiple(-1, jumps.data(), jumps.size(), state.centre.data());
    features.early_hazards.swap(reference_.features.early_hazards);
    const double density =
        density_.posterior(state.centre, features, &surface_);
    features.early_hazards.swap(reference_.features.early_hazards);
    if (density > -kInfinity) {
      frame.root.transposed_product(surface_.gradient, force_);
      frame.root.add_product(force_, state.centre);
    }
    if (jumps.empty()) frame.smooth_centre = state.centre;
  }

  void evaluate(State& state, Surface* surface = nullptr) {
    const Root& root = frame_of(state.features.roughness).root;
    state.point = state.centre;
    root.add_product(state.z, state.point);
    state.density = density_.posterior(state.point, state.features, surface) +
                    root.log_determinant();
  }

  // `log_odds` is what the acceptance needs besides the densities. Returns the
  // chance of acceptance.
  double consider_trial(double log_odds) {
    evaluate(trial_);
    log_odds += trial_.density - state_.density;
    const double chance =
        std::isnan(log_odds) ? 0 : std::exp(std::min(log_odds, 0.0));
    if (deviates_.uniform() < chance) std::swap(state_, trial_);
    return chance;
  }

  double move_roughness() {
    const std::size_t step = 1 + deviates_.below(2);
    const std::size_t now = state_.features.roughness;
    const bool goes_up = deviates_.uniform() < 0.5;
    if (goes_up ? now + step >= frames_.size() : now < step) return 0;
    trial_ = state_;
    trial_.features.roughness = goes_up ? now + step : now - step;
    find_centre(trial_);
    return consider_trial(0);
  }

  void add_or_remove_jump(std::size_t which) {
    trial_ = state_;
    const Frame& frame = frame_of(state_.features.roughness);
    Jump jump = state_.features.jumps[which];
    const bool adds = jump.size == 0;
    if (adds) {
      proposal_.aim(prior_, frame, state_.centre);
      jump = proposal_.draw(model_.layout.knots, deviates_);
    }
    trial_.features.jumps[which] = adds ? jump : Jump{};
    density_.change_jumps(trial_.features);
    find_centre(trial_);
    if (!adds) proposal_.aim(prior_, frame, trial_.centre);
    const double log_odds =
        prior_.log_density(jump) -
        proposal_.log_density(segment_of(model_.layout.knots, jump.log_age),
                              jump.size);
    consider_trial(adds ? log_odds : -log_odds);
  }

  // The data may tell a jump's age or size closely or hardly at all, so the
  // steps come in all lengths.
  void shift_jump(std::size_t which) {
    const Jump old = state_.features.jumps[which];
    if (old.size == 0) return;
    const double step =
        2 * deviates_.normal() *
        std::pow(model_.support.failures, -deviates_.uniform() / 2);
    const Numbers& knots = model_.layout.knots;
    Jump jump = old;
    if (deviates_.uniform() < 0.3) {
      jump.size += step;
    } else {
      const double place = place_of(knots, old.log_age) + step;
      if (place <= 0 || place >= static_cast<double>(knots.size() - 1)) return;
      jump.log_age = log_age_of(knots, place);
    }
    trial_ = state_;
    trial_.features.jumps[which] = jump;
    density_.change_jumps(trial_.features);
    find_centre(trial_);
    consider_trial(prior_.log_density(jump) - prior_.log_density(old));
  }

  void move_early_mode() {
    trial_ = state_;
    const double reach = deviates_.uniform() < 0.5 ? 1 : 0.2;
    for (double& uniform : trial_.features.early) {
      uniform += reach * (deviates_.uniform() - 0.5);
      uniform -= std::floor(uniform);
    }
    density_.change_early_mode(trial_.features);
    consider_trial(0);
  }

  // A quarter turn, which would give an independent `z` if that were normal.
  // Between the steps, the rest of the posterior pushes the momentum.
  double move_parameters() {
    trial_ = state_;
    Numbers& z = trial_.z;
    for (double& own : momentum_) own = deviates_.normal();
    const double energy = dot(momentum_.data(), momentum_.data(), size_) / 2;
    const auto steps = static_cast<int>(steps_ + deviates_.uniform());
    const double angle =
        kFullTurn / 4 * (0.5 + 0.7 * deviates_.uniform()) / steps;
    const double cosine = std::cos(angle / 2);
    const double sine = std::sin(angle / 2);
    const auto turn = [&] {
      for (std::size_t i = 0; i < size_; ++i) {
        momentum_[i] =
            cosine * momentum_[i] -
            sine * std::exchange(z[i], cosine * z[i] + sine * momentum_[i]);
      }
    };
    for (int step = 0; step < steps; ++step) {
      turn();
      evaluate(trial_, &surface_);
      if (trial_.density == -kInfinity) return 0;
      frame_of(trial_.features.roughness)
          .root.transposed_product(surface_.gradient, force_);
      for (std::size_t i = 0; i < size_; ++i)
        momentum_[i] += angle * (force_[i] + z[i]);
      turn();
    }
    return consider_trial(energy -
                          dot(momentum_.data(), momentum_.data(), size_) / 2);
  }

  const Model& model_;
  const Cancellation& cancellation_;
  Density density_;
  const SplinePrior& prior_;
  std::size_t size_;
  Deviates deviates_{0};
  State state_;
  State trial_;
  // The frames are made at this state's features, each when first needed.
  State reference_;
  std::array<std::optional<Frame>, SplinePrior::kRoughnesses> frames_;
  JumpProposal proposal_;
  std::size_t sweeps_ = 0;
  long sweeps_per_draw_ = 1;
  double steps_ = 2;
  Surface surface_;
  Numbers momentum_;
  Numbers force_;
};

}  // namespace

Numbers draw_spline(const Model& model, std::size_t count,
                    const Cancellation& cancellation) {
  return SplineSampler(model, cancellation).draw(count);
}

}  // namespace agetest
