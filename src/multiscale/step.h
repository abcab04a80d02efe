#ifndef HORIZONRISK_MULTISCALE_STEP_H_
#define HORIZONRISK_MULTISCALE_STEP_H_

#include <array>
#include <cstddef>
#include <stdexcept>

#include "multiscale/process.h"

// The filter as simulated paths run it: in single precision, with scales in units of the level and
// each average divided by its rate, which saves a product.
namespace horizonrisk {

inline constexpr std::size_t kSkewed = 2;  // only the fast averages feel the leverage

struct StepBlend {
  explicit StepBlend(const MultiscaleBlend& blend) : base(static_cast<float>(blend.base)) {
    for (std::size_t k = 0; k < kScales; ++k) {
      if (k >= kSkewed && blend.skews[k] != 0) {
        throw std::invalid_argument("Only the two fast averages may feel the leverage.");
      }
      weights[k] = static_cast<float>(blend.weights[k] * blend.rates[k]);
      keeps[k] = static_cast<float>(1 - blend.rates[k]);
    }
  }

  float base;
  std::array<float, kScales> weights{};
  std::array<float, kScales> keeps{};
};

struct StepState {
  StepState(const MultiscaleModel& model, const Scales& start) {
    for (std::size_t k = 0; k < kScales; ++k) {
      averages[k] = static_cast<float>(start[k] / model.level / model.blend.rates[k]);
      if (k < kSkewed) skews[k] = static_cast<float>(model.leverage * model.blend.skews[k]);
    }
  }

  std::array<float, kScales> averages{};
  std::array<float, kSkewed> skews{};
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_MULTISCALE_STEP_H_
