#ifndef HORIZONRISK_MULTISCALE_SIMULATION_H_
#define HORIZONRISK_MULTISCALE_SIMULATION_H_

#include <vector>

#include "multiscale/process.h"
#include "paths/step.h"

namespace horizonrisk {

// Filtered historical simulation, after Barone-Adesi, Giannopoulos and Vosper (1999): a simulated
// day takes a past day's shock and move, as multiples of that day's scale.
struct MultiscaleProcess {
  MultiscaleModel model;
  std::vector<double> z;
  std::vector<double> v;
  std::vector<Scales> starts;
  double block;
  double drift;
};

PathProcess multiscale_paths(const MultiscaleProcess& process);

struct MultiscaleHistory {
  std::vector<std::size_t> days;  // the past days that were drawn
  std::vector<double> shocks;
  std::vector<double> moves;
};

// One path from the long run, as long as the sample, with all that a new fit to it needs.
MultiscaleHistory multiscale_history(const MultiscaleProcess& process, std::uint64_t seed);

}  // namespace horizonrisk

#endif  // HORIZONRISK_MULTISCALE_SIMULATION_H_
