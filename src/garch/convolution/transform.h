#ifndef HORIZONRISK_GARCH_CONVOLUTION_TRANSFORM_H_
#define HORIZONRISK_GARCH_CONVOLUTION_TRANSFORM_H_

#include <cstddef>
#include <vector>

#include "garch/convolution/lattice.h"
#include "garch/convolution/transform_law.h"

namespace horizonrisk {

// Variances between which starts share a lattice, and so share all the work.
struct StartRange {
  double lowest;
  double highest;
};

// The characteristic function of the summed shocks, with a column for each of `starts` and each of
// the increasing `steps` (at least 2), the steps varying fastest. Only the first `wanted` of
// the steps are computed. A column depends neither on that nor on the other starts.
TransformSamples return_transform(const GarchProcess& process, const GarchResolution& resolution,
                                  StartRange range, const std::vector<double>& starts,
                                  const std::vector<std::size_t>& steps, std::size_t wanted);

// The summed variance when every shock is zero, which is the least that it can be.
double least_summed_variance(const GarchProcess& process, std::size_t steps);

// The characteristic function of what shocks add to that, in one column.
TransformSamples variance_transform(const GarchProcess& process, const GarchResolution& resolution,
                                    std::size_t steps);

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_TRANSFORM_H_
