#include "realized/convolution/density.h"

#include <algorithm>
#include <cmath>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

MixturePoint evaluate_point(const MixtureSample& sample, std::size_t horizon, double q) {
  Replicates residuals;
  for (std::size_t index = 0; index < sample.blocks(); ++index) {
    for (std::size_t r = 0; r < kReplicates; ++r) {
      residuals[r].add(sample.residual(sample.kept(r, index), horizon, q));
    }
  }
  const Replicates estimates = sample.estimates(residuals, sample.blocks(), horizon, q);
  NormalSums value = mean_of(estimates);
  // The smaller tail has the digits.
  const bool lower = value.cdf < value.survival;
  const auto tail_of = [&](const NormalSums& sums) { return lower ? sums.cdf : sums.survival; };
  const double error = error_of_mean(estimates, tail_of);
  const double density_error =
      error_of_mean(estimates, [](const NormalSums& sums) { return sums.density; });
  // Far out, where few paths reach, the control variate could turn a probability negative.
  if (!(5 * error < tail_of(value) && 5 * density_error < value.density)) {
    value = sample.plain_estimate(horizon, q, kReplicates);
  }
  (lower ? value.survival : value.cdf) = 1 - tail_of(value);
  value.excess_log = std::max(value.excess_log, 0.0);
  value.excess_simple = std::clamp(value.excess_simple, 0.0, value.cdf);
  return {value, error};
}

}  // namespace

MixtureSample sample_return_laws(const VarianceForecast& forecast,
                                 const std::vector<std::size_t>& horizons, std::size_t blocks) {
  // From the middle of the law to a loss about once in ten thousand.
  return {plan_paths(forecast, horizons, tail_directions(forecast, horizons, 0, 3.7)), blocks};
}

std::vector<MixturePoint> evaluate_return_law(const MixtureSample& sample, std::size_t horizon,
                                              const std::vector<double>& at) {
  std::vector<MixturePoint> points(at.size());
  parallel_for(at.size(),
               [&](std::size_t i) { points[i] = evaluate_point(sample, horizon, at[i]); });
  return points;
}

LogVarianceLaw log_variance_law(VarianceForecast forecast, std::size_t blocks) {
  forecast.model.leverage = 0;
  const std::size_t horizon = forecast.log_mean.size();
  const LevelDirections level = level_directions(forecast, horizon);
  const PathPlan plan = plan_paths(forecast, {horizon}, level.directions);
  LogVarianceLaw law{std::vector<double>(kReplicates * blocks * kMixturePaths), level.lift};
  parallel_for(kReplicates * blocks, [&](std::size_t task) {
    MixtureBlock block;
    PathSampler(plan).sample(task % kReplicates, task / kReplicates, block);
    for (std::size_t i = 0; i < kMixturePaths; ++i) {
      law.centres[task * kMixturePaths + i] = 2 * std::log(block.by_horizon.front().sd[i]);
    }
  });
  return law;
}

}  // namespace horizonrisk
