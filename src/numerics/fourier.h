#ifndef HORIZONRISK_NUMERICS_FOURIER_H_
#define HORIZONRISK_NUMERICS_FOURIER_H_

#include <cstddef>
#include <functional>
#include <vector>

// Each function prepares a transform once, for a caller that applies it many times.
namespace horizonrisk {

using Transform = std::function<std::vector<double>(const std::vector<double>&)>;

// Takes a filter to the sums of filter[s] * series[t - s], for each t of the series.
Transform convolution_with(const std::vector<double>& series);

// Takes a series of `length` values to its periodogram at the Fourier frequencies 1 to
// `frequencies`, up to a constant factor. It is O(n log n) for any length, primes included.
Transform low_periodogram(std::size_t length, std::size_t frequencies);

}  // namespace horizonrisk

#endif  // HORIZONRISK_NUMERICS_FOURIER_H_
