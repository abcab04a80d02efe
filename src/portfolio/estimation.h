#ifndef HORIZONRISK_PORTFOLIO_ESTIMATION_H_
#define HORIZONRISK_PORTFOLIO_ESTIMATION_H_

#include <vector>

#include "multiscale/estimation.h"
#include "portfolio/process.h"

// Each asset's own multiscale filter on closes. A NaN is a day on which the asset has no return.
namespace horizonrisk {

// `shocks` are centred returns.
std::vector<MultiscaleEstimate> estimate_assets(const MultiscaleBlend& blend, ConstTable shocks);

// Moves each asset's `averages` through the days, and writes the scale that each day was expected
// to have.
void filter_assets(std::vector<PortfolioAsset>& assets, ConstTable shocks, Table scales);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PORTFOLIO_ESTIMATION_H_
