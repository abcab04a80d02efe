#include "realized/convolution/paths.h"

#include <algorithm>
#include <memory>
#include <numeric>

#define HORIZONRISK_KERNEL "realized/convolution/paths_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// The quadratic through the values at y = -1, 1 and 3.
std::array<double, 3> quadratic_through(const std::array<double, 3>& values) {
  const double square = (values[0] - 2 * values[1] + values[2]) / 8;
  return {(values[0] + values[1]) / 2 - square, (values[1] - values[0]) / 2, square};
}

Proxy fit_proxy(const PathPlan& plan, std::size_t horizon) {
  const std::array<double, kMaxLanes> y{-1, 1, 3};
  HorizonLaws laws{};
  HORIZONRISK_DISPATCH(expect_given_guide)(plan, horizon, y.data(), y.size(), laws);
  std::array<double, 3> log_sd{};
  std::array<double, 3> mean_over_sd{};
  for (std::size_t i = 0; i < log_sd.size(); ++i) {
    log_sd[i] = std::log(laws.sd[i]);
    mean_over_sd[i] = laws.mean[i] / laws.sd[i];
  }
  return {plan.directions.guides[horizon], quadratic_through(log_sd),
          quadratic_through(mean_over_sd)};
}

}  // namespace

PathPlan plan_paths(const VarianceForecast& forecast, const std::vector<std::size_t>& horizons,
                    const Directions& directions) {
  PathPlan plan{forecast, horizons, directions, {}, {}, {}};
  if (forecast.model.lags.empty()) {
    plan.decays = fractional_decays(forecast.model.d, horizons.back());
  }
  plan.loadings = HORIZONRISK_DISPATCH(filter_directions)(plan);
  for (std::size_t j = 0; j < horizons.size(); ++j) plan.proxies.push_back(fit_proxy(plan, j));
  return plan;
}

PathSampler::PathSampler(const PathPlan& plan)
    : plan_(plan), scratch_((3 * plan.horizons.back() + 2) * kMaxLanes) {}

void PathSampler::sample(std::size_t replicate, std::size_t index, MixtureBlock& block) {
  void* start = scratch_.data();
  std::size_t space = scratch_.size() * sizeof(double);
  std::align(kMaxLanes * sizeof(double), sizeof(double), start, space);
  block.by_horizon.resize(plan_.horizons.size());
  HORIZONRISK_DISPATCH(sample_block)(plan_, replicate, index, static_cast<double*>(start), block);
}

std::vector<MixtureBlock> guide_quadrature(const PathPlan& plan, std::size_t horizon) {
  constexpr double kMostBlocks = 64;
  // The step keeps the rule's relative error below 1e-9, down to probabilities of 1e-12.
  const Proxy& proxy = plan.proxies[horizon];
  const double slope = std::abs(proxy.log_sd[1]) + 8 * std::abs(proxy.log_sd[2]);
  const double sharpness = 10 * slope + 2 * std::abs(proxy.mean_over_sd[1]);
  const double reach = 11 + 2 * slope;
  const double blocks = std::ceil(2 * reach * std::hypot(1, sharpness) / (0.9 * kMixturePaths));
  if (!(blocks <= kMostBlocks)) return {};

  const double step = 2 * reach / (blocks * kMixturePaths);
  std::vector<MixtureBlock> rule(static_cast<std::size_t>(blocks));
  double node = 0.5;
  for (MixtureBlock& block : rule) {
    PerPath y{};
    for (double& place : y) place = step * node++ - reach;
    HORIZONRISK_DISPATCH(fill_quadrature)(plan, horizon, y, step, block);
  }
  return rule;
}

}  // namespace horizonrisk
