#include "jump/simulation.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "numerics/splitmix.h"
#include "paths/draws.h"

namespace horizonrisk {
namespace {

struct DiffusionTables {
  JumpDiffusion process;
  double shift;
};

class DiffusionWalk : public Walk {
 public:
  explicit DiffusionWalk(const DiffusionTables& tables) : tables_(tables) {}

  void advance(std::size_t /*day*/, PathBlock& block) override {
    const double drift = tables_.process.drift;
    const double sigma = tables_.process.sigma;
    draw_normals(block, tables_.shift, block.ret[0]);
    for (double& ret : block.ret[0]) ret = drift + sigma * ret;
    block.variance.fill(sigma * sigma);
  }

 private:
  const DiffusionTables& tables_;
};

struct JumpTables {
  Step base;
  JumpDiffusion jumps;
  double tilted_intensity;
  std::uint64_t layer;  // tells apart the streams of several kinds of jump
};

// A rare crash can make most of a long position's ES, so it is drawn more often. Where the jumps
// turn out not to matter, this at most doubles the paths needed.
double tilt_intensity(double intensity, const Tilt& tilt) {
  const auto days = static_cast<double>(tilt.days);
  const double expected = intensity * days;
  if (tilt.is_short || tilt.alpha >= 0.25) return intensity;
  const double rarity = std::min(1.0, std::sqrt(expected / tilt.alpha));
  return intensity + 0.7 * rarity * std::max(1.0, std::sqrt(expected)) / days;
}

// Each path has a clock that runs to its next jump, so that a quiet day costs next to nothing.
class JumpWalk : public Walk {
 public:
  explicit JumpWalk(const JumpTables& tables) : tables_(tables), base_(tables.base()) {}

  void advance(std::size_t day, PathBlock& block) override {
    base_->advance(day, block);
    if (day == 0) {
      for (std::size_t i = 0; i < kBlockPaths; ++i) {
        streams_[i] = SplitMix(SplitMix(~block.seed + tables_.layer).skip(block.first_path + i)());
        next_[i] = wait(i);
      }
    }
    const auto extra = static_cast<float>(tables_.tilted_intensity - tables_.jumps.intensity);
    for (float& log_weight : block.event_log_weight) log_weight += extra;
    const auto close = static_cast<double>(day + 1);
    if (soonest_ >= close) return;
    for (std::size_t i = 0; i < kBlockPaths; ++i) {
      for (; next_[i] < close; next_[i] += wait(i)) jump(i, block);
    }
    soonest_ = *std::min_element(next_.begin(), next_.end());
  }

 private:
  double wait(std::size_t i) { return -std::log(streams_[i].uniform()) / tables_.tilted_intensity; }

  void jump(std::size_t i, PathBlock& block) {
    const JumpDiffusion& jumps = tables_.jumps;
    block.event_log_weight[i] +=
        static_cast<float>(std::log(jumps.intensity / tables_.tilted_intensity));
    if (++count_[i] > jumps.max_jumps) return;
    double size = jumps.jump_mean;
    if (jumps.jump_sd > 0) {
      const double radius = std::sqrt(-2 * std::log(streams_[i].uniform()));
      size += jumps.jump_sd * radius * std::cos(6.283185307179586 * streams_[i].uniform());
    }
    for (Row& ret : block.ret) ret[i] += size;
    block.variance[i] += size * size;
  }

  Row next_{};
  Row count_{};
  std::array<SplitMix, kBlockPaths> streams_;
  const JumpTables& tables_;
  std::unique_ptr<Walk> base_;
  double soonest_ = 0;
};

}  // namespace

PathProcess diffusion_paths(const JumpDiffusion& process) {
  return {[process](const Tilt& tilt) {
    return walks_sharing<DiffusionWalk>(DiffusionTables{process, tilt.shift});
  }};
}

PathProcess add_jumps(PathProcess base, const JumpDiffusion& jumps) {
  if (!base.in_logs) throw std::invalid_argument("Jumps are added to log returns.");
  if (jumps.intensity == 0) return base;
  base.first_day = nullptr;
  base.cost += 30 * jumps.intensity;
  base.step = [step = std::move(base.step), jumps, layer = ++base.layers](const Tilt& tilt) {
    const double intensity = tilt_intensity(jumps.intensity, tilt);
    return walks_sharing<JumpWalk>(JumpTables{step(tilt), jumps, intensity, layer});
  };
  return base;
}

}  // namespace horizonrisk
