#include <Rcpp/Lightest>
#include <algorithm>
#include <vector>

#include "estimation/jump_likelihood.h"
#include "jump/law.h"

namespace {

horizonrisk::JumpDiffusion as_process(const Rcpp::List& process) {
  const auto number = [&](const char* name) { return Rcpp::as<double>(process[name]); };
  return {number("drift"),     number("sigma"),   number("intensity"),
          number("jump_mean"), number("jump_sd"), number("max_jumps")};
}

template <typename Row>
Rcpp::NumericVector column(const std::vector<Row>& rows, double Row::*member) {
  Rcpp::NumericVector values(Rcpp::no_init(static_cast<R_xlen_t>(rows.size())));
  std::transform(rows.begin(), rows.end(), values.begin(),
                 [&](const Row& row) { return row.*member; });
  return values;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_jump_tails(const Rcpp::List& process, const std::vector<double>& times,
                          const std::vector<double>& probabilities) {
  using horizonrisk::JumpTail;
  const std::vector<JumpTail> tails =
      horizonrisk::jump_tails(as_process(process), times, probabilities);
  const auto matrix = [&](double JumpTail::*member) {
    Rcpp::NumericVector values = column(tails, member);
    values.attr("dim") = Rcpp::Dimension(times.size(), probabilities.size());
    return values;
  };
  return Rcpp::List::create(Rcpp::Named("quantile") = matrix(&JumpTail::quantile),
                            Rcpp::Named("es_log") = matrix(&JumpTail::es_log),
                            Rcpp::Named("es_simple") = matrix(&JumpTail::es_simple),
                            Rcpp::Named("error") = matrix(&JumpTail::error));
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
