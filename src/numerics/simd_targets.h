// Compiles the file named by HORIZONRISK_KERNEL once per vector path, in the namespaces
// horizonrisk::baseline, avx2 and avx512, with simd_layer.h in scope. A source
// file includes its other headers first, then this one, and calls
// HORIZONRISK_DISPATCH(kernel)(arguments). The kernel file has no include guard or namespace,
// includes only other kernel files, and its functions are inline.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "numerics/normal_coefficients.h"
#include "numerics/simd.h"

#if HORIZONRISK_WIDE_VECTORS
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

#define HORIZONRISK_LANES 2
namespace horizonrisk::baseline {
#include "numerics/simd_layer.h"
#include HORIZONRISK_KERNEL
}  // namespace horizonrisk::baseline
#undef HORIZONRISK_LANES

#if HORIZONRISK_WIDE_VECTORS

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif
#define HORIZONRISK_LANES 4
namespace horizonrisk::avx2 {
#include "numerics/simd_layer.h"
#include HORIZONRISK_KERNEL
}  // namespace horizonrisk::avx2
#undef HORIZONRISK_LANES
#ifdef __clang__
#pragma clang attribute pop
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,fma")
#endif
#define HORIZONRISK_LANES 8
namespace horizonrisk::avx512 {
#include "numerics/simd_layer.h"
#include HORIZONRISK_KERNEL
}  // namespace horizonrisk::avx512
#undef HORIZONRISK_LANES
#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

#endif  // HORIZONRISK_WIDE_VECTORS
