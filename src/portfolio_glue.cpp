#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "glue.h"
#include "multiscale_glue.h"
#include "portfolio/correlation.h"
#include "portfolio/estimation.h"
#include "portfolio/simulation.h"

namespace {

using horizonrisk::kScales;
using horizonrisk::Trading;
using Rcpp::Named;
using Rcpp::NumericMatrix;
using Rcpp::NumericVector;

horizonrisk::ConstTable reading(const NumericMatrix& x) {
  return {x.begin(), static_cast<std::size_t>(x.nrow()), static_cast<std::size_t>(x.ncol())};
}

horizonrisk::Table writing(NumericMatrix& x) {
  return {x.begin(), static_cast<std::size_t>(x.nrow()), static_cast<std::size_t>(x.ncol())};
}

void check_shape(const NumericMatrix& x, int rows, int columns) {
  if (x.nrow() != rows || x.ncol() != columns) Rcpp::stop("A portfolio's parts do not match.");
}

NumericVector per_asset(const Rcpp::List& list, const char* name, int assets) {
  const NumericVector values = list[name];
  if (values.size() != assets) Rcpp::stop("A portfolio's parts do not match.");
  return values;
}

std::vector<horizonrisk::PortfolioAsset> as_assets(const Rcpp::List& parameters,
                                                   const NumericMatrix& averages, int count) {
  check_shape(averages, kScales, count);
  const horizonrisk::MultiscaleBlend blend = as_multiscale_blend(parameters["blend"]);
  const NumericVector level = per_asset(parameters, "level", count);
  const NumericVector leverage = per_asset(parameters, "leverage", count);
  std::vector<horizonrisk::PortfolioAsset> assets(count);
  for (int asset = 0; asset < count; ++asset) {
    assets[asset].model = {blend, level[asset], leverage[asset]};
    std::copy_n(averages.begin() + kScales * asset, kScales, assets[asset].averages.begin());
  }
  return assets;
}

Trading as_trading(const std::string& name) {
  if (name == "daily") return Trading::kRebalance;
  if (name == "at_once") return Trading::kCloseAtOnce;
  return name == "evenly" ? Trading::kCloseEvenly : Trading::kHold;
}

// `book` is the value of book_inputs().
horizonrisk::PortfolioProcess as_portfolio(const Rcpp::List& book) {
  const NumericMatrix z = book["z"];
  const int count = z.ncol();
  const auto assets = as_assets(book, book["averages"], count);
  const NumericVector offset = per_asset(book, "offset", count);
  const NumericVector drift = per_asset(book, "drift", count);
  const NumericVector weight = per_asset(book, "weight", count);
  const NumericVector days = per_asset(book, "days", count);
  horizonrisk::PortfolioProcess process{{}, as_trading(book["trading"]), book["block"]};
  for (int asset = 0; asset < count; ++asset) {
    const double* first = &reading(z)(0, asset);
    process.positions.push_back({assets[asset], std::vector<double>(first, first + z.nrow()),
                                 offset[asset], drift[asset], weight[asset],
                                 static_cast<std::size_t>(days[asset])});
  }
  return process;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_portfolio_estimate(const Rcpp::List& blend, const Rcpp::NumericMatrix& shocks) {
  using Estimate = horizonrisk::MultiscaleEstimate;
  const auto found = horizonrisk::estimate_assets(as_multiscale_blend(blend), reading(shocks));
  return Rcpp::List::create(
      Named("level") = column(found, [](const Estimate& own) { return own.model.level; }),
      Named("leverage") = column(found, [](const Estimate& own) { return own.model.leverage; }),
      Named("leverage_variance") = column(found, &Estimate::leverage_variance));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_portfolio_filter(const Rcpp::List& parameters, const Rcpp::NumericMatrix& averages,
                                const Rcpp::NumericMatrix& shocks) {
  auto assets = as_assets(parameters, averages, shocks.ncol());
  NumericMatrix scales(shocks.nrow(), shocks.ncol());
  horizonrisk::filter_assets(assets, reading(shocks), writing(scales));
  NumericMatrix after(kScales, shocks.ncol());
  auto* next = after.begin();
  for (const auto& own : assets) next = std::copy(own.averages.begin(), own.averages.end(), next);
  return Rcpp::List::create(Named("scales") = scales, Named("averages") = after);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_portfolio_fill(const Rcpp::NumericMatrix& z) {
  NumericMatrix filled = Rcpp::clone(z);
  horizonrisk::fill_missing_days(writing(filled));
  return filled;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_portfolio_whiten(const Rcpp::NumericMatrix& z) {
  NumericMatrix long_run(z.ncol(), z.ncol());
  NumericMatrix white(z.nrow(), z.ncol());
  horizonrisk::whiten_days(reading(z), writing(long_run), writing(white));
  return Rcpp::List::create(Named("long_run") = long_run, Named("white") = white);
}

// The `recent` average after the new days `z`, its `correlation`, and the past days under that.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_portfolio_colour(const Rcpp::List& parameters, const Rcpp::NumericMatrix& recent,
                                const Rcpp::NumericMatrix& z) {
  const NumericMatrix long_run = parameters["long_run"];
  const NumericMatrix white = parameters["white"];
  const int count = z.ncol();
  check_shape(recent, count, count);
  check_shape(long_run, count, count);
  check_shape(white, white.nrow(), count);
  NumericMatrix after = Rcpp::clone(recent);
  NumericMatrix correlation(count, count);
  NumericMatrix past(white.nrow(), count);
  NumericVector offset(count);
  horizonrisk::update_recent(reading(z), writing(after));
  horizonrisk::write_correlation(reading(after), reading(long_run), writing(correlation));
  horizonrisk::colour_days(reading(white), reading(correlation), writing(past), offset.begin());
  return Rcpp::List::create(Named("recent") = after, Named("correlation") = correlation,
                            Named("z") = past, Named("offset") = offset);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_portfolio_process(const Rcpp::List& book) {
  return wrap_process(horizonrisk::portfolio_paths(as_portfolio(book)));
}

// Matrices with a column for each of the `groups`, which hold places from zero, and a row for each
// horizon and alpha, which varies fastest.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_portfolio_alone(const Rcpp::List& book,
                               const std::vector<std::vector<std::size_t>>& groups,
                               const std::vector<std::size_t>& days,
                               const std::vector<double>& alphas, double tolerance, double seed) {
  using horizonrisk::PathTail;
  const auto tails = horizonrisk::tails_alone(
      as_portfolio(book), groups, {days, alphas, {}, tolerance, static_cast<std::uint64_t>(seed)});
  const auto matrix = [&](double PathTail::*part) {
    NumericMatrix values(static_cast<int>(days.size() * alphas.size()),
                         static_cast<int>(groups.size()));
    auto* next = values.begin();
    for (const auto& own : tails) {
      for (const PathTail& tail : own) *next++ = tail.*part;
    }
    return values;
  };
  return Rcpp::List::create(Named("var") = matrix(&PathTail::var),
                            Named("es") = matrix(&PathTail::es),
                            Named("error") = matrix(&PathTail::error));
}
