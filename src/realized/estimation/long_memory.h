#ifndef HORIZONRISK_REALIZED_ESTIMATION_LONG_MEMORY_H_
#define HORIZONRISK_REALIZED_ESTIMATION_LONG_MEMORY_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace horizonrisk {

enum class MemoryMethod : std::uint8_t { kLocalWhittle, kExactWhittle, kGph };

struct MemoryEstimate {
  double d;
  double std_error;
};

// Estimates d from the lowest `frequencies` of a series with mean zero. The Whittle estimators
// search from `lower` to `upper`. Empty if the series has no power at one of those frequencies.
std::optional<MemoryEstimate> estimate_memory(const std::vector<double>& series,
                                              MemoryMethod method, std::size_t frequencies,
                                              double lower, double upper);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_ESTIMATION_LONG_MEMORY_H_
