#include <Rcpp/Lightest>
#include <algorithm>
#include <vector>

#include "estimation/garch_fit.h"
#include "numerics/decaying_sum.h"

namespace {

namespace fit = horizonrisk::garch_fit;

Rcpp::NumericMatrix as_matrix(const fit::Matrix& rows) {
  Rcpp::NumericMatrix matrix(fit::kParameters, fit::kParameters);
  auto* next = matrix.begin();
  for (const fit::Point& row : rows) next = std::copy(row.begin(), row.end(), next);
  return matrix;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_garch_estimate(const std::vector<double>& returns, bool asymmetric, bool student,
                              int max_evaluations) {
  const fit::Estimate result = fit::estimate(returns, asymmetric, student, max_evaluations);
  return Rcpp::List::create(
      Rcpp::Named("point") = Rcpp::NumericVector(result.point.begin(), result.point.end()),
      Rcpp::Named("log_lik") = result.evaluation.value,
      Rcpp::Named("hessian") = as_matrix(result.evaluation.hessian),
      Rcpp::Named("score_products") = as_matrix(result.evaluation.score_products),
      Rcpp::Named("converged") = result.converged, Rcpp::Named("limits") = result.limits);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_decaying_sum(const Rcpp::NumericVector& x, double rate) {
  Rcpp::NumericVector sums = Rcpp::no_init(x.size());
  horizonrisk::decaying_sum(x.begin(), x.end(), rate, sums.begin());
  return sums;
}
