#include "garch/simulation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "paths/alias_table.h"
#include "paths/draws.h"

namespace horizonrisk {
namespace {

// A column of the alias table of the smoothed residuals, with both of its outcomes at hand.
struct CentreColumn {
  double share;
  std::array<double, 2> centres;
};

std::vector<CentreColumn> centre_table(const std::vector<double>& centres,
                                       const std::vector<double>& weights) {
  std::vector<CentreColumn> table;
  table.reserve(weights.size());
  for (const AliasColumn& column : alias_table(weights)) {
    table.push_back({column.share, {centres.at(table.size()), centres.at(column.alias)}});
  }
  return table;
}

// Smoothed innovations are tilted by exp(shift * z) / exp(log_mean).
struct GarchTables {
  GarchTables(const GarchProcess& garch, const Tilt& tilt) : process(garch), shift(tilt.shift) {
    // A lone crash among the residuals must not take every draw.
    for (const double centre : process.centres) {
      if (shift * centre > 5) shift = 5 / centre;
    }
    log_mean = shift * shift * process.width * process.width / 2;
    if (process.centres.empty()) return;
    std::vector<double> weights = process.weights;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      weights[i] *= std::exp(shift * process.centres.at(i));
    }
    log_mean += std::log(std::accumulate(weights.begin(), weights.end(), 0.0) /
                         std::accumulate(process.weights.begin(), process.weights.end(), 0.0));
    plain_columns = centre_table(process.centres, process.weights);
    columns = centre_table(process.centres, weights);
  }

  GarchProcess process;
  double shift;
  double log_mean;
  std::vector<CentreColumn> plain_columns;
  std::vector<CentreColumn> columns;
};

struct GarchState {
  Row variance;
  Row z;
  Row spare;  // a normal drawn a step early
};

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "garch/simulation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

class GarchWalk : public Walk {
 public:
  explicit GarchWalk(const GarchTables& tables) : tables_(tables) {
    state_.variance.fill(tables.process.variance);
  }

  void advance(std::size_t day, PathBlock& block) override {
    HORIZONRISK_DISPATCH(advance_garch)(tables_, day, state_, block);
  }

 private:
  GarchState state_{};
  const GarchTables& tables_;
};

}  // namespace

PathProcess garch_paths(const GarchProcess& process) {
  return {
      [process](const Tilt& tilt) { return walks_sharing<GarchWalk>(GarchTables(process, tilt)); }};
}

}  // namespace horizonrisk
