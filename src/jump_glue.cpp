#include <Rcpp/Lightest>
#include <algorithm>
#include <vector>

#include "glue.h"
#include "jump/estimation.h"
#include "jump/quantile.h"
#include "jump/simulation.h"

namespace {

horizonrisk::JumpDiffusion as_process(const Rcpp::List& process) {
  const auto number = [&](const char* name) { return Rcpp::as<double>(process[name]); };
  return {number("drift"),     number("sigma"),   number("intensity"),
          number("jump_mean"), number("jump_sd"), number("max_jumps")};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_jump_tails(const Rcpp::List& process, const std::vector<double>& times,
                          const std::vector<double>& probabilities) {
  return tail_matrices(horizonrisk::jump_tails(as_process(process), times, probabilities),
                       probabilities.size(), Fastest::kHorizon);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_jump_points(const Rcpp::List& process, double time, const std::vector<double>& at) {
  using horizonrisk::JumpPoint;
  const std::vector<JumpPoint> points = horizonrisk::jump_points(as_process(process), time, at);
  return Rcpp::List::create(
      Rcpp::Named("cdf") = column(points, &JumpPoint::cdf),
      Rcpp::Named("survival") = column(points, &JumpPoint::survival),
      Rcpp::Named("density") = column(points, &JumpPoint::density),
      Rcpp::Named("excess_log") = column(points, &JumpPoint::excess_log),
      Rcpp::Named("excess_simple") = column(points, &JumpPoint::excess_simple));
}

// The log-likelihood, followed by its gradient.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_jump_likelihood(const Rcpp::List& process,
                                        const std::vector<double>& returns) {
  const auto likelihood = horizonrisk::jump_log_likelihood(as_process(process), returns);
  std::vector<double> values(1 + likelihood.gradient.size(), likelihood.value);
  std::copy(likelihood.gradient.begin(), likelihood.gradient.end(), values.begin() + 1);
  return values;
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_diffusion_process(const Rcpp::List& process) {
  return wrap_process(horizonrisk::diffusion_paths(as_process(process)));
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_add_jumps(SEXP base, const Rcpp::List& process) {
  return wrap_process(horizonrisk::add_jumps(as_path_process(base), as_process(process)));
}
