#ifndef HORIZONRISK_SIMULATION_GARCH_PATHS_H_
#define HORIZONRISK_SIMULATION_GARCH_PATHS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace horizonrisk {

// Everything is per step of the model, and `variance` is the first step's. Innovations are the
// normal mixture sum(weights * N(centres, width^2)) if it has components, else Student t with unit
// variance, or normal when df is infinite.
struct GarchProcess {
  double omega;
  double alpha;
  double beta;
  double gamma;
  double df;
  double drift;
  double variance;
  std::vector<double> centres;
  std::vector<double> weights;
  double width;
};

// Fills two column-major matrices with a row per step and a column per path. A path depends only
// on the seed and its own number, not on how many steps or other paths are drawn.
void draw_garch_paths(const GarchProcess& process, std::uint64_t seed, std::size_t steps,
                      std::size_t paths, double* returns, double* variances);

// Fills a column-major matrix with the sums of those same paths (rows) after each of the
// increasing `steps` (columns).
void draw_garch_totals(const GarchProcess& process, std::uint64_t seed,
                       const std::vector<std::size_t>& steps, std::size_t paths, double* totals);

}  // namespace horizonrisk

#endif  // HORIZONRISK_SIMULATION_GARCH_PATHS_H_
