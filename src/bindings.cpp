// The functions that R calls for the tests: conversions only. They share one
// file because every file that includes Rcpp adds a megabyte to the installed
// package.
#include <RcppArmadillo.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "calibration/order_statistics.h"
#include "console.h"
#include "exact/aarset.h"
#include "exact/kendall.h"
#include "exact/simplex.h"
#include "from_r.h"
#include "observations/rows.h"
#include "own_statistics.h"
#include "simulation/bootstrap.h"
#include "simulation/conditional.h"
#include "simulation/engine.h"
#include "simulation/paths.h"
#include "simulation/permutation.h"
#include "simulation/study.h"
#include "statistics/evaluator.h"
#include "statistics/hazard_distance.h"
#include "statistics/hazard_scan.h"
#include "statistics/spacing_weights.h"
#include "to_r.h"

using namespace agetest;

namespace {

using Rcpp::_;

// Calls `use` with the simulation that `model` describes.
template <class Use>
auto with_simulation(const Rcpp::List& model, const Statistics& statistics,
                     const Rcpp::List& settings, Use use) {
  const std::string kind = text(model, "kind");
  const std::uint64_t seed = read_seed(settings["seed"]);
  if (kind == "permutation") {
    const PermutationPlan plan{numbers(model, "gaps"),
                               number(model, "enumerates") != 0, seed};
    return use(permutation_simulation(plan));
  }
  if (kind == "conditional") {
    const ConditionalPlan plan(read_rows(model["rows"]), statistics, seed);
    return use(conditional_simulation(plan));
  }
  if (kind == "bootstrap") {
    const Rows rows = read_rows(model["rows"]);
    const Reduction reduction = read_reduction(model);
    std::unique_ptr<BootstrapPlan> plan;
    run_interruptibly([&](const Cancellation& cancellation) {
      plan = std::make_unique<BootstrapPlan>(
          plan_bootstrap(rows, reduction, statistics, seed, cancellation));
    });
    return use(bootstrap_simulation(*plan));
  }
  const std::size_t units = count(model, "units");
  const std::size_t failures = count(model, "failures");
  const AgeSource lifetimes = read_ages(model["lifetimes"]);
  if (kind == "study") {
    const StudyPlan plan{statistics,
                         units,
                         failures,
                         lifetimes,
                         read_ages(model["censoring"]),
                         numbers(model, "inspections"),
                         number(model, "resamples") != 0,
                         seed};
    return use(study_simulation(plan));
  }
  const SpacingsPlan plan{statistics,    units, failures,
                          lifetimes.law, seed,  kind == "weibull"};
  return use(
      spacings_simulation(plan, choose_path(text(settings, "path"), failures)));
}

// Calls `use` with the lifetimes that `data` reduce to, and the fitted clock.
template <class Use>
void with_lifetimes(const Rcpp::List& data, Use use) {
  const Rows rows = read_rows(data["rows"]);
  const Reduction reduction = read_reduction(data);
  run_interruptibly([&](const Cancellation& cancellation) {
    Reducer reducer(reduction, cancellation);
    const Lifetimes& lifetimes = reducer.reduce(rows);
    use(lifetimes, reducer.fitter().last().clock, cancellation);
  });
}

}  // namespace

// `order` sorts the lower bounds, and counts from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_standard_rows(const Rcpp::List& recorded,
                             const Rcpp::IntegerVector& order) {
  Rows rows = read_rows(recorded, order.begin());
  standardise_recorded(rows);
  const Rcpp::List table = write_rows(rows, recorded);
  const Census census = take_census(rows);
  return Rcpp::List::create(
      _["rows"] = table, _["overlaps"] = intervals_overlap(rows),
      _["failures"] = census.failures, _["survivors"] = census.survivors,
      _["in_intervals"] = census.in_intervals, _["ties"] = census.ties,
      _["time_at_risk"] = census.time_at_risk,
      _["squared_widths"] = census.squared_widths,
      _["first_entry"] = census.first_entry,
      _["last_failure"] = census.last_failure, _["oldest"] = census.oldest,
      _["oldest_survivors"] = census.oldest_survivors);
}

// The statistics' `values`, their `ages` in means, and the number of spacings.
// A statistic that locates a split gives the age there.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_evaluate(const Rcpp::List& data, const Rcpp::List& statistics) {
  const RequestedStatistics request(statistics);
  const Statistics& requested = request.all();
  const std::size_t shared = count(data, "shared_spacings");
  std::vector<double> values(requested.size());
  std::vector<double> ages;
  double size = 0;
  with_lifetimes(data, [&](const Lifetimes& lifetimes, const Clock& /*clock*/,
                           const Cancellation& cancellation) {
    Evaluator evaluator(requested, cancellation, shared);
    evaluator.set_ages(requested, lifetimes);
    evaluator.evaluate(lifetimes, values.data());
    for (std::size_t i = 0; i < requested.size(); ++i) {
      ages.push_back(evaluator.statistic(i).age);
      if (requested[i].locates) values[i] = lifetimes.age_after(values[i]);
    }
    size = static_cast<double>(shared > 0 ? shared : lifetimes.size());
  });
  request.finish(values.data(), 1, values.size());
  return Rcpp::List::create(_["values"] = values, _["ages"] = ages,
                            _["size"] = size);
}

// The spacings, on the fitted clock, and the risk table, by age.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lifetimes(const Rcpp::List& data) {
  const std::size_t shared = count(data, "shared_spacings");
  std::vector<double> spacings;
  std::vector<Departure> table;
  with_lifetimes(data, [&](const Lifetimes& lifetimes, const Clock& clock,
                           const Cancellation& /*cancellation*/) {
    spacings.resize(shared > 0 ? shared : lifetimes.size());
    lifetimes.spacings(spacings.data(), spacings.size());
    lifetimes.departures(table);
    for (Departure& at : table) at.age = clock.age(at.age);
  });
  return Rcpp::List::create(_["spacings"] = spacings,
                            _["age"] = column(table, &Departure::age),
                            _["at_risk"] = column(table, &Departure::at_risk),
                            _["failed"] = column(table, &Departure::failed));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hazard_points(const Rcpp::List& data) {
  std::vector<double> ages;
  std::vector<double> fitted;
  std::vector<double> hazards;
  std::vector<double> errors;
  double start = 0;
  with_lifetimes(data, [&](const Lifetimes& lifetimes, const Clock& clock,
                           const Cancellation& /*cancellation*/) {
    std::vector<Departure> table;
    lifetimes.departures(table);
    start = lifetimes.first_entry();
    over_hazard_points(table, [&](double time, double hazard, double error) {
      ages.push_back(clock.age(time));
      fitted.push_back(time - start);
      hazards.push_back(hazard);
      errors.push_back(error);
    });
  });
  return Rcpp::List::create(_["age"] = ages, _["fitted"] = fitted,
                            _["hazard"] = hazards, _["error"] = errors,
                            _["start"] = start);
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
  const RequestedStatistics request(Rcpp::as<Rcpp::List>(model["statistics"]));
  const std::size_t replicates = count(settings, "replicates");
  const auto run = [&](const Simulation& simulation) {
    const std::size_t columns = simulation.columns;
    Rcpp::NumericMatrix values =
        Rcpp::no_init(static_cast<int>(replicates), static_cast<int>(columns));
    double* matrix = values.begin();
    const auto keep = [&](const double* batch, std::size_t first,
                          std::size_t rows) {
      copy_replicates(batch, rows, columns, matrix + first, replicates);
    };
    Console console(number(settings, "progress") != 0);
    if (request.calls_r()) {
      request.simulate(simulation, replicates, console.watcher(), keep);
    } else {
      simulate_values(simulation, replicates, count(settings, "threads"),
                      console.watcher(), matrix);
    }
    return values;
  };
  return with_simulation(model, request.all(), settings, run);
}

// The p-value, and the number of replicates that it rests on.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_simulate_p(const Rcpp::List& model,
                                   const Rcpp::List& settings,
                                   double observed) {
  const RequestedStatistics request(Rcpp::as<Rcpp::List>(model["statistics"]));
  const std::size_t replicates = count(settings, "replicates");
  const auto run = [&](const Simulation& simulation) {
    Console console(number(settings, "progress") != 0);
    if (!request.calls_r()) {
      return simulate_tally(simulation, replicates, observed,
                            count(settings, "threads"), console.watcher());
    }
    Tally sum;
    request.simulate(simulation, replicates, console.watcher(),
                     [&](const double* batch, std::size_t /*first*/,
                         std::size_t rows) { sum.add(observed, batch, rows); });
    return sum;
  };
  const Tally tally = with_simulation(model, request.all(), settings, run);
  return {tally.p_value(request.all()[0].tail),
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
Rcpp::NumericVector cpp_aarset_masses(int size) {
  Rcpp::NumericVector masses = Rcpp::no_init(size);
  aarset_masses(size, masses.begin());
  return masses;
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
