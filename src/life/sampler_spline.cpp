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

#include "life/jump_proposal.h"
#include "life/sampler.h"

namespace agetest {
namespace {

// Before the draws come so many rounds of so many sweeps. After each round the
// normal approximations are made again, at the features then reached.
constexpr int kRounds = 3;
constexpr int kSweepsInRound = 36;
// A path gets as many steps as it takes for this share to be accepted.
constexpr double kAcceptedPaths = 0.68;
constexpr double kMostSteps = 24;

// With more failures than are easy, a chain could stay for ever at jumps that
// are nearly right. So it starts with rounds in which the data count for less:
// about that many failures, and so many times more in each round.
constexpr double kEasyFailures = 400;
constexpr double kTempering = 3;
// Failures in wide intervals are harder still, since very different curves fit
// them. If they are most, a draw takes two sweeps, or four if the rows are few.
// There is also a chain for each easy number of them. A kind of curve then gets
// about the share of the chains that fewer failures would give it, which errs
// towards wide limits.
constexpr std::size_t kCheapRows = 40;
constexpr double kMostChains = 12;
// Many distinct intervals cost more, and leave less open.
constexpr double kRowsInAllChains = 3000;

double failures_in_wide_intervals(const Model& model) {
  const Numbers& knots = model.layout.knots;
  double failures = 0;
  for (const Row& row : model.data.rows) {
    if (!row.is_interval()) continue;
    const double segments = place_of(knots, std::log(row.upper)) -
                            place_of(knots, std::log(row.lower));
    failures += segments > 1.5 ? row.count : 0;
  }
  return failures;
}

// The normal approximation for one roughness.
struct Frame {
  // The mode, with its jumps as a spline.
  Numbers whole;
  Root root;
  JumpProposal proposal;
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
    derivatives_.has_hessian = false;
  }

  Numbers draw(std::size_t count) {
    std::vector<std::size_t> places(count);
    std::iota(places.begin(), places.end(), 0);
    for (std::size_t i = count; i > 1; --i) {
      std::swap(places[i - 1], places[deviates_.below(i)]);
    }
    Numbers points;
    Numbers point;
    const double wide = failures_in_wide_intervals(model_);
    const auto rows = static_cast<double>(model_.data.rows.size());
    const auto chains = static_cast<std::size_t>(
        std::clamp(std::min(wide / kEasyFailures, kRowsInAllChains / rows), 1.0,
                   kMostChains));
    const int affordable = model_.data.rows.size() > kCheapRows ? 2 : 4;
    const int sweeps = 2 * wide > model_.support.failures ? affordable : 1;
    const std::size_t length = (count - 1) / chains + 1;
    for (std::size_t i = 0; i < count; ++i) {
      if (i % length == 0) warm_up();
      for (int sweep = 0; sweep < sweeps; ++sweep) take_sweep();
      write_draw(point);
      points.resize(count * point.size());
      std::copy(point.begin(), point.end(), &points[places[i] * point.size()]);
    }
    return points;
  }

 private:
  void warm_up() {
    const double hardness =
        std::max(model_.support.failures / kEasyFailures, 1.0);
    state_ = {};
    state_.features.roughness = model_.roughness;
    state_.point = model_.approximation.mode;
    const auto tempered =
        static_cast<int>(std::log(hardness) / std::log(kTempering));
    for (int round = -tempered; round < kRounds; ++round) {
      density_.temper(std::pow(kTempering, std::min(round, 0)));
      restart();
      // A jump that is a little off would soon get a second to make up for it.
      for (int sweep = 0; sweep < kSweepsInRound; ++sweep) shift_jump();
      const double gain = 0.4 / std::max(round + 1, 1);
      for (int sweep = 0; sweep < kSweepsInRound; ++sweep) {
        move_roughness();
        steps_ *= std::exp(gain * (kAcceptedPaths - take_sweep()));
        steps_ = std::clamp(steps_, 1.0, kMostSteps);
      }
    }
    if (state_.density == -kInfinity) throw NoFit{"no_convergence"};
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
    shift_jump();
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

  // Two jumps close together can fit as one does, and no single move would join
  // them. If they are truly two, the chain soon adds the second again.
  void join_close_jumps() {
    const Numbers& knots = model_.layout.knots;
    Jumps& jumps = state_.features.jumps = in_order(state_.features.jumps);
    for (std::size_t i = 1; i < kMostJumps; ++i) {
      Jump& first = jumps[i - 1];
      Jump& second = jumps[i];
      if (first.size * second.size <= 0 ||
          place_of(knots, second.log_age) > place_of(knots, first.log_age) + 1)
        continue;
      second.size += first.size;
      second.log_age -= (second.log_age - first.log_age) *
                        std::expm1(first.size) / std::expm1(second.size);
      first = {};
    }
    // in_order() has put those not made at an infinite age.
    for (Jump& jump : jumps) jump = jump.size == 0 ? Jump{} : jump;
    density_.change_jumps(state_.features);
  }

  void restart() {
    join_close_jumps();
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
    const Root root(model_, normal.covariance);
    frame = {
        normal.mode, root, JumpProposal(model_, density_, root, roughness), {}};
    add_multiple(1, features.jumps_as_spline.data(),
                 features.jumps_as_spline.size(), frame->whole.data());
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
        density_.posterior(state.centre, features, &derivatives_);
    features.early_hazards.swap(reference_.features.early_hazards);
    if (density > -kInfinity) {
      frame.root.transposed_product(derivatives_.gradient, force_);
      frame.root.add_product(force_, state.centre);
    }
    if (jumps.empty()) frame.smooth_centre = state.centre;
  }

  void evaluate(State& state, Derivatives* derivatives = nullptr) {
    const Root& root = frame_of(state.features.roughness).root;
    state.point = state.centre;
    root.add_product(state.z, state.point);
    state.density =
        density_.posterior(state.point, state.features, derivatives) +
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

  void move_roughness() {
    const std::size_t step = 1 + deviates_.below(2);
    const std::size_t now = state_.features.roughness;
    const bool goes_up = deviates_.uniform() < 0.5;
    if (goes_up ? now + step >= frames_.size() : now < step) return;
    trial_ = state_;
    trial_.features.roughness = goes_up ? now + step : now - step;
    find_centre(trial_);
    consider_trial(0);
  }

  void add_or_remove_jump(std::size_t which) {
    trial_ = state_;
    const Numbers& knots = model_.layout.knots;
    JumpProposal& proposal = frame_of(state_.features.roughness).proposal;
    Jump jump = state_.features.jumps[which];
    const bool adds = jump.size == 0;
    if (adds) {
      proposal.aim(prior_, state_.centre);
      jump = proposal.draw(knots, deviates_);
    }
    trial_.features.jumps[which] = adds ? jump : Jump{};
    density_.change_jumps(trial_.features);
    find_centre(trial_);
    if (!adds) proposal.aim(prior_, trial_.centre);
    const double log_odds =
        prior_.log_density(jump) - proposal.log_density(knots, jump);
    consider_trial(adds ? log_odds : -log_odds);
  }

  // The data may tell a jump's age or size closely or hardly at all, so the
  // steps come in all lengths.
  void shift_jump() {
    const Jumps& jumps = state_.features.jumps;
    if (state_.features.jumps_as_spline.empty()) return;
    std::size_t which = deviates_.below(kMostJumps);
    while (jumps[which].size == 0) which = deviates_.below(kMostJumps);
    const Jump old = jumps[which];
    double step = 2 * deviates_.normal();
    step *= std::pow(model_.support.failures, -deviates_.uniform() / 2);
    const Numbers& knots = model_.layout.knots;
    Jump jump = old;
    if (deviates_.uniform() < 0.55) {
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
      evaluate(trial_, &derivatives_);
      if (trial_.density == -kInfinity) return 0;
      frame_of(trial_.features.roughness)
          .root.transposed_product(derivatives_.gradient, force_);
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
  std::size_t sweeps_ = 0;
  double steps_ = 2;
  Derivatives derivatives_;
  Numbers momentum_;
  Numbers force_;
};

}  // namespace

Numbers draw_spline(const Model& model, std::size_t count,
                    const Cancellation& cancellation) {
  return SplineSampler(model, cancellation).draw(count);
}

}  // namespace agetest
