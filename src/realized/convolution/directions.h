#ifndef HORIZONRISK_REALIZED_CONVOLUTION_DIRECTIONS_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_DIRECTIONS_H_

#include <array>
#include <cstddef>
#include <vector>

#include "numerics/sobol.h"
#include "realized/process.h"

namespace horizonrisk {

// One number for each leading direction.
using Leading = std::array<double, kSobolDimensions>;

// Orthonormal combinations of the daily shocks, which get the Sobol coordinates. They are drawn
// from wider normal laws, the first moved towards the tail, and the paths are reweighted. A
// `spread` of 0 holds the first at 0.
struct Directions {
  std::size_t count = 0;
  std::vector<Leading> by_day;
  std::vector<Leading> guides;  // by horizon, the unit combination that matters most there
  double centre = 0;
  double spread = 1;
  double other_spread = 1;
};

// The directions that most move the lower quantiles of the return at these sorted horizons.
// `mildest` and `deepest` bound the quantiles wanted, in normal standard deviations.
Directions tail_directions(const VarianceForecast& forecast,
                           const std::vector<std::size_t>& horizons, double mildest,
                           double deepest);

// The first direction lifts every day's log variance alike, by `lift` per unit, and is held at 0.
// Log integrated variance is then each path's value plus an independent normal term.
struct LevelDirections {
  Directions directions;
  double lift;
};
LevelDirections level_directions(const VarianceForecast& forecast, std::size_t horizon);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_DIRECTIONS_H_
