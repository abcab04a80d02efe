#include "numerics/elementwise.h"

#define HORIZONRISK_KERNEL "numerics/elementwise_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {

std::vector<double> apply_elementwise(Elementwise function, std::vector<double> values) {
  const std::size_t size = values.size();
  values.resize(pad_to_lanes(size), 0.5);
  HORIZONRISK_DISPATCH(apply_padded)(function, values.data(), values.size());
  values.resize(size);
  return values;
}

}  // namespace horizonrisk
