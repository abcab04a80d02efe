#ifndef HORIZONRISK_MULTISCALE_GLUE_H_
#define HORIZONRISK_MULTISCALE_GLUE_H_

#include <Rcpp/Lightest>
#include <algorithm>

#include "multiscale/process.h"

inline horizonrisk::MultiscaleBlend as_multiscale_blend(const Rcpp::List& blend) {
  const auto scales = [&](const char* name) {
    const Rcpp::NumericVector given = blend[name];
    horizonrisk::Scales values{};
    if (given.size() != static_cast<R_xlen_t>(values.size())) Rcpp::stop("A blend has four parts.");
    std::copy(given.begin(), given.end(), values.begin());
    return values;
  };
  return {blend["base"], scales("weights"), scales("rates"), scales("skews")};
}

#endif  // HORIZONRISK_MULTISCALE_GLUE_H_
