#ifndef HORIZONRISK_REALIZED_AUTOREGRESSION_H_
#define HORIZONRISK_REALIZED_AUTOREGRESSION_H_

#include <cstddef>
#include <vector>

// Forecasts of y[t] = weights[0] y[t - 1] + weights[1] y[t - 2] + ... + shock, where y is zero
// before the series starts.
namespace horizonrisk {

// The expected next `days` values after the first origins[i] values of `series`, origin by origin.
std::vector<double> forecast_paths(const std::vector<double>& series, std::vector<double> weights,
                                   const std::vector<std::size_t>& origins, std::size_t days);

// Replaces each NaN by its forecast from the values before it.
std::vector<double> fill_gaps(std::vector<double> series, const std::vector<double>& weights);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_AUTOREGRESSION_H_
