#ifndef HORIZONRISK_REALIZED_CONVOLUTION_HORIZONS_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_HORIZONS_H_

#include <cstddef>
#include <vector>

#include "realized/convolution/tail.h"
#include "realized/process.h"

namespace horizonrisk {

// Horizons in one band share a set of paths. The bands end at 1, 4, 16, 64, 256 and the limit.
std::size_t horizon_band(std::size_t horizon);

// The tails at any sorted horizons and probabilities, running over horizons within each
// probability. Above one half only the quantile, its error and its scale have a meaning.
std::vector<MixtureTail> mixture_tails(const VarianceForecast& forecast,
                                       const std::vector<std::size_t>& horizons,
                                       const std::vector<double>& probabilities, double tolerance);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_HORIZONS_H_
