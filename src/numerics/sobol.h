#ifndef HORIZONRISK_NUMERICS_SOBOL_H_
#define HORIZONRISK_NUMERICS_SOBOL_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace horizonrisk {

inline constexpr std::size_t kSobolDimensions = 8;
inline constexpr std::size_t kSobolBlockSize = 64;

// Binary fractions, by dimension and then by point.
using SobolBlock = std::array<std::array<std::uint64_t, kSobolBlockSize>, kSobolDimensions>;

// The points from index * kSobolBlockSize on. Blocks can be made in any order.
SobolBlock sobol_block(std::size_t index);

}  // namespace horizonrisk

#endif  // HORIZONRISK_NUMERICS_SOBOL_H_
