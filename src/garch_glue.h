#ifndef HORIZONRISK_GARCH_GLUE_H_
#define HORIZONRISK_GARCH_GLUE_H_

#include <Rcpp/Lightest>
#include <vector>

#include "simulation/garch_paths.h"

inline horizonrisk::GarchProcess as_garch_process(const Rcpp::List& parameters, double variance) {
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

#endif  // HORIZONRISK_GARCH_GLUE_H_
