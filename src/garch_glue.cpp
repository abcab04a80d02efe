#include <Rcpp/Lightest>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "garch/convolution/law.h"
#include "garch/convolution/variance.h"
#include "garch/estimation/fit.h"
#include "garch/simulation.h"
#include "glue.h"

namespace {

using horizonrisk::CheckedPoint;
using horizonrisk::GarchLaws;

std::vector<std::size_t> as_steps(const std::vector<int>& steps) {
  return {steps.begin(), steps.end()};
}

namespace fit = horizonrisk::garch_fit;

Rcpp::NumericMatrix as_matrix(const fit::Matrix& rows) {
  Rcpp::NumericMatrix matrix(fit::kParameters, fit::kParameters);
  auto* next = matrix.begin();
  for (const fit::Point& row : rows) next = std::copy(row.begin(), row.end(), next);
  return matrix;
}

horizonrisk::GarchProcess as_garch_process(const Rcpp::List& parameters, double variance) {
  const auto number = [&](const char* name) { return Rcpp::as<double>(parameters[name]); };
  horizonrisk::GarchProcess process{number("omega"),
                                    number("alpha"),
                                    number("beta"),
                                    number("gamma"),
                                    number("df"),
                                    number("drift"),
                                    variance,
                                    {},
                                    {},
                                    1};
  const Rcpp::List innovations = parameters["innovations"];
  if (innovations.size() > 0) {
    process.centres = Rcpp::as<std::vector<double>>(innovations["centres"]);
    process.weights = Rcpp::as<std::vector<double>>(innovations["weights"]);
    process.width = Rcpp::as<double>(innovations["width"]);
  }
  return process;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_garch_tail(const Rcpp::List& parameters, double variance,
                          const std::vector<int>& steps, const std::vector<double>& p,
                          double tolerance) {
  const auto process = as_garch_process(parameters, variance);
  return tail_matrices(horizonrisk::garch_tails(process, {as_steps(steps), p, tolerance}), p.size(),
                       Fastest::kProbability);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_garch_tail_from(const Rcpp::List& parameters, const std::vector<double>& variances,
                               const std::vector<int>& steps, const std::vector<double>& p,
                               double tolerance) {
  const auto process = as_garch_process(parameters, NA_REAL);
  return tail_matrices(
      horizonrisk::garch_tails_from(process, variances, {as_steps(steps), p, tolerance}), p.size(),
      Fastest::kProbability);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_garch_laws(const Rcpp::List& parameters, double variance, const std::vector<int>& steps,
                    int rung) {
  auto laws = std::make_unique<GarchLaws>(as_garch_process(parameters, variance),
                                          static_cast<std::size_t>(rung), as_steps(steps));
  return Rcpp::XPtr<GarchLaws>(laws.release());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_garch_law_at(SEXP laws, int index, const std::vector<double>& at) {
  horizonrisk::CheckedLaw& law =
      Rcpp::XPtr<GarchLaws>(laws)->law(static_cast<std::size_t>(index) - 1);
  const std::vector<CheckedPoint> points = law.at(at);
  return Rcpp::List::create(
      Rcpp::Named("cdf") = column(points, [](const auto& point) { return point.value.cdf; }),
      Rcpp::Named("survival") =
          column(points, [](const auto& point) { return point.value.survival; }),
      Rcpp::Named("density") =
          column(points, [](const auto& point) { return point.value.density; }),
      Rcpp::Named("excess_log") =
          column(points, [](const auto& point) { return point.value.excess_log; }),
      Rcpp::Named("excess_simple") =
          column(points, [](const auto& point) { return point.value.excess_simple; }),
      Rcpp::Named("error") = column(points, [](const auto& point) { return point.error; }));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_garch_variance_density(const Rcpp::List& parameters, double variance, int steps,
                                      double atom, const std::vector<double>& at,
                                      double tolerance) {
  const auto law = horizonrisk::garch_variance_density(
      as_garch_process(parameters, variance), static_cast<std::size_t>(steps), atom, at, tolerance);
  return Rcpp::List::create(Rcpp::Named("variance") = law.variance,
                            Rcpp::Named("density") = law.density, Rcpp::Named("error") = law.error);
}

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
SEXP cpp_garch_process(const Rcpp::List& parameters, double variance) {
  return wrap_process(horizonrisk::garch_paths(as_garch_process(parameters, variance)));
}
