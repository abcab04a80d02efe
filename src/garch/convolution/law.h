#ifndef HORIZONRISK_GARCH_CONVOLUTION_LAW_H_
#define HORIZONRISK_GARCH_CONVOLUTION_LAW_H_

#include <cstddef>
#include <optional>
#include <vector>

#include "garch/convolution/checked_law.h"
#include "garch/convolution/transform.h"

namespace horizonrisk {

// All of this is about the summed shocks, without drift, over increasing `steps` of at least 2.

struct GarchTailRequest {
  std::vector<std::size_t> steps;
  std::vector<double> probabilities;
  double tolerance;  // relative to the quantile with its drift
};

// From the process's own variance, by step and then probability, which varies fastest.
std::vector<CheckedTail> garch_tails(const GarchProcess& process, const GarchTailRequest& request);

// The same for each of `starts` in turn. No digit of one start's tails depends on the others.
std::vector<CheckedTail> garch_tails_from(const GarchProcess& process,
                                          const std::vector<double>& starts,
                                          const GarchTailRequest& request);

// The laws at several horizons, on one rung of the ladder of grids.
class GarchLaws {
 public:
  GarchLaws(const GarchProcess& process, std::size_t rung, const std::vector<std::size_t>& steps);

  CheckedLaw& law(std::size_t index);

 private:
  TransformSamples fine_;
  TransformSamples coarse_;
  std::vector<double> least_errors_;
  std::vector<std::optional<CheckedLaw>> laws_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_LAW_H_
