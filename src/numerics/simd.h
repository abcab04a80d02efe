#ifndef HORIZONRISK_NUMERICS_SIMD_H_
#define HORIZONRISK_NUMERICS_SIMD_H_

#include <cstddef>

// GCC on Windows misaligns AVX spills, so Windows keeps to the baseline, which is SSE2 on x86.
#if defined(__x86_64__) && !defined(_WIN32)
#define HORIZONRISK_WIDE_VECTORS 1
#else
#define HORIZONRISK_WIDE_VECTORS 0
#endif

namespace horizonrisk {

enum class VectorPath { kBaseline, kAvx2, kAvx512 };

// Arrays padded to a multiple of this suit every path.
inline constexpr std::size_t kMaxLanes = 8;

constexpr std::size_t pad_to_lanes(std::size_t size) {
  return (size + kMaxLanes - 1) / kMaxLanes * kMaxLanes;
}

VectorPath widest_vector_path();
VectorPath vector_path();

// Lets tests compare paths. A path that the processor lacks gives the widest that it has.
void set_vector_path(VectorPath path);

template <typename Function>
Function* choose_kernel(Function* baseline, Function* avx2, Function* avx512) {
  const VectorPath path = vector_path();
  if (path == VectorPath::kAvx512) return avx512;
  return path == VectorPath::kAvx2 ? avx2 : baseline;
}

}  // namespace horizonrisk

// The version of a kernel, compiled through simd_targets.h, that suits this processor.
#if HORIZONRISK_WIDE_VECTORS
#define HORIZONRISK_DISPATCH(name) choose_kernel(baseline::name, avx2::name, avx512::name)
#else
#define HORIZONRISK_DISPATCH(name) baseline::name
#endif

#endif  // HORIZONRISK_NUMERICS_SIMD_H_
