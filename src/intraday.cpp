#include <Rcpp/Lightest>
#include <algorithm>
#include <cstddef>
#include <vector>

#include "estimation/realized_measures.h"
#include "glue.h"

namespace {

// `open` is empty where there are no opening prices.
horizonrisk::Ticks view_ticks(const Rcpp::NumericVector& time, const Rcpp::NumericVector& price,
                              const Rcpp::NumericVector& open) {
  if (price.size() != time.size()) Rcpp::stop("Times and prices differ in number.");
  return {time.begin(), price.begin(), open.size() == time.size() ? open.begin() : nullptr,
          static_cast<std::size_t>(time.size())};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_days_of_clean_ticks(const Rcpp::NumericVector& time, const Rcpp::NumericVector& price) {
  const auto days = horizonrisk::days_of_clean_ticks(view_ticks(time, price, {}));
  return days ? Rcpp::wrap(*days) : R_NilValue;
}

// [[Rcpp::export(rng = false)]]
bool cpp_has_spike(const Rcpp::NumericVector& price) {
  return horizonrisk::has_spike(price.begin(), static_cast<std::size_t>(price.size()));
}

// How many of `wanted` are among the sorted times. findInterval() would copy and rescan them.
// [[Rcpp::export(rng = false)]]
double cpp_count_stamps(const Rcpp::NumericVector& time, const std::vector<double>& wanted) {
  return static_cast<double>(std::count_if(wanted.begin(), wanted.end(), [&](double stamp) {
    return std::binary_search(time.begin(), time.end(), stamp);
  }));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_realized_measures(const Rcpp::NumericVector& time, const Rcpp::NumericVector& price,
                                 const Rcpp::NumericVector& open,
                                 const std::vector<double>& session_open,
                                 const std::vector<double>& session_close, double every, int grids,
                                 int stamp, double bar, double longest_pause) {
  using horizonrisk::RealizedDay;
  std::vector<horizonrisk::Session> sessions(session_open.size());
  for (std::size_t day = 0; day < sessions.size(); ++day) {
    sessions[day] = {session_open[day], session_close.at(day)};
  }
  const auto days = horizonrisk::realized_measures(
      view_ticks(time, price, open), sessions,
      {every, grids, static_cast<horizonrisk::Stamp>(stamp), bar, longest_pause});
  return Rcpp::List::create(Rcpp::Named("rows") = column(days, &RealizedDay::rows),
                            Rcpp::Named("price") = column(days, &RealizedDay::close),
                            Rcpp::Named("rv") = column(days, &RealizedDay::variance),
                            Rcpp::Named("bipower") = column(days, &RealizedDay::bipower),
                            Rcpp::Named("n") = column(days, &RealizedDay::returns),
                            Rcpp::Named("fresh") = column(days, &RealizedDay::fresh_returns));
}
