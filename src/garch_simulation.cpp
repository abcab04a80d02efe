#include <Rcpp/Lightest>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "garch_glue.h"
#include "path_matrix.h"
#include "simulation/garch_paths.h"

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_garch_paths(const Rcpp::List& parameters, double variance, int steps, int paths,
                           double seed) {
  Rcpp::NumericMatrix returns = path_matrix(steps, paths);
  Rcpp::NumericMatrix variances = path_matrix(steps, paths);
  horizonrisk::draw_garch_paths(as_garch_process(parameters, variance),
                                static_cast<std::uint64_t>(seed), static_cast<std::size_t>(steps),
                                static_cast<std::size_t>(paths), returns.begin(),
                                variances.begin());
  return Rcpp::List::create(Rcpp::Named("ret") = returns, Rcpp::Named("variance") = variances);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_garch_totals(const Rcpp::List& parameters, double variance,
                                     const std::vector<int>& steps, int paths, double seed) {
  Rcpp::NumericMatrix totals = path_matrix(paths, static_cast<int>(steps.size()));
  horizonrisk::draw_garch_totals(as_garch_process(parameters, variance),
                                 static_cast<std::uint64_t>(seed), {steps.begin(), steps.end()},
                                 static_cast<std::size_t>(paths), totals.begin());
  return totals;
}
