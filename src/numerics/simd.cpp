#include "numerics/simd.h"

#include <algorithm>

namespace horizonrisk {
namespace {

VectorPath& chosen_path() {
  static VectorPath path = widest_vector_path();
  return path;
}

}  // namespace

VectorPath widest_vector_path() {
#if HORIZONRISK_WIDE_VECTORS
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    return VectorPath::kAvx512;
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return VectorPath::kAvx2;
#endif
  return VectorPath::kBaseline;
}

VectorPath vector_path() { return chosen_path(); }

void set_vector_path(VectorPath path) { chosen_path() = std::min(path, widest_vector_path()); }

}  // namespace horizonrisk
