#ifndef HORIZONRISK_PATHS_TAILS_H_
#define HORIZONRISK_PATHS_TAILS_H_

#include "paths/band.h"

namespace horizonrisk {

// VaR and ES at any horizons and alphas, by importance sampling, to the tolerance.
PathTails path_tails(const PathProcess& process, const TailRequest& request);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_TAILS_H_
