#include <Rcpp/Lightest>
#include <cstddef>
#include <vector>

#include "simulation/autoregression.h"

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
