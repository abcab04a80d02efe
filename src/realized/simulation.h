#ifndef HORIZONRISK_REALIZED_SIMULATION_H_
#define HORIZONRISK_REALIZED_SIMULATION_H_

#include <cstddef>
#include <cstdint>
#include <vector>

// Plain simulation of the realized-variance models. A path depends on the seed and its own number
// only, so both functions draw the same ones.
namespace horizonrisk {

struct RealizedProcess {
  std::vector<double> log_variance;  // its expectation on each day, the overnight scale included
  std::vector<double> weights;       // yesterday first
  double omega;
  double leverage;
  double drift;
};

// Fills two column-major arrays with a row per day and a column per path.
void draw_realized_paths(RealizedProcess process, std::size_t paths, std::uint64_t seed,
                         double* returns, double* variances);

// Fills a column-major array with a row per path and a column for each of the rising `horizons`.
void draw_realized_totals(RealizedProcess process, const std::vector<std::size_t>& horizons,
                          std::size_t paths, std::uint64_t seed, double* totals);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_SIMULATION_H_
