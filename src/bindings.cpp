// The functions that R calls: conversions only. They share one file because
// every file that includes Rcpp adds a megabyte to the installed package.
#include <RcppArmadillo.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "calibration/order_statistics.h"
#include "console.h"
#include "exact/kendall.h"
#include "exact/simplex.h"
#include "from_r.h"
#include "simulation/bootstrap.h"
#include "simulation/engine.h"
#include "simulation/paths.h"
#include "simulation/study.h"
#include "statistics/evaluator.h"
#include "statistics/hazard_scan.h"
#include "statistics/spacing_weights.h"

using namespace agetest;

namespace {

std::vector<double> spacings_of(const Lifetimes& lifetimes) {
  std::vector<double> spacings(lifetimes.failures());
  lifetimes.normalised_spacings(spacings.data());
  return spacings;
}

// Calls `use` with the simulation that `model` describes.
template <class Use>
auto with_simulation(const Rcpp::List& model, const Rcpp::List& settings,
                     Use use) {
  const std::string kind = text(model, "kind");
  const Statistics statistics = read_statistics(model["statistics"]);
  const std::uint64_t seed = read_seed(settings["seed"]);
  if (kind == "bootstrap") {
    const BootstrapPlan plan(read_lifetimes(model["lifetimes"]),
                             read_grid(model["grid"]), statistics[0], seed);
    return use(bootstrap_simulation(plan));
  }
  const std::size_t units = count(model, "units");
  const std::size_t failures = count(model, "failures");
  const AgeSource lifetimes = read_ages(model["lifetimes"]);
  if (kind == "study") {
    const StudyPlan plan{
        statistics, units, failures, lifetimes, read_ages(model["censoring"]),
        seed};
    return use(study_simulation(plan));
  }
  const SpacingsPlan plan{statistics, units, failures, lifetimes.law, seed};
  return use(
      spacings_simulation(plan, choose_path(text(settings, "path"), failures)));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_spacings(const Rcpp::List& lifetimes) {
  return spacings_of(read_lifetimes(lifetimes));
}

// [[Rcpp::export(rng = false)]]
double cpp_equivalent_age(const Rcpp::List& lifetimes, double age) {
  const Lifetimes data = read_lifetimes(lifetimes);
  return equivalent_age(data, spacings_of(data).data(), age);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_risk_table(const Rcpp::List& lifetimes) {
  std::vector<Departure> departures;
  read_lifetimes(lifetimes).departures(departures);
  std::vector<double> age;
  std::vector<double> at_risk;
  std::vector<double> failed;
  for (const Departure& at : departures) {
    age.push_back(at.age);
    at_risk.push_back(at.at_risk);
    failed.push_back(at.failed);
  }
  return Rcpp::List::create(Rcpp::_["age"] = age, Rcpp::_["at_risk"] = at_risk,
                            Rcpp::_["failed"] = failed);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_spread(const Rcpp::List& lifetimes, const Rcpp::List& grid,
                      bool local_rates) {
  Lifetimes data = read_lifetimes(lifetimes);
  spread(data, read_grid(grid),
         local_rates ? CellRate::local : CellRate::pooled);
  std::vector<double> entry;
  std::vector<double> exit;
  std::vector<bool> failed;
  for (const Unit& unit : data.units) {
    entry.push_back(unit.entry);
    exit.push_back(unit.exit);
    failed.push_back(unit.failed);
  }
  return Rcpp::List::create(Rcpp::_["entry"] = entry, Rcpp::_["exit"] = exit,
                            Rcpp::_["failed"] = failed);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_evaluate(const Rcpp::List& lifetimes,
                                 const Rcpp::List& statistics) {
  Lifetimes data = read_lifetimes(lifetimes);
  const Statistics requested = read_statistics(statistics);
  std::vector<double> values(requested.size());
  run_interruptibly([&](const Cancellation& cancellation) {
    Evaluator(requested, cancellation).evaluate(data, values.data());
  });
  return values;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_window_scores(const std::vector<double>& spacings) {
  portable::WindowScores windows;
  run_interruptibly([&](const Cancellation& cancellation) {
    portable::Workspace workspace;
    portable::Sample<double> sample(spacings.size(), workspace, cancellation);
    std::copy(spacings.begin(), spacings.end(),
              workspace.spacings.get(spacings.size()));
    portable::HazardScan<double>(spacings.size()).run(sample, windows);
  });
  return Rcpp::List::create(
      Rcpp::_["from"] = windows.from, Rcpp::_["to"] = windows.to,
      Rcpp::_["score"] = windows.score, Rcpp::_["penalty"] = windows.penalty);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_simulate(const Rcpp::List& model,
                                 const Rcpp::List& settings) {
  return with_simulation(model, settings, [&](const Simulation& simulation) {
    const std::size_t replicates = count(settings, "replicates");
    Rcpp::NumericMatrix values = Rcpp::no_init(
        static_cast<int>(replicates), static_cast<int>(simulation.columns));
    Console console(number(settings, "progress") != 0);
    simulate_values(simulation, replicates, count(settings, "threads"),
                    console.watcher(), values.begin());
    return values;
  });
}

// The p-value, and the number of replicates that it rests on.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_simulate_p(const Rcpp::List& model,
                                   const Rcpp::List& settings,
                                   double observed) {
  const Tally tally =
      with_simulation(model, settings, [&](const Simulation& simulation) {
        Console console(number(settings, "progress") != 0);
        return simulate_tally(simulation, count(settings, "replicates"),
                              observed, count(settings, "threads"),
                              console.watcher());
      });
  return {tally.p_value(read_statistics(model["statistics"])[0].tail),
          static_cast<double>(tally.defined)};
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_upper_tail(const arma::vec& values, int size) {
  const arma::vec tail = upper_tail(values, size);
  return {tail.begin(), tail.end()};
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_count_above(const arma::vec& values,
                                    const arma::vec& bounds) {
  const arma::vec counts = counts_above(values, bounds);
  return {counts.begin(), counts.end()};
}

// [[Rcpp::export(rng = false)]]
arma::mat cpp_step_down(const arma::mat& values) {
  return step_down_min_p(values);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_spacing_weights(const std::string& kernel, int size) {
  return spacing_weights(kernel, size);
}

// [[Rcpp::export(rng = false)]]
double cpp_simplex_tail(const std::vector<double>& weights, double threshold,
                        bool by_inversion) {
  if (!by_inversion) return simplex_tail_by_recurrence(weights, threshold);
  double tail = 0;
  run_interruptibly([&](const Cancellation& cancellation) {
    tail = simplex_tail_by_inversion(weights, threshold, cancellation);
  });
  return tail;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_kendall_lower_half(int size) {
  return kendall_lower_half(size);
}

// [[Rcpp::export(rng = false)]]
double cpp_kendall_lower_tail(int size, double inversions) {
  double tail = 0;
  run_interruptibly([&](const Cancellation& cancellation) {
    tail = kendall_lower_tail(size, inversions, cancellation);
  });
  return tail;
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_paths() {
  std::vector<std::string> names;
  for (const Path* path : available_paths()) names.emplace_back(path->name);
  return names;
}

// The rest serve the tests.

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_vector_math(const std::string& path,
                                    const std::string& name,
                                    std::vector<double> x) {
  const Path& chosen = choose_path(path, 1);
  for (double& value : x) value = chosen.apply(name, value);
  return x;
}

// 64-bit words travel as decimal strings.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_generator_bits(
    const std::string& path, const std::vector<std::string>& state, int size) {
  StreamState words{};
  for (std::size_t i = 0; i < words.size(); ++i) {
    words[i] = std::stoull(state.at(i));
  }
  std::vector<std::string> outputs;
  for (const std::uint64_t word : choose_path(path, 1).bits(words, size)) {
    outputs.push_back(std::to_string(word));
  }
  return outputs;
}

// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_stream_state(const Rcpp::NumericVector& seed,
                                          int stream) {
  std::vector<std::string> words;
  for (const std::uint64_t word : stream_state(read_seed(seed), stream)) {
    words.push_back(std::to_string(word));
  }
  return words;
}
