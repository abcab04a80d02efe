#include <Rcpp/Lightest>
#include <cmath>
#include <vector>

#include "convolution/mixture_density.h"
#include "convolution/mixture_horizons.h"
#include "numerics/parallel.h"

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
