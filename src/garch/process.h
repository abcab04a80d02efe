#ifndef HORIZONRISK_GARCH_PROCESS_H_
#define HORIZONRISK_GARCH_PROCESS_H_

#include <vector>

namespace horizonrisk {

// Everything is per step of the model, and `variance` is the first step's. Innovations are the
// smoothed residuals sum(weights * N(centres, width^2)) if it has components, else Student t with
// unit variance, or normal when df is infinite.
struct GarchProcess {
  double omega;
  double alpha;
  double beta;
  double gamma;
  double df;
  double drift;
  double variance;
  std::vector<double> centres;
  std::vector<double> weights;
  double width;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_PROCESS_H_
