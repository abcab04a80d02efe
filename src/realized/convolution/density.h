#ifndef HORIZONRISK_REALIZED_CONVOLUTION_DENSITY_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_DENSITY_H_

#include <cstddef>
#include <vector>

#include "realized/convolution/sample.h"
#include "realized/process.h"

namespace horizonrisk {

// Paths for the whole law of the return at each of the sorted horizons.
MixtureSample sample_return_laws(const VarianceForecast& forecast,
                                 const std::vector<std::size_t>& horizons, std::size_t blocks);

struct MixturePoint {
  NormalSums value;
  double cdf_error;
};

// The law of the return less its drift. `horizon` is an index into the sample's.
std::vector<MixturePoint> evaluate_return_law(const MixtureSample& sample, std::size_t horizon,
                                              const std::vector<double>& at);

// Log integrated variance to the forecast's last day is one of these centres, each as likely, plus
// a normal term with this standard deviation.
struct LogVarianceLaw {
  std::vector<double> centres;
  double sd;
};

LogVarianceLaw log_variance_law(VarianceForecast forecast, std::size_t blocks);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_DENSITY_H_
