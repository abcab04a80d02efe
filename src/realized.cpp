#include <Rcpp/Lightest>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "convolution/lognormal_sum.h"
#include "estimation/fourier.h"
#include "estimation/least_squares.h"
#include "estimation/long_memory.h"
#include "path_matrix.h"
#include "simulation/autoregression.h"
#include "simulation/realized_paths.h"

namespace {

horizonrisk::RealizedProcess as_realized_process(const Rcpp::List& process) {
  return {Rcpp::as<std::vector<double>>(process["log_variance"]),
          Rcpp::as<std::vector<double>>(process["weights"]), Rcpp::as<double>(process["omega"]),
          Rcpp::as<double>(process["leverage"]), Rcpp::as<double>(process["drift"])};
}

}  // namespace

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
std::vector<double> cpp_convolve(const std::vector<double>& series,
                                 const std::vector<double>& filter) {
  return horizonrisk::convolution_with(series)(filter);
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
