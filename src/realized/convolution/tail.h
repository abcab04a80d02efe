#ifndef HORIZONRISK_REALIZED_CONVOLUTION_TAIL_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_TAIL_H_

#include <cstddef>
#include <vector>

#include "realized/process.h"

namespace horizonrisk {

// The lower tail of the return less its drift, at one horizon and probability.
struct MixtureTail {
  double quantile;
  double mean_below;        // E[R | R <= quantile]
  double log_growth_below;  // log E[exp(R) | R <= quantile]
  double error;             // the standard error of the quantile
  double scale;             // what the error is measured against
};

// Solves on one set of paths, which grows until every error is within `tolerance` of its scale or
// the budget ends. Horizons are sorted, probabilities are sorted and at most one half, and the
// result runs over horizons within each probability. It is empty if a horizon far short of the
// longest would need many of these paths, and so had better have its own.
std::vector<MixtureTail> solve_mixture_tails(const VarianceForecast& forecast,
                                             const std::vector<std::size_t>& horizons,
                                             const std::vector<double>& probabilities,
                                             double tolerance);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_TAIL_H_
