#ifndef HORIZONRISK_PATHS_NULL_BREACHES_H_
#define HORIZONRISK_PATHS_NULL_BREACHES_H_

#include <cstddef>
#include <vector>

namespace horizonrisk {

struct Breach {
  std::size_t forecast;
  double loss;
};

// The losses beyond `threshold` in each of `samples` backtests of a Gaussian random walk. Every
// loss is standard normal and covers `overlap` >= 1 times the gap between forecasts. The seeds
// are fixed, and a longer backtest starts with the shorter one.
std::vector<std::vector<Breach>> null_breaches(std::size_t samples, std::size_t forecasts,
                                               double overlap, double threshold);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_NULL_BREACHES_H_
