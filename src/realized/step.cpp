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
  std::vector<double> volatility;  // on each day, if log variance is as expected
  std::vector<float> weights;
  std::vector<float> rates;
  float centre = 0;  // the mean that leverage would give to a return, over its expected size
  std::vector<std::array<float, 2>> shifts{};  // of each day's two shocks
  bool plain = true;
};

struct RealizedState {
  std::array<FloatRow, 2> shocks;  // eta, which moves the variance, and xi
  FloatRow deviation;              // of log variance from its expectation, before the day's shock
  std::vector<FloatRow> sums;
  std::vector<FloatRow> past;         // a ring of the deviations within the longest lag
  std::vector<const float*> leaving;  // the row that drops out of each lag today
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
    state_.leaving.resize(tables.model.lags.size());
    if (!tables.model.lags.empty()) state_.past.resize(tables.model.lags.back());
  }

  void advance(std::size_t day, PathBlock& block) override {
    draw_normal_pair(block, tables_.shifts.at(day), state_.shocks);
    HORIZONRISK_DISPATCH(advance_realized)(tables_, day, state_, block);
  }

 private:
  RealizedState state_{};
  const RealizedTables& tables_;
};

// A loss is likelier after shocks against the holder, and after shocks that raise volatility: the
// more so, the more of their effect falls within the horizon. The tilt is shared out accordingly.
void share_tilt(const Tilt& tilt, const std::vector<double>& response, RealizedTables& tables) {
  tables.plain = tilt.shift == 0;
  tables.shifts.resize(tables.volatility.size());
  const std::size_t days = std::min({tilt.days, response.size(), tables.shifts.size()});
  const auto span = static_cast<double>(days);
  std::vector<double> etas(days);
  std::partial_sum(response.data(), response.data() + days, etas.rbegin());
  const RealizedModel& model = tables.model;
  const double reach = std::accumulate(etas.begin(), etas.end(), 0.0) / span;
  const double volatility = std::min(1.25 * model.omega * reach / std::sqrt(span), 1.5);
  const double xi = std::sqrt(1 - model.leverage * model.leverage);
  double squares = 0;
  for (double& eta : etas) {
    eta = model.leverage + std::copysign(volatility, tilt.shift) * (reach > 0 ? eta / reach : 0);
    squares += eta * eta + xi * xi;
  }
  const double size = squares > 0 ? tilt.shift * std::sqrt(span / squares) : 0;
  for (std::size_t day = 0; day < days; ++day) {
    tables.shifts[day] = {static_cast<float>(size * etas[day]), static_cast<float>(size * xi)};
  }
}

}  // namespace

PathProcess realized_paths(const RealizedModel& model, const std::vector<double>& log_mean) {
  const VarianceForecast forecast(model, log_mean);
  RealizedTables plain{model, {}, {}, {}};
  plain.centre = static_cast<float>(model.leverage * model.omega / 2 *
                                    std::exp(model.omega * model.omega / 8));
  for (const double mean : log_mean) plain.volatility.push_back(std::exp(mean / 2));
  for (const double weight : forecast.lag_weights)
    plain.weights.push_back(static_cast<float>(weight));
  if (model.lags.empty()) {
    for (const Decay& decay : fractional_decays(model.d, log_mean.size())) {
      plain.weights.push_back(static_cast<float>(model.omega * decay.weight));
      plain.rates.push_back(static_cast<float>(decay.rate));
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
