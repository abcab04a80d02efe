#include "multiscale_glue.h"

#include <cstddef>
#include <vector>

#include "glue.h"
#include "multiscale/estimation.h"
#include "multiscale/simulation.h"

namespace {

using horizonrisk::kScales;

horizonrisk::MultiscaleModel as_multiscale_model(const Rcpp::List& parameters) {
  return {as_multiscale_blend(parameters["blend"]), parameters["level"], parameters["leverage"]};
}

horizonrisk::MultiscaleProcess as_multiscale_process(const Rcpp::List& parameters,
                                                     const std::vector<double>& averages) {
  std::vector<horizonrisk::Scales> starts(averages.size() / kScales);
  for (std::size_t i = 0; i < starts.size() * kScales; ++i) {
    starts[i / kScales][i % kScales] = averages[i];
  }
  return {as_multiscale_model(parameters),
          Rcpp::as<std::vector<double>>(parameters["z"]),
          Rcpp::as<std::vector<double>>(parameters["v"]),
          std::move(starts),
          parameters["block"],
          parameters["drift"]};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_multiscale_estimate(const Rcpp::List& blend, const std::vector<double>& shocks,
                                   const std::vector<double>& moves) {
  const auto found = horizonrisk::estimate_multiscale(as_multiscale_blend(blend), shocks, moves);
  return Rcpp::List::create(Rcpp::Named("level") = found.model.level,
                            Rcpp::Named("leverage") = found.model.leverage,
                            Rcpp::Named("leverage_variance") = found.leverage_variance);
}

// `averages` has a column for each origin.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_multiscale_filter(const Rcpp::List& parameters, const std::vector<double>& shocks,
                                 const std::vector<double>& moves,
                                 const std::vector<std::size_t>& origins) {
  const auto track =
      horizonrisk::filter_days(as_multiscale_model(parameters), shocks, moves, origins);
  Rcpp::NumericMatrix averages(kScales, static_cast<int>(origins.size()));
  auto* next = averages.begin();
  for (const auto& own : track.averages) next = std::copy(own.begin(), own.end(), next);
  return Rcpp::List::create(Rcpp::Named("scales") = track.scales,
                            Rcpp::Named("averages") = averages);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_multiscale_process(const Rcpp::List& parameters, const std::vector<double>& averages) {
  return wrap_process(horizonrisk::multiscale_paths(as_multiscale_process(parameters, averages)));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_multiscale_history(const Rcpp::List& parameters, double seed) {
  const auto history = horizonrisk::multiscale_history(as_multiscale_process(parameters, {}),
                                                       static_cast<std::uint64_t>(seed));
  return Rcpp::List::create(Rcpp::Named("days") = history.days,
                            Rcpp::Named("shocks") = history.shocks,
                            Rcpp::Named("moves") = history.moves);
}
