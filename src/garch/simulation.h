#ifndef HORIZONRISK_GARCH_SIMULATION_H_
#define HORIZONRISK_GARCH_SIMULATION_H_

#include "garch/process.h"
#include "paths/step.h"

namespace horizonrisk {

PathProcess garch_paths(const GarchProcess& process);

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_SIMULATION_H_
