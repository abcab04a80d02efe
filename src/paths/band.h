#ifndef HORIZONRISK_PATHS_BAND_H_
#define HORIZONRISK_PATHS_BAND_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "paths/exposure.h"
#include "paths/histogram.h"
#include "paths/step.h"

namespace horizonrisk {

struct TailRequest {
  std::vector<std::size_t> days;  // increasing
  std::vector<double> alphas;     // increasing, up to one half
  Exposure exposure;
  double tolerance;
  std::uint64_t seed;
};

// Tails by start, horizon and alpha, which varies fastest.
using PathTails = std::vector<PathTail>;

struct Band {
  // Each start has a run of tails for every measure that is followed. One that was not solved to
  // the end has infinite errors.
  PathTails tails;
  Step step;  // with `paths` and the seed, it replays the paths of the first start
  std::size_t paths;
};

// Solves horizons and alphas that are near enough to share one tilt, and so one set of paths. It
// draws until every error is within the tolerance, or for a few seconds. No digit from one start
// depends on a later one.
Band solve_band(const PathProcess& process, const TailRequest& request);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_BAND_H_
