#include "realized/convolution/sums.h"

#include <algorithm>
#include <numeric>

#define HORIZONRISK_KERNEL "realized/convolution/sums_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {

void NormalSums::add(const NormalSums& other, double times) {
  cdf += times * other.cdf;
  survival += times * other.survival;
  density += times * other.density;
  density_slope += times * other.density_slope;
  excess_log += times * other.excess_log;
  excess_simple += times * other.excess_simple;
}

NormalSums sum_laws(const PerPath& weight, const HorizonLaws& laws, double q) {
  return HORIZONRISK_DISPATCH(sum_laws)(weight, laws, q);
}

NormalSums sum_controls(const PerPath& weight, const HorizonLaws& laws, double q) {
  return HORIZONRISK_DISPATCH(sum_controls)(weight, laws, q);
}

NormalSums mean_of(const Replicates& replicates) {
  NormalSums mean;
  for (const NormalSums& sums : replicates) mean.add(sums, 1.0 / kReplicates);
  return mean;
}

double error_of_mean(const std::array<double, kReplicates>& values) {
  constexpr double kLean = 1.15;
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / kReplicates;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return kLean * std::sqrt(squares / (kReplicates * (kReplicates - 1)));
}

}  // namespace horizonrisk
