#include "multiscale/simulation.h"

#include <cmath>
#include <numeric>

#include "multiscale/shocks.h"
#include "multiscale/step.h"
#include "numerics/splitmix.h"

namespace horizonrisk {
namespace {

struct Asset {
  explicit Asset(const MultiscaleProcess& own)
      : process(own),
        blend(own.model.blend),
        mean_square(std::inner_product(own.z.begin(), own.z.end(), own.z.begin(), 0.0) /
                    static_cast<double>(own.z.size())) {
    for (const Scales& start : own.starts) starts.emplace_back(own.model, start);
  }

  MultiscaleProcess process;
  StepBlend blend;
  std::vector<StepState> starts;
  double mean_square;  // of z
};

struct MultiscaleTables {
  std::shared_ptr<const Asset> asset;
  ShockSampler sampler;
  bool plain;
};

using Averages = std::array<FloatRow, kScales>;

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "multiscale/simulation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

class MultiscaleWalk : public Walk {
 public:
  explicit MultiscaleWalk(const MultiscaleTables& tables)
      : tables_(tables), averages_(tables.asset->starts.size()) {
    for (std::size_t start = 0; start < averages_.size(); ++start) {
      for (std::size_t k = 0; k < kScales; ++k) {
        averages_[start][k].fill(tables.asset->starts[start].averages[k]);
      }
    }
  }

  void advance(std::size_t day, PathBlock& block) override {
    tables_.sampler.draw(day, block, drawn_);
    const auto advance_one = HORIZONRISK_DISPATCH(advance_multiscale);
    for (std::size_t start = 0; start < averages_.size(); ++start) {
      if (!(*block.open)[start]) continue;
      advance_one(tables_, drawn_, averages_[start], block.ret[start].data(),
                  start == 0 && tables_.plain ? block.variance.data() : nullptr);
    }
  }

 private:
  DrawnShocks drawn_{};
  const MultiscaleTables& tables_;
  std::vector<Averages> averages_;
};

}  // namespace

PathProcess multiscale_paths(const MultiscaleProcess& process) {
  const auto asset = std::make_shared<const Asset>(process);
  PathProcess paths{[asset](const Tilt& tilt) {
    const MultiscaleProcess& own = asset->process;
    return walks_sharing<MultiscaleWalk>(
        MultiscaleTables{asset, ShockSampler(own.z, own.v, own.block, tilt), tilt.shift == 0});
  }};
  // One asset's scores are sharper than a book's, so it takes a weaker tilt.
  if (process.block > 1) paths.step = with_steady_tilt(std::move(paths.step), process.block, 0.85);
  paths.first_day = [asset](std::size_t start) {
    const MultiscaleProcess& own = asset->process;
    const double scale = own.model.scale(own.starts.at(start));
    std::vector<double> returns = own.z;
    for (double& value : returns) value = own.drift + scale * value;
    return returns;
  };
  paths.starts = process.starts.size();
  return paths;
}

MultiscaleHistory multiscale_history(const MultiscaleProcess& process, std::uint64_t seed) {
  const std::size_t days = process.z.size();
  SplitMix random(SplitMix{seed}());
  MultiscaleHistory history;
  Scales averages = process.model.long_run();
  std::size_t drawn = 0;
  for (std::size_t day = 0; day < days; ++day) {
    const bool afresh = day == 0 || random.uniform() * process.block < 1;
    drawn = (afresh ? random() : drawn + 1) % days;
    const double scale = process.model.scale(averages);
    history.days.push_back(drawn);
    history.shocks.push_back(scale * process.z[drawn]);
    history.moves.push_back(scale * process.v.at(drawn));
    process.model.update(averages, history.shocks.back(), history.moves.back());
  }
  return history;
}

}  // namespace horizonrisk
