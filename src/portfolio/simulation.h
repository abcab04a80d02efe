#ifndef HORIZONRISK_PORTFOLIO_SIMULATION_H_
#define HORIZONRISK_PORTFOLIO_SIMULATION_H_

#include <vector>

#include "paths/band.h"
#include "paths/step.h"
#include "portfolio/process.h"

namespace horizonrisk {

// Its returns are gains as a share of the capital, and its parts are the positions.
PathProcess portfolio_paths(const PortfolioProcess& process);

// The simple loss at the end of each of the `groups` of positions on its own, as path_tails() gives
// it. The request's exposure is not used.
std::vector<PathTails> tails_alone(const PortfolioProcess& process,
                                   const std::vector<std::vector<std::size_t>>& groups,
                                   const TailRequest& request);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PORTFOLIO_SIMULATION_H_
