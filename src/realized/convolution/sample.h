#ifndef HORIZONRISK_REALIZED_CONVOLUTION_SAMPLE_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_SAMPLE_H_

#include <cstddef>
#include <vector>

#include "realized/convolution/paths.h"
#include "realized/convolution/sums.h"

namespace horizonrisk {

// Paths kept in memory, with each horizon's control variate. Horizons are indices into the plan's.
class MixtureSample {
 public:
  // Keeps the first `blocks` blocks of each replicate.
  MixtureSample(PathPlan plan, std::size_t blocks);

  const PathPlan& plan() const { return plan_; }
  const MixtureBlock& kept(std::size_t replicate, std::size_t index) const;
  std::size_t blocks() const { return kept_.size() / kReplicates; }
  double typical_sd(std::size_t horizon) const { return controls_[horizon].typical_sd; }

  // What a block, kept or not, adds to the control variate.
  NormalSums residual(const MixtureBlock& block, std::size_t horizon, double q) const;

  // Each replicate's estimate, from its sum of the residuals of `blocks` blocks.
  Replicates estimates(Replicates residuals, std::size_t blocks, std::size_t horizon,
                       double q) const;

  // A rough quantile, from a few of the kept blocks. `z` is the normal one for `probability`.
  double rough_quantile(std::size_t horizon, double probability, double z) const;

  // The first `replicates` replicates with no control variate, as a true probability law.
  NormalSums plain_estimate(std::size_t horizon, double q, std::size_t replicates) const;

 private:
  struct Control {
    double typical_sd = 0;
    std::vector<MixtureBlock> quadrature;  // empty where the control variate is off
  };

  Control make_control(std::size_t horizon) const;
  NormalSums expected_control(std::size_t horizon, double q) const;
  NormalSums smooth_estimate(std::size_t horizon, double q) const;

  PathPlan plan_;
  std::vector<MixtureBlock> kept_;
  std::vector<double> replicate_weights_;
  std::vector<Control> controls_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_SAMPLE_H_
