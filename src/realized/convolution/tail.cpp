#include "realized/convolution/tail.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/elementwise.h"
#include "numerics/parallel.h"
#include "realized/convolution/sample.h"

namespace horizonrisk {
namespace {

// A few seconds' work, counted in path-days.
constexpr std::size_t kBudget = std::size_t{1} << 30;
constexpr std::size_t kWorkBetweenInterrupts = std::size_t{1} << 23;
constexpr std::size_t kFewBlocks = 4;
constexpr int kMostRounds = 60;
constexpr double kSmallestError = 1e-8;  // that of the quadrature and the normal quantile

// Paths are summed at a fixed point near each quantile and then dropped, which bounds memory.
// A second-order expansion carries the sums from that anchor to the quantile.
struct Target {
  std::size_t horizon;  // an index into the plan's
  double probability;
  double anchor;
};

struct Estimate {
  MixtureTail tail;
  bool anchor_strayed;
};

Estimate estimate_tail(const Target& target, const Replicates& replicates, double drift,
                       double typical_sd) {
  const NormalSums all = mean_of(replicates);
  const double p = target.probability;
  double step = 0;
  const auto cdf_gap = [&](const NormalSums& sums) {
    return sums.cdf + step * (sums.density + step * sums.density_slope / 2) - p;
  };
  // The distance over which the density changes much.
  const double reach = 1 / std::max(std::abs(all.density_slope / all.density), all.density / p);
  for (int i = 0; i < 5; ++i) {
    step -= cdf_gap(all) / (all.density + step * all.density_slope);
    step = std::min(std::max(step, -reach / 2), reach / 2);
  }

  const double growth = all.cdf - all.excess_simple;
  const double excess_log = all.excess_log + step * (all.cdf + step * all.density / 2);
  const double excess_simple =
      all.excess_simple + step * (growth + step * (all.density - growth) / 2);
  MixtureTail tail{};
  tail.quantile = target.anchor + step;
  tail.mean_below = tail.quantile - std::max(excess_log / p, 0.0);
  tail.log_growth_below =
      tail.quantile + std::log1p(-std::clamp(excess_simple / p, 0.0, 1 - 1e-15));
  tail.scale = std::max(std::abs(tail.quantile + drift), typical_sd / 5);

  // The error also vouches for the shortfall, which may be up to twice as uncertain.
  const double shortfall_error =
      error_of_mean(replicates, [&](const NormalSums& sums) { return sums.excess_log / p; }) /
      std::max(std::abs(tail.mean_below + drift) / tail.scale, 1.0);
  const double sampling_error =
      std::max({error_of_mean(replicates, cdf_gap) / std::abs(all.density), shortfall_error / 2,
                kSmallestError * tail.scale});
  const double expansion_error =
      std::abs(cdf_gap(all) / all.density) + std::abs(step) * std::pow(step / reach, 2) / 3;
  tail.error = std::hypot(sampling_error, expansion_error);
  return {tail, expansion_error > sampling_error / 2};
}

class TailSolver {
 public:
  TailSolver(PathPlan plan, const std::vector<double>& probabilities,
             const std::vector<double>& normal_quantiles)
      : sample_(std::move(plan), 1) {
    const std::size_t horizons = sample_.plan().horizons.size();
    targets_.resize(horizons * probabilities.size());
    parallel_for(targets_.size(), [&](std::size_t i) {
      const double probability = probabilities[i / horizons];
      targets_[i] = {
          i % horizons, probability,
          sample_.rough_quantile(i % horizons, probability, normal_quantiles[i / horizons])};
    });
    forget_sums();
  }

  std::vector<MixtureTail> solve(double tolerance) {
    std::vector<MixtureTail> tails(targets_.size());
    const std::vector<std::size_t>& horizons = sample_.plan().horizons;
    // Deep in the tail rare paths matter, and a small sample that missed them would not know.
    std::size_t blocks = targets_.front().probability < 0.002 ? kFewBlocks : 1;
    for (int round = 0; round < kMostRounds; ++round) {
      sum_up_to(blocks);
      double excess = 0;
      std::size_t hardest = 0;
      bool strayed = false;
      for (std::size_t i = 0; i < targets_.size(); ++i) {
        const Estimate estimate = estimate_target(i);
        tails[i] = estimate.tail;
        const double ratio =
            tails[i].error / (std::max(tolerance, 2 * kSmallestError) * tails[i].scale);
        if (estimate.anchor_strayed) {
          // One day is where the square-root rule starts, and costs little to get exactly.
          strayed = strayed || ratio > 1 || horizons.back() == 1;
        } else if (ratio > excess) {
          excess = ratio;
          hardest = targets_[i].horizon;
        }
      }
      const std::size_t next = enough_blocks(blocks, excess);
      const bool misfit = 5 * horizons[hardest] < 2 * horizons.back();
      if (round == 0 && next > kFewBlocks && misfit) return {};
      if (next == blocks && (!strayed || work_done_ > kBudget)) break;
      // The first blocks are kept, so better anchors cost little at that stage.
      if (strayed || (blocks == 1 && next > 2)) move_anchors(tails);
      blocks = next;
    }
    return tails;
  }

 private:
  std::size_t work_per_block() const {
    const std::size_t days = sample_.plan().horizons.back();
    return kReplicates * kMixturePaths * (days + 2 * targets_.size() + kSobolDimensions);
  }

  // The error falls a little faster than 1 / sqrt(n). Growing by at least a third limits the looks
  // at the error, each a chance to stop on a lucky one.
  std::size_t enough_blocks(std::size_t blocks, double excess) const {
    if (excess <= 1) return blocks;
    const double growth = std::clamp(std::pow(excess, 1.7), 4.0 / 3, 16.0);
    const auto wanted = static_cast<std::size_t>(std::ceil(static_cast<double>(blocks) * growth));
    return std::max(blocks, std::min(wanted, kBudget / work_per_block()));
  }

  void move_anchors(const std::vector<MixtureTail>& tails) {
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      if (std::isfinite(tails[i].quantile)) targets_[i].anchor = tails[i].quantile;
    }
    forget_sums();
  }

  void forget_sums() {
    residuals_.assign(kReplicates, std::vector<NormalSums>(targets_.size()));
    blocks_done_ = 0;
  }

  void sum_up_to(std::size_t blocks) {
    const std::size_t batch = 1 + kWorkBetweenInterrupts / work_per_block();
    while (blocks_done_ < blocks) {
      const std::size_t end = std::min(blocks, blocks_done_ + batch);
      parallel_for(kReplicates, [&](std::size_t r) { sum_replicate(r, end); });
      work_done_ += (end - blocks_done_) * work_per_block();
      blocks_done_ = end;
      if (end < blocks) check_interrupt();
    }
  }

  void sum_replicate(std::size_t replicate, std::size_t end) {
    const auto add = [&](const MixtureBlock& block) {
      for (std::size_t i = 0; i < targets_.size(); ++i) {
        residuals_[replicate][i].add(
            sample_.residual(block, targets_[i].horizon, targets_[i].anchor));
      }
    };
    if (blocks_done_ == 0) add(sample_.kept(replicate, 0));
    if (end == 1) return;
    PathSampler sampler(sample_.plan());
    MixtureBlock block;
    for (std::size_t index = std::max<std::size_t>(blocks_done_, 1); index < end; ++index) {
      sampler.sample(replicate, index, block);
      add(block);
    }
  }

  Estimate estimate_target(std::size_t index) const {
    const Target& target = targets_[index];
    const PathPlan& plan = sample_.plan();
    Replicates residuals;
    for (std::size_t r = 0; r < kReplicates; ++r) residuals[r] = residuals_[r][index];
    return estimate_tail(
        target, sample_.estimates(residuals, blocks_done_, target.horizon, target.anchor),
        plan.forecast.model.drift * static_cast<double>(plan.horizons[target.horizon]),
        sample_.typical_sd(target.horizon));
  }

  MixtureSample sample_;
  std::vector<Target> targets_;
  std::vector<std::vector<NormalSums>> residuals_;  // by replicate, then target
  std::size_t blocks_done_ = 0;
  std::size_t work_done_ = 0;
};

}  // namespace

std::vector<MixtureTail> solve_mixture_tails(const VarianceForecast& forecast,
                                             const std::vector<std::size_t>& horizons,
                                             const std::vector<double>& probabilities,
                                             double tolerance) {
  const std::vector<double> z = apply_elementwise(Elementwise::kNormalQuantile, probabilities);
  const Directions directions = tail_directions(forecast, horizons, -z.back(), -z.front());
  return TailSolver(plan_paths(forecast, horizons, directions), probabilities, z).solve(tolerance);
}

}  // namespace horizonrisk
