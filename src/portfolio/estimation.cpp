#include "portfolio/estimation.h"

#include <cmath>

#include "numerics/parallel.h"

namespace horizonrisk {

std::vector<MultiscaleEstimate> estimate_assets(const MultiscaleBlend& blend, ConstTable shocks) {
  std::vector<MultiscaleEstimate> estimates(shocks.columns);
  parallel_for(shocks.columns, [&](std::size_t asset) {
    std::vector<double> known;
    std::vector<double> moves;
    for (std::size_t day = 0; day < shocks.rows; ++day) {
      if (std::isnan(shocks(day, asset))) continue;
      known.push_back(shocks(day, asset));
      moves.push_back(std::abs(known.back()));
    }
    estimates[asset] = estimate_multiscale(blend, known, moves);
  });
  return estimates;
}

void filter_assets(std::vector<PortfolioAsset>& assets, ConstTable shocks, Table scales) {
  for (std::size_t column = 0; column < assets.size(); ++column) {
    const MultiscaleModel model = assets[column].model;
    Scales averages = assets[column].averages;
    for (std::size_t day = 0; day < shocks.rows; ++day) {
      const double shock = shocks(day, column);
      scales(day, column) = model.scale(averages);
      if (!std::isnan(shock)) model.update(averages, shock, std::abs(shock));
    }
    assets[column].averages = averages;
  }
}

}  // namespace horizonrisk
