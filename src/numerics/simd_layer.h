// What every kernel has in scope. Each part builds on those before it.

// clang-format off
#include "numerics/simd_math.h"
#include "numerics/simd_floats.h"
#include "numerics/simd_random.h"
// clang-format on
