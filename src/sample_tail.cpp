#include "simulation/sample_tail.h"

#include <Rcpp/Lightest>
#include <algorithm>
#include <vector>

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_tail(const Rcpp::NumericMatrix& samples, const std::vector<double>& p) {
  using horizonrisk::SampleTail;
  const std::vector<SampleTail> tails =
      horizonrisk::sample_tails(samples.begin(), static_cast<std::size_t>(samples.nrow()),
                                static_cast<std::size_t>(samples.ncol()), p);
  const auto part = [&](double SampleTail::*member) {
    Rcpp::NumericMatrix values(samples.ncol(), static_cast<int>(p.size()));
    std::transform(tails.begin(), tails.end(), values.begin(),
                   [member](const SampleTail& tail) { return tail.*member; });
    return values;
  };
  return Rcpp::List::create(Rcpp::Named("quantile") = part(&SampleTail::quantile),
                            Rcpp::Named("es_log") = part(&SampleTail::es_log),
                            Rcpp::Named("es_simple") = part(&SampleTail::es_simple),
                            Rcpp::Named("error") = part(&SampleTail::error));
}
