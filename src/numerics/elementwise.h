#ifndef HORIZONRISK_NUMERICS_ELEMENTWISE_H_
#define HORIZONRISK_NUMERICS_ELEMENTWISE_H_

#include <vector>

namespace horizonrisk {

enum class Elementwise { kExp, kLog, kNormalCdf, kNormalQuantile };

// The functions of simd_math.h over a whole array, for code outside the kernels.
std::vector<double> apply_elementwise(Elementwise function, std::vector<double> values);

}  // namespace horizonrisk

#endif  // HORIZONRISK_NUMERICS_ELEMENTWISE_H_
