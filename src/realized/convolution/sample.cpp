#include "realized/convolution/sample.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "numerics/elementwise.h"
#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

constexpr std::size_t kBlocksRead = 4;  // for rough answers

std::vector<double> logs_of(const PerPath& values) {
  return apply_elementwise(Elementwise::kLog, {values.begin(), values.end()});
}

}  // namespace

MixtureSample::MixtureSample(PathPlan plan, std::size_t blocks)
    : plan_(std::move(plan)),
      kept_(kReplicates * blocks),
      replicate_weights_(kReplicates),
      controls_(plan_.horizons.size()) {
  parallel_for(kept_.size(), [&](std::size_t i) {
    PathSampler(plan_).sample(i % kReplicates, i / kReplicates, kept_[i]);
  });
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    replicate_weights_[i % kReplicates] +=
        std::accumulate(kept_[i].weight.begin(), kept_[i].weight.end(), 0.0);
  }
  parallel_for(controls_.size(), [&](std::size_t j) { controls_[j] = make_control(j); });
}

const MixtureBlock& MixtureSample::kept(std::size_t replicate, std::size_t index) const {
  return kept_[index * kReplicates + replicate];
}

MixtureSample::Control MixtureSample::make_control(std::size_t horizon) const {
  // Where paths stray further than this from their proxies in log volatility, the control has a
  // heavy tail, which adds error and hides it.
  constexpr double kLargestStray = 0.3;
  double weight = 0;
  double log_sd = 0;
  double squared_stray = 0;
  for (std::size_t r = 0; r < kBlocksRead; ++r) {
    const std::vector<double> own = logs_of(kept_[r].by_horizon[horizon].sd);
    const std::vector<double> proxy = logs_of(kept_[r].by_horizon[horizon].proxy_sd);
    for (std::size_t i = 0; i < kMixturePaths; ++i) {
      weight += kept_[r].weight[i];
      log_sd += kept_[r].weight[i] * own[i];
      squared_stray += (own[i] - proxy[i]) * (own[i] - proxy[i]);
    }
  }
  const bool helps = std::sqrt(squared_stray / (kBlocksRead * kMixturePaths)) < kLargestStray;
  return {std::exp(log_sd / weight),
          helps ? guide_quadrature(plan_, horizon) : std::vector<MixtureBlock>()};
}

NormalSums MixtureSample::residual(const MixtureBlock& block, std::size_t horizon, double q) const {
  NormalSums sums = sum_laws(block.weight, block.by_horizon[horizon], q);
  if (!controls_[horizon].quadrature.empty()) {
    sums.add(sum_controls(block.weight, block.by_horizon[horizon], q), -1);
  }
  return sums;
}

NormalSums MixtureSample::expected_control(std::size_t horizon, double q) const {
  NormalSums control;
  for (const MixtureBlock& nodes : controls_[horizon].quadrature) {
    control.add(sum_controls(nodes.weight, nodes.by_horizon.front(), q));
  }
  return control;
}

Replicates MixtureSample::estimates(Replicates residuals, std::size_t blocks, std::size_t horizon,
                                    double q) const {
  const NormalSums control = expected_control(horizon, q);
  for (NormalSums& sums : residuals) {
    NormalSums estimate = control;
    estimate.add(sums, 1 / static_cast<double>(blocks * kMixturePaths));
    sums = estimate;
  }
  return residuals;
}

NormalSums MixtureSample::plain_estimate(std::size_t horizon, double q,
                                         std::size_t replicates) const {
  const double weight =
      std::accumulate(replicate_weights_.data(), replicate_weights_.data() + replicates, 0.0);
  NormalSums sums;
  for (std::size_t index = 0; index < blocks(); ++index) {
    for (std::size_t r = 0; r < replicates; ++r) {
      const MixtureBlock& block = kept(r, index);
      sums.add(sum_laws(block.weight, block.by_horizon[horizon], q), 1 / weight);
    }
  }
  return sums;
}

// A cheap and increasing approximation to the law.
NormalSums MixtureSample::smooth_estimate(std::size_t horizon, double q) const {
  if (controls_[horizon].quadrature.empty()) return plain_estimate(horizon, q, kBlocksRead);
  NormalSums sums;
  for (const MixtureBlock& nodes : controls_[horizon].quadrature) {
    sums.add(sum_laws(nodes.weight, nodes.by_horizon.front(), q));
  }
  return sums;
}

// Newton's method, within a bracket, on the log of the cdf against asinh(q / sd), which is nearly
// straight for both thin and heavy tails.
double MixtureSample::rough_quantile(std::size_t horizon, double probability, double z) const {
  const double sd = typical_sd(horizon);
  double place = std::asinh(z);
  const auto newton_step = [&](const NormalSums& sums) {
    return std::log(probability / sums.cdf) * sums.cdf / (sums.density * sd * std::cosh(place));
  };
  double low = -320;
  double high = 320;
  double reach = 1;
  for (int iteration = 0; iteration < 100; ++iteration) {
    const NormalSums sums = smooth_estimate(horizon, sd * std::sinh(place));
    (sums.cdf < probability ? low : high) = place;
    double step = newton_step(sums);
    if (!(std::abs(step) < reach)) {
      step = std::copysign(reach, probability - sums.cdf);
      reach *= 2;
    }
    const bool inside = place + step >= low && place + step <= high;
    place = inside ? place + step : (low + high) / 2;
    if (inside && std::abs(sums.cdf / probability - 1) < 0.1) break;
  }

  // A last step takes in what the quadrature leaves out.
  const double q = sd * std::sinh(place);
  NormalSums sums = expected_control(horizon, q);
  for (std::size_t r = 0; r < kBlocksRead; ++r) {
    sums.add(residual(kept_[r], horizon, q), 1.0 / (kBlocksRead * kMixturePaths));
  }
  const double step = newton_step(sums);
  return std::abs(step) < 0.5 ? sd * std::sinh(place + step) : q;
}

}  // namespace horizonrisk
