#include <Rcpp/Lightest>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "glue.h"
#include "numerics/parallel.h"
#include "path_matrix.h"
#include "realized/autoregression.h"
#include "realized/convolution/density.h"
#include "realized/convolution/horizons.h"
#include "realized/convolution/lognormal_sum.h"
#include "realized/estimation/least_squares.h"
#include "realized/estimation/long_memory.h"
#include "realized/estimation/measures.h"
#include "realized/simulation.h"
#include "realized/step.h"

namespace {

using horizonrisk::MixtureSample;
using horizonrisk::MixtureTail;
using horizonrisk::NormalSums;
using horizonrisk::VarianceForecast;

horizonrisk::RealizedModel as_model(const Rcpp::List& parameters) {
  horizonrisk::RealizedModel model;
  if (parameters.containsElementNamed("d")) {
    model.d = parameters["d"];
  } else {
    model.lags = Rcpp::as<std::vector<std::size_t>>(parameters["lags"]);
    model.phi = Rcpp::as<std::vector<double>>(parameters["phi"]);
    if (model.lags.size() != model.phi.size()) Rcpp::stop("Each lag needs one weight.");
  }
  model.omega = parameters["omega"];
  model.leverage = parameters["leverage"];
  model.drift = parameters["drift"];
  return model;
}

horizonrisk::RealizedProcess as_realized_process(const Rcpp::List& process) {
  return {Rcpp::as<std::vector<double>>(process["log_variance"]),
          Rcpp::as<std::vector<double>>(process["weights"]), Rcpp::as<double>(process["omega"]),
          Rcpp::as<double>(process["leverage"]), Rcpp::as<double>(process["drift"])};
}

// `open` is empty where there are no opening prices.
horizonrisk::Ticks view_ticks(const Rcpp::NumericVector& time, const Rcpp::NumericVector& price,
                              const Rcpp::NumericVector& open) {
  if (price.size() != time.size()) Rcpp::stop("Times and prices differ in number.");
  return {time.begin(), price.begin(), open.size() == time.size() ? open.begin() : nullptr,
          static_cast<std::size_t>(time.size())};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
bool cpp_mixture_representable(const Rcpp::List& parameters, const std::vector<double>& log_mean) {
  return VarianceForecast(as_model(parameters), log_mean).representable();
}

// `log_means` has a row per day and a column per origin.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_mixture_tails(const Rcpp::List& parameters, const Rcpp::NumericMatrix& log_means,
                             const std::vector<std::size_t>& horizons, const std::vector<double>& p,
                             double tolerance) {
  const horizonrisk::RealizedModel model = as_model(parameters);
  const auto days = static_cast<std::size_t>(log_means.nrow());
  const double* first = log_means.begin();
  std::vector<std::vector<MixtureTail>> tails(static_cast<std::size_t>(log_means.ncol()));
  horizonrisk::parallel_for(tails.size(), [&](std::size_t origin) {
    const VarianceForecast forecast(model, {first + origin * days, first + (origin + 1) * days});
    tails[origin] = horizonrisk::mixture_tails(forecast, horizons, p, tolerance);
  });

  const auto rows = static_cast<int>(tails.size() * horizons.size());
  const auto columns = static_cast<int>(p.size());
  Rcpp::NumericMatrix quantile(rows, columns);
  Rcpp::NumericMatrix es_log(rows, columns);
  Rcpp::NumericMatrix es_simple(rows, columns);
  Rcpp::NumericMatrix error(rows, columns);
  R_xlen_t cell = 0;
  for (std::size_t column = 0; column < p.size(); ++column) {
    for (const std::vector<MixtureTail>& from_origin : tails) {
      for (std::size_t j = 0; j < horizons.size(); ++j, ++cell) {
        const MixtureTail& tail = from_origin[column * horizons.size() + j];
        const double drift = model.drift * static_cast<double>(horizons[j]);
        quantile[cell] = tail.quantile + drift;
        es_log[cell] = -tail.mean_below - drift;
        es_simple[cell] = -std::expm1(tail.log_growth_below + drift);
        error[cell] = tail.error;
      }
    }
  }
  return Rcpp::List::create(Rcpp::Named("quantile") = quantile, Rcpp::Named("es_log") = es_log,
                            Rcpp::Named("es_simple") = es_simple, Rcpp::Named("error") = error);
}

// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_horizon_bands(const std::vector<std::size_t>& horizons) {
  std::vector<int> bands;
  bands.reserve(horizons.size());
  for (const std::size_t h : horizons)
    bands.push_back(static_cast<int>(horizonrisk::horizon_band(h)));
  return bands;
}

// The pointer lives only inside an evaluator, never in a model.
// [[Rcpp::export(rng = false)]]
SEXP cpp_sample_return_laws(const Rcpp::List& parameters, const std::vector<double>& log_mean,
                            const std::vector<std::size_t>& horizons, std::size_t blocks) {
  const VarianceForecast forecast(as_model(parameters), log_mean);
  return Rcpp::XPtr<MixtureSample>(
      new MixtureSample(horizonrisk::sample_return_laws(forecast, horizons, blocks)));
}

// R's collector cannot see how large a sample is, so it is freed by hand.
// [[Rcpp::export(rng = false)]]
void cpp_release_return_laws(SEXP sample) { Rcpp::XPtr<MixtureSample>(sample).release(); }

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_evaluate_return_law(SEXP sample, std::size_t index, const std::vector<double>& at) {
  const std::vector<horizonrisk::MixturePoint> points =
      horizonrisk::evaluate_return_law(*Rcpp::XPtr<MixtureSample>(sample), index, at);
  const auto column = [&](double NormalSums::*member) {
    std::vector<double> values(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) values[i] = points[i].value.*member;
    return values;
  };
  std::vector<double> error(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) error[i] = points[i].cdf_error;
  return Rcpp::List::create(Rcpp::Named("cdf") = column(&NormalSums::cdf),
                            Rcpp::Named("survival") = column(&NormalSums::survival),
                            Rcpp::Named("density") = column(&NormalSums::density),
                            Rcpp::Named("excess_log") = column(&NormalSums::excess_log),
                            Rcpp::Named("excess_simple") = column(&NormalSums::excess_simple),
                            Rcpp::Named("error") = error);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_log_variance_law(const Rcpp::List& parameters, const std::vector<double>& log_mean,
                                std::size_t blocks) {
  const horizonrisk::LogVarianceLaw law =
      horizonrisk::log_variance_law(VarianceForecast(as_model(parameters), log_mean), blocks);
  return Rcpp::List::create(Rcpp::Named("centres") = law.centres, Rcpp::Named("sd") = law.sd);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_forecast_paths(const std::vector<double>& series,
                                       const std::vector<double>& weights,
                                       const std::vector<int>& origins, int days) {
  return horizonrisk::forecast_paths(series, weights, {origins.begin(), origins.end()},
                                     static_cast<std::size_t>(days));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_fill_gaps(const std::vector<double>& series,
                                  const std::vector<double>& weights) {
  return horizonrisk::fill_gaps(series, weights);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_lognormal_sum_variances(const std::vector<double>& means,
                                                const std::vector<double>& responses) {
  return horizonrisk::lognormal_sum_variances(means, responses);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_least_squares(const std::vector<double>& design, const std::vector<double>& response) {
  const auto fit = horizonrisk::least_squares(design, response);
  if (!fit) return R_NilValue;
  return Rcpp::List::create(Rcpp::Named("coefficients") = fit->coefficients,
                            Rcpp::Named("covariance") = fit->covariance,
                            Rcpp::Named("sigma") = fit->sigma);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_long_memory(const std::vector<double>& series, int method_index, int frequencies,
                     double lower, double upper) {
  const auto estimate =
      horizonrisk::estimate_memory(series, static_cast<horizonrisk::MemoryMethod>(method_index),
                                   static_cast<std::size_t>(frequencies), lower, upper);
  if (!estimate) return R_NilValue;
  return Rcpp::List::create(Rcpp::Named("d") = estimate->d,
                            Rcpp::Named("std_error") = estimate->std_error);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_realized_paths(const Rcpp::List& process, int paths, double seed) {
  const horizonrisk::RealizedProcess parts = as_realized_process(process);
  const auto days = static_cast<int>(parts.log_variance.size());
  Rcpp::NumericMatrix returns = path_matrix(days, paths);
  Rcpp::NumericMatrix variances = path_matrix(days, paths);
  horizonrisk::draw_realized_paths(parts, static_cast<std::size_t>(paths),
                                   static_cast<std::uint64_t>(seed), returns.begin(),
                                   variances.begin());
  return Rcpp::List::create(Rcpp::Named("ret") = returns, Rcpp::Named("variance") = variances);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_realized_totals(const Rcpp::List& process, const std::vector<int>& horizons,
                                        int paths, double seed) {
  Rcpp::NumericMatrix totals = path_matrix(paths, static_cast<int>(horizons.size()));
  horizonrisk::draw_realized_totals(
      as_realized_process(process), {horizons.begin(), horizons.end()},
      static_cast<std::size_t>(paths), static_cast<std::uint64_t>(seed), totals.begin());
  return totals;
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_days_of_clean_ticks(const Rcpp::NumericVector& time, const Rcpp::NumericVector& price) {
  const auto days = horizonrisk::days_of_clean_ticks(view_ticks(time, price, {}));
  return days ? Rcpp::wrap(*days) : R_NilValue;
}

// [[Rcpp::export(rng = false)]]
bool cpp_has_spike(const Rcpp::NumericVector& price) {
  return horizonrisk::has_spike(price.begin(), static_cast<std::size_t>(price.size()));
}

// How many of `wanted` are among the sorted times. findInterval() would copy and rescan them.
// [[Rcpp::export(rng = false)]]
double cpp_count_stamps(const Rcpp::NumericVector& time, const std::vector<double>& wanted) {
  return static_cast<double>(std::count_if(wanted.begin(), wanted.end(), [&](double stamp) {
    return std::binary_search(time.begin(), time.end(), stamp);
  }));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_realized_measures(const Rcpp::NumericVector& time, const Rcpp::NumericVector& price,
                                 const Rcpp::NumericVector& open,
                                 const std::vector<double>& session_open,
                                 const std::vector<double>& session_close, double every, int grids,
                                 int stamp, double bar, double longest_pause) {
  using horizonrisk::RealizedDay;
  std::vector<horizonrisk::Session> sessions(session_open.size());
  for (std::size_t day = 0; day < sessions.size(); ++day) {
    sessions[day] = {session_open[day], session_close.at(day)};
  }
  const auto days = horizonrisk::realized_measures(
      view_ticks(time, price, open), sessions,
      {every, grids, static_cast<horizonrisk::Stamp>(stamp), bar, longest_pause});
  return Rcpp::List::create(Rcpp::Named("rows") = column(days, &RealizedDay::rows),
                            Rcpp::Named("price") = column(days, &RealizedDay::close),
                            Rcpp::Named("rv") = column(days, &RealizedDay::variance),
                            Rcpp::Named("bipower") = column(days, &RealizedDay::bipower),
                            Rcpp::Named("n") = column(days, &RealizedDay::returns),
                            Rcpp::Named("fresh") = column(days, &RealizedDay::fresh_returns));
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_realized_process(const Rcpp::List& parameters, const std::vector<double>& log_mean) {
  return wrap_process(horizonrisk::realized_paths(as_model(parameters), log_mean));
}
