#ifndef HORIZONRISK_REALIZED_CONVOLUTION_SUMS_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_SUMS_H_

#include <array>
#include <cstddef>

#include "realized/convolution/paths.h"

namespace horizonrisk {

// Weighted sums over normal laws of functions of the return R at a point q.
struct NormalSums {
  double cdf = 0;
  double survival = 0;
  double density = 0;
  double density_slope = 0;
  double excess_log = 0;     // E[max(q - R, 0)]
  double excess_simple = 0;  // E[max(1 - exp(R - q), 0)]

  void add(const NormalSums& other, double times = 1);
};

NormalSums sum_laws(const PerPath& weight, const HorizonLaws& laws, double q);

// The same sums to first order about the proxies. They are linear in each path's mean and variance,
// so a quadrature gives their expectation, and the paths need only supply what they miss.
NormalSums sum_controls(const PerPath& weight, const HorizonLaws& laws, double q);

using Replicates = std::array<NormalSums, kReplicates>;

NormalSums mean_of(const Replicates& replicates);

// The standard error of the mean of one value per replicate. It leans high by about its own
// uncertainty, because work stops when it happens to come out low.
double error_of_mean(const std::array<double, kReplicates>& values);

template <typename Statistic>
double error_of_mean(const Replicates& replicates, Statistic statistic) {
  std::array<double, kReplicates> values{};
  for (std::size_t r = 0; r < kReplicates; ++r) values[r] = statistic(replicates[r]);
  return error_of_mean(values);
}

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_SUMS_H_
