#ifndef HORIZONRISK_GARCH_CONVOLUTION_VARIANCE_H_
#define HORIZONRISK_GARCH_CONVOLUTION_VARIANCE_H_

#include <cstddef>
#include <vector>

#include "garch/process.h"

namespace horizonrisk {

struct SummedVarianceDensity {
  std::vector<double> variance;
  std::vector<double> density;
  double error;  // relative to the peak of the density on a log scale
};

// The density of the conditional variance summed over at least 2 steps, at `at` or, if that is
// empty, on a grid that holds 99.9% of it. Shocks must move the variance. `atom` is the chance that
// none does.
SummedVarianceDensity garch_variance_density(const GarchProcess& process, std::size_t steps,
                                             double atom, const std::vector<double>& at,
                                             double tolerance);

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_VARIANCE_H_
