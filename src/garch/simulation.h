#ifndef HORIZONRISK_GARCH_SIMULATION_H_
#define HORIZONRISK_GARCH_SIMULATION_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "garch/process.h"

namespace horizonrisk {

// Fills two column-major matrices with a row per step and a column per path. A path depends only
// on the seed and its own number, not on how many steps or other paths are drawn.
void draw_garch_paths(const GarchProcess& process, std::uint64_t seed, std::size_t steps,
                      std::size_t paths, double* returns, double* variances);

// Fills a column-major matrix with the sums of those same paths (rows) after each of the
// increasing `steps` (columns).
void draw_garch_totals(const GarchProcess& process, std::uint64_t seed,
                       const std::vector<std::size_t>& steps, std::size_t paths, double* totals);

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_SIMULATION_H_
