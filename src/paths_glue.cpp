#include <Rcpp/Lightest>
#include <cstddef>
#include <vector>

#include "glue.h"
#include "paths/null_breaches.h"
#include "paths/sample_tail.h"

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_null_breaches(int samples, int forecasts, double overlap, double threshold) {
  const auto backtests = horizonrisk::null_breaches(
      static_cast<std::size_t>(samples), static_cast<std::size_t>(forecasts), overlap, threshold);
  std::vector<int> sample;
  std::vector<int> forecast;
  std::vector<double> loss;
  for (std::size_t index = 0; index < backtests.size(); ++index) {
    for (const horizonrisk::Breach& breach : backtests[index]) {
      sample.push_back(static_cast<int>(index) + 1);
      forecast.push_back(static_cast<int>(breach.forecast) + 1);
      loss.push_back(breach.loss);
    }
  }
  return Rcpp::List::create(Rcpp::Named("sample") = sample, Rcpp::Named("forecast") = forecast,
                            Rcpp::Named("loss") = loss);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_tail(const Rcpp::NumericMatrix& samples, const std::vector<double>& p) {
  const auto tails =
      horizonrisk::sample_tails(samples.begin(), static_cast<std::size_t>(samples.nrow()),
                                static_cast<std::size_t>(samples.ncol()), p);
  return tail_matrices(tails, p.size(), Fastest::kHorizon);
}
