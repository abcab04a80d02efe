#include "realized/step.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "paths/draws.h"

namespace horizonrisk {
namespace {

// Today's log variance is a weighted sum of running sums: of its own past over each lag, or for the
// fractional model, of shocks that decay at each of the `rates`.
struct RealizedTables {
  RealizedModel model;
  std::vector<double> log_mean;
  std::vector<double> weights;
  std::vector<double> rates;
  double eta_shift = 0;
  double xi_shift = 0;
};

struct RealizedState {
  Row eta;
  Row xi;
  Row deviation;  // of log variance from its expectation
  std::vector<Row> sums;
  std::vector<Row> past;  // a ring of the deviations within the longest lag
};

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "realized/step_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

class RealizedWalk : public Walk {
 public:
  explicit RealizedWalk(const RealizedTables& tables) : tables_(tables) {
    state_.sums.resize(tables.weights.size());
    if (!tables.model.lags.empty()) state_.past.resize(tables.model.lags.back());
  }

  void advance(std::size_t day, PathBlock& block) override {
    draw_normals(block, tables_.eta_shift, state_.eta);
    draw_normals(block, tables_.xi_shift, state_.xi);
    HORIZONRISK_DISPATCH(advance_realized)(tables_, day, state_, block);
  }

 private:
  RealizedState state_{};
  const RealizedTables& tables_;
};

// A loss is likelier after shocks against the holder, and after shocks that raise volatility. The
// tilt is shared between the two as they move a loss of two deviations.
void share_tilt(const Tilt& tilt, const std::vector<double>& response, RealizedTables& tables) {
  const std::size_t days = std::min(tilt.days, response.size());
  double reach = 0;  // of a shock to every day, on the mean log variance
  for (std::size_t lag = 0; lag < days; ++lag) {
    reach += response[lag] * static_cast<double>(days - lag) / static_cast<double>(days);
  }
  const RealizedModel& model = tables.model;
  const double volatility =
      std::min(0.75 * model.omega * reach / std::sqrt(static_cast<double>(days)), 1.0);
  const double eta = model.leverage + std::copysign(volatility, tilt.shift);
  const double xi = std::sqrt(1 - model.leverage * model.leverage);
  tables.eta_shift = tilt.shift * eta / std::hypot(eta, xi);
  tables.xi_shift = tilt.shift * xi / std::hypot(eta, xi);
}

}  // namespace

PathProcess realized_paths(const RealizedModel& model, const std::vector<double>& log_mean) {
  const VarianceForecast forecast(model, log_mean);
  RealizedTables plain{model, log_mean, forecast.lag_weights, {}};
  if (model.lags.empty()) {
    for (const Decay& decay : fractional_decays(model.d, log_mean.size())) {
      plain.weights.push_back(model.omega * decay.weight);
      plain.rates.push_back(decay.rate);
    }
  }
  PathProcess process{[plain, response = forecast.response](const Tilt& tilt) {
    RealizedTables tables = plain;
    share_tilt(tilt, response, tables);
    return walks_sharing<RealizedWalk>(std::move(tables));
  }};
  process.cost = 2;
  return process;
}

}  // namespace horizonrisk
