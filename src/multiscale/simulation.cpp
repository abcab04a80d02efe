#include "multiscale/simulation.h"

#include <cmath>
#include <numeric>

#include "multiscale/shocks.h"
#include "numerics/splitmix.h"

namespace horizonrisk {
namespace {

struct MultiscaleTables {
  std::shared_ptr<const MultiscaleProcess> process;
  ShockSampler sampler;
  double mean_square;  // of z
};

using Averages = std::array<Row, kScales>;

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "multiscale/simulation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

class MultiscaleWalk : public Walk {
 public:
  explicit MultiscaleWalk(const MultiscaleTables& tables)
      : tables_(tables), averages_(tables.process->starts.size()) {
    for (std::size_t start = 0; start < averages_.size(); ++start) {
      for (std::size_t k = 0; k < kScales; ++k) {
        averages_[start][k].fill(tables.process->starts[start][k]);
      }
    }
  }

  void advance(std::size_t day, PathBlock& block) override {
    tables_.sampler.draw(day, block, drawn_);
    const auto advance_one = HORIZONRISK_DISPATCH(advance_multiscale);
    for (std::size_t start = 0; start < averages_.size(); ++start) {
      if (!(*block.open)[start]) continue;
      advance_one(tables_, drawn_.z, drawn_.v, averages_[start], block.ret[start].data(),
                  start == 0 ? block.variance.data() : nullptr);
    }
  }

 private:
  DrawnShocks drawn_{};
  const MultiscaleTables& tables_;
  std::vector<Averages> averages_;
};

}  // namespace

PathProcess multiscale_paths(const MultiscaleProcess& process) {
  const std::vector<double>& z = process.z;
  const double mean_square =
      std::inner_product(z.begin(), z.end(), z.begin(), 0.0) / static_cast<double>(z.size());
  const auto shared = std::make_shared<const MultiscaleProcess>(process);
  PathProcess paths{[shared, mean_square](const Tilt& tilt) {
    ShockSampler sampler(shared->z, shared->v, shared->block, tilt);
    return walks_sharing<MultiscaleWalk>(MultiscaleTables{shared, std::move(sampler), mean_square});
  }};
  // One asset's scores are sharper than a book's, so it takes a weaker tilt.
  if (process.block > 1) paths.step = with_steady_tilt(std::move(paths.step), process.block, 0.85);
  paths.first_day = [shared](std::size_t start) {
    const double scale = shared->model.scale(shared->starts.at(start));
    std::vector<double> returns = shared->z;
    for (double& value : returns) value = shared->drift + scale * value;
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
