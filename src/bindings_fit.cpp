// The functions that R calls for the fits and the life model: conversions only.
#include <RcppArmadillo.h>

#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "console.h"
#include "fit/block_scan.h"
#include "fit/fitter.h"
#include "fit/score.h"
#include "forecast/forecast.h"
#include "life/central.h"
#include "life/posterior.h"
#include "life/replacement.h"
#include "life/sampler.h"
#include "life_from_r.h"
#include "to_r.h"

using namespace agetest;

namespace {

using Rcpp::_;

// One interval after another.
void append(const Interval& interval, Numbers& flat) {
  flat.insert(flat.end(), {interval.estimate, interval.lower, interval.upper});
}

// Adds to a list one entry at a time, which compiles to little code.
template <class Value>
void put(Rcpp::List& list, const char* name, const Value& value) {
  list.push_back(Rcpp::wrap(value), name);
}

Rcpp::List write_merged(const MergedRows& data) {
  Rcpp::List rows;
  put(rows, "entry", column(data.rows, &Row::entry));
  put(rows, "lower", column(data.rows, &Row::lower));
  put(rows, "upper", column(data.rows, &Row::upper));
  put(rows, "count", column(data.rows, &Row::count));
  put(rows, "pattern", patterns_of(data.rows));
  const Covariates& own = data.covariates;
  const Rcpp::NumericMatrix by_pattern(static_cast<int>(own.terms),
                                       static_cast<int>(own.patterns),
                                       own.values.begin());
  Rcpp::List list;
  put(list, "rows", rows);
  put(list, "covariates", Rcpp::transpose(by_pattern));
  if (!data.history.since.empty()) {
    Numbers previous(data.history.previous.begin(),
                     data.history.previous.end());
    for (double& number : previous) number += 1;
    Rcpp::List history;
    put(history, "since", data.history.since);
    put(history, "previous", previous);
    put(list, "history", history);
  }
  put(list, "centre", data.centre);
  put(list, "gradient", data.gradient);
  put(list, "hessian", data.hessian);
  return list;
}

Rcpp::List write_model(const FittedModel& fitted) {
  const Model& model = fitted.model;
  const Layout& layout = model.layout;
  Rcpp::List list;
  put(list, "knots", layout.all_knots());
  put(list, "action", kActions[static_cast<std::size_t>(model.action)]);
  put(list, "has_cure", model.has_cure);
  if (model.has_cure) put(list, "cure_p_value", model.cure_p_value);
  if (model.is_repaired) put(list, "variance", model.variance);
  put(list, "estimate", fitted.estimate.mode);
  put(list, "estimate_covariance", fitted.estimate.covariance);
  put(list, "mode", model.approximation.mode);
  put(list, "covariance", model.approximation.covariance);
  put(list, "start", model.support.start);
  put(list, "first", model.support.first);
  put(list, "working", model.support.working);
  put(list, "last", model.support.last);
  put(list, "has_left_censored", model.support.has_left_censored);
  put(list, "ends_with_survivors", model.support.ends_with_survivors);
  put(list, "shape", model.shape);
  put(list, "holds_shape", model.holds_shape);
  put(list, "shape_power", model.shape_power);
  put(list, "merged", write_merged(model.data));
  if (model.family != Family::spline) {
    put(list, "log_likelihood", fitted.log_likelihood);
    return list;
  }
  put(list, "fitted_knots", static_cast<double>(layout.knots.size()));
  put(list, "first_inner", static_cast<double>(layout.first_inner));
  put(list, "last_inner", static_cast<double>(layout.last_inner));
  put(list, "cells_per_segment", static_cast<double>(layout.cells_per_segment));
  put(list, "centre", layout.centre);
  put(list, "spread", layout.spread);
  put(list, "least_slope", least_early_slope(model));
  put(list, "failures", model.support.failures);
  put(list, "level", model.level);
  put(list, "typical_hazard", model.typical_hazard);
  put(list, "roughness", static_cast<double>(model.roughness));
  return list;
}

// Runs `work`, and returns a list with the `reason` if it finds no fit.
template <class Work>
Rcpp::List attempt(Work work) {
  Rcpp::List failure;
  try {
    run_interruptibly(work);
  } catch (const NoFit& fault) {
    put(failure, "reason", fault.reason);
  }
  return failure;
}

Quantity read_quantity(const std::string& name) {
  if (name == "log_hazard") return Quantity::log_hazard;
  if (name == "log_age") return Quantity::log_age;
  if (name == "mean_residual_life") return Quantity::mean_residual_life;
  if (name == "life_until_last") return Quantity::life_until_last;
  if (name == "mttf") return Quantity::mttf;
  if (name == "restricted_mean") return Quantity::restricted_mean;
  if (name != "cumulative_hazard") Rcpp::stop("Unknown quantity: " + name);
  return Quantity::cumulative_hazard;
}

// See fleet_for_core() in R.
Fleet read_fleet(const Rcpp::List& list) {
  Fleet fleet{numbers(list, "age"), numbers(list, "count"), {}, {}};
  for (const double end : numbers(list, "kind_ends")) {
    fleet.kind_ends.push_back(static_cast<std::size_t>(end));
  }
  const Rcpp::List covariates = list["covariates"];
  for (const SEXP own : covariates) {
    fleet.covariates.push_back(Rcpp::as<Numbers>(own));
  }
  return fleet;
}

Outlook read_outlook(const Rcpp::List& list) {
  return {numbers(list, "horizons"),
          {number(list, "renews") != 0, number(list, "end"),
           number(list, "replaces") != 0}};
}

}  // namespace

// The `hessian` has only its upper triangle.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit(const Rcpp::List& data) {
  const Rows rows = read_rows(data["rows"]);
  const Reduction reduction = read_reduction(data);
  Fit fit;
  std::vector<double> hessian;
  run_interruptibly([&](const Cancellation& cancellation) {
    Fitter fitter(reduction.covariates, cancellation);
    fit = fitter.fit(rows, reduction.family);
    hessian = fitter.derivatives().hessian;
  });
  return Rcpp::List::create(
      _["point"] = fit.point, _["hessian"] = hessian,
      _["level"] = fit.clock.level, _["slope"] = fit.clock.slope,
      _["factors"] = fit.factors, _["log_likelihood"] = fit.log_likelihood,
      _["converged"] = fit.converged);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_score(const Rcpp::List& data, const Rcpp::NumericMatrix& terms,
                     bool drifts, double pieces, double held) {
  const Rows rows = read_rows(data["rows"]);
  const Covariates fitted = read_covariates(data["covariates"]);
  const Covariates tested = read_covariates(terms);
  Score score;
  run_interruptibly([&](const Cancellation& cancellation) {
    score = score_terms(rows, fitted, tested, drifts,
                        static_cast<std::size_t>(pieces), held, cancellation);
  });
  return Rcpp::List::create(_["point"] = score.point,
                            _["gradient"] = score.derivatives.gradient,
                            _["hessian"] = score.derivatives.hessian,
                            _["squares"] = score.squares.hessian);
}

// The Weibull `shape`, the signed `root` against a shape of 1, and the `limits`
// against which the root would be each of `targets`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_weibull_shape(const Rcpp::List& data,
                             std::vector<double> targets) {
  const Rows rows = read_rows(data["rows"]);
  const Covariates covariates = read_covariates(data["covariates"]);
  double shape = 0;
  double root = 0;
  run_interruptibly([&](const Cancellation& cancellation) {
    Fitter fitter(covariates, cancellation);
    root = fitter.weibull_root(rows);
    shape = fitter.last().clock.slope;
    for (double& target : targets) {
      target = fitter.shape_with_root(target);
    }
  });
  return Rcpp::List::create(_["shape"] = shape, _["root"] = root,
                            _["limits"] = targets);
}

// [[Rcpp::export(rng = false)]]
double cpp_turn_score(const Rcpp::List& data, const std::vector<double>& breaks,
                      int first, int middle, int last, int sign) {
  const Rows rows = read_rows(data["rows"]);
  const Covariates covariates = read_covariates(data["covariates"]);
  double score = 0;
  run_interruptibly([&](const Cancellation& cancellation) {
    score = turn_score(rows, covariates, breaks, first, middle, last, sign,
                       cancellation);
  });
  return score;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_block_scores(const Rcpp::List& data,
                            const std::vector<double>& breaks) {
  const Rows rows = read_rows(data["rows"]);
  const Covariates covariates = read_covariates(data["covariates"]);
  std::vector<BlockPair> pairs;
  run_interruptibly([&](const Cancellation& cancellation) {
    pairs = scan_blocks(rows, covariates, breaks, cancellation);
  });
  return Rcpp::List::create(_["first"] = column(pairs, &BlockPair::first),
                            _["middle"] = column(pairs, &BlockPair::middle),
                            _["last"] = column(pairs, &BlockPair::last),
                            _["score"] = column(pairs, &BlockPair::score));
}

// Returns the model, or only the `reason` why there is none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_model(const Rcpp::List& data, const Rcpp::List& request) {
  MergedRows all = read_data(data);
  const ModelRequest asked{
      read_family(request),         text(request, "effect") == "time",
      number(request, "cure") != 0, number(request, "shape"),
      number(request, "crowding"),  number(request, "variance")};
  const bool is_rough = number(request, "is_rough") != 0;
  FittedModel fitted;
  const Rcpp::List failure = attempt([&](const Cancellation& cancellation) {
    fitted = is_rough ? fit_roughly(all, asked, cancellation)
                      : fit_model(std::move(all), asked, cancellation);
  });
  return failure.size() > 0 ? failure : write_model(fitted);
}

// Returns the `draws`, or only the `reason` why there are none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_posterior(const Rcpp::List& stored, int size) {
  const Model model = read_model(stored);
  const auto draw = model.family == Family::spline ? draw_spline : draw_named;
  Numbers draws;
  Rcpp::List list = attempt([&](const Cancellation& cancellation) {
    draws = draw(model, size, cancellation);
  });
  put(list, "draws", draws);
  return list;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_central_curve(const Rcpp::List& stored) {
  const ModeDraws draws(read_stored_model(stored), {}, 0, 0);
  const double start = std::log(number(stored, "start"));
  Spline central;
  Rcpp::List list = attempt(
      [&](const Cancellation&) { central = central_curve(draws, start); });
  put(list, "knots", central.knots);
  put(list, "log_rates", central.log_rates);
  return list;
}

// A positive `mode` asks for that mode's incidence.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_life_values(const Rcpp::List& modes,
                                    const std::string& quantity,
                                    const std::vector<double>& points,
                                    const std::vector<double>& given,
                                    int mode) {
  const LifeDraws draws = read_life_draws(modes);
  if (points.empty() || given.size() != points.size() ||
      mode > static_cast<int>(draws.modes.size())) {
    Rcpp::stop("The ages or the mode asked for do not suit the curve.");
  }
  const Quantity wanted =
      read_quantity(mode > 0 ? "cumulative_hazard" : quantity);
  Rcpp::NumericMatrix values = Rcpp::no_init(static_cast<int>(draws.size() + 1),
                                             static_cast<int>(points.size()));
  double* matrix = values.begin();
  run_interruptibly([&](const Cancellation& cancellation) {
    if (mode > 0) {
      evaluate_incidence(draws, mode - 1, points, given[0], matrix,
                         cancellation);
    } else {
      evaluate_draws(draws, wanted, points, given, matrix, cancellation);
    }
  });
  return values;
}

// Each column holds an estimate, and then its draws.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_intervals(const Rcpp::NumericMatrix& values,
                                  double level) {
  Numbers flat;
  Numbers draws;
  for (const double* own = values.begin(); own < values.end();
       own += values.nrow()) {
    draws.assign(own + 1, own + values.nrow());
    append(summary_of(*own, draws, level), flat);
  }
  return flat;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_replacement(const Rcpp::List& modes, const Rcpp::List& asked) {
  const LifeDraws draws = read_life_draws(modes);
  const Question question{numbers(asked, "planned_costs"),
                          number(asked, "discount"),
                          number(asked, "youngest"),
                          number(asked, "oldest"),
                          number(asked, "baseline"),
                          number(asked, "least_saving"),
                          number(asked, "level"),
                          {number(asked, "mission"), number(asked, "cost_time"),
                           number(asked, "cost_early")}};
  Decisions decisions;
  run_interruptibly([&](const Cancellation& cancellation) {
    decisions = decide(draws, question, cancellation);
  });
  const std::vector<Decision>& cases = decisions.by_cost;
  Numbers ages;
  Numbers rates;
  for (const Decision& decision : cases) {
    append(decision.age, ages);
    for (const Interval& rate : decision.rates) append(rate, rates);
  }
  Rcpp::List result;
  put(result, "log_age", ages);
  put(result, "cost_rate", column(cases, &Decision::cost_rate));
  put(result, "baseline_rate", column(cases, &Decision::baseline_rate));
  put(result, "saving", column(cases, &Decision::saving));
  put(result, "saving_lower", column(cases, &Decision::saving_lower));
  put(result, "shown", decisions.shown);
  put(result, "rates", rates);
  return result;
}

// Returns the intervals, or only the `reason` why there are none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast(const Rcpp::List& modes, const Rcpp::List& fine,
                        const Rcpp::List& coarse, const Rcpp::List& asked,
                        double level) {
  LifeDraws draws = read_life_draws(modes);
  const Fleet fine_cells = read_fleet(fine);
  const Fleet coarse_cells = read_fleet(coarse);
  const Outlook outlook = read_outlook(asked);
  Forecast found;
  Rcpp::List list = attempt([&](const Cancellation& cancellation) {
    found =
        forecast(draws, fine_cells, coarse_cells, outlook, level, cancellation);
  });
  Numbers flat;
  for (const Interval& interval : found.failures) append(interval, flat);
  for (const Interval& interval : found.planned) append(interval, flat);
  put(list, "intervals", flat);
  return list;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_failure_chances(const Rcpp::List& modes,
                                        const Rcpp::List& units,
                                        const Rcpp::List& asked) {
  LifeDraws draws = read_life_draws(modes);
  const Fleet fleet = read_fleet(units);
  const Outlook outlook = read_outlook(asked);
  Numbers chances;
  run_interruptibly([&](const Cancellation& cancellation) {
    chances = failure_chances(draws, fleet, outlook, cancellation);
  });
  return chances;
}

// Returns the `parts`, or the `reason` why there are none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_failure_parts(const Rcpp::List& modes, const Rcpp::List& cells,
                             const Rcpp::List& asked, double youngest,
                             double oldest) {
  LifeDraws draws = read_life_draws(modes);
  const Fleet fleet = read_fleet(cells);
  const Outlook outlook = read_outlook(asked);
  Numbers parts;
  Rcpp::List list = attempt([&](const Cancellation& cancellation) {
    parts =
        failure_parts(draws, fleet, outlook, youngest, oldest, cancellation);
  });
  put(list, "parts", parts);
  return list;
}
