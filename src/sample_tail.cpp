#include "simulation/sample_tail.h"

#include <Rcpp/Lightest>
#include <cstddef>
#include <vector>

#include "glue.h"

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_tail(const Rcpp::NumericMatrix& samples, const std::vector<double>& p) {
  const auto tails =
      horizonrisk::sample_tails(samples.begin(), static_cast<std::size_t>(samples.nrow()),
                                static_cast<std::size_t>(samples.ncol()), p);
  return tail_matrices(tails, p.size(), Fastest::kHorizon);
}
