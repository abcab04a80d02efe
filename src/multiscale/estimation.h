#ifndef HORIZONRISK_MULTISCALE_ESTIMATION_H_
#define HORIZONRISK_MULTISCALE_ESTIMATION_H_

#include <vector>

#include "multiscale/process.h"

namespace horizonrisk {

struct MultiscaleEstimate {
  MultiscaleModel model;
  double leverage_variance;  // from the curvature of the objective; NaN on a limit
};

// The level is the mean move. The leverage maximises a Student t likelihood with six degrees of
// freedom, times a normal prior, between fixed limits. So there is no search to fail.
MultiscaleEstimate estimate_multiscale(const MultiscaleBlend& blend,
                                       const std::vector<double>& shocks,
                                       const std::vector<double>& moves);

}  // namespace horizonrisk

#endif  // HORIZONRISK_MULTISCALE_ESTIMATION_H_
