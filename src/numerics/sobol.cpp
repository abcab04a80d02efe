#include "numerics/sobol.h"

#include <boost/random/sobol.hpp>

namespace horizonrisk {
namespace {

constexpr std::size_t kIndexBits = 32;
using Point = std::array<std::uint64_t, kSobolDimensions>;

// Boost counts in Gray code and skips the origin, so direction b is its draw 2^(b + 1) - 2.
std::array<Point, kIndexBits> direction_numbers() {
  std::array<Point, kIndexBits> directions{};
  boost::random::sobol engine(kSobolDimensions);
  for (std::size_t bit = 0; bit < kIndexBits; ++bit) {
    engine.seed((std::uint64_t{2} << bit) - 2);
    for (std::uint64_t& coordinate : directions[bit]) coordinate = engine();
  }
  return directions;
}

Point sobol_point(std::size_t index) {
  static const std::array<Point, kIndexBits> directions = direction_numbers();
  Point point{};
  for (std::size_t bit = 0; bit < kIndexBits && (index >> bit) != 0; ++bit) {
    if ((index >> bit) % 2 == 0) continue;
    for (std::size_t k = 0; k < kSobolDimensions; ++k) point[k] ^= directions[bit][k];
  }
  return point;
}

SobolBlock first_block() {
  SobolBlock block{};
  for (std::size_t i = 0; i < kSobolBlockSize; ++i) {
    const Point point = sobol_point(i);
    for (std::size_t k = 0; k < kSobolDimensions; ++k) block[k][i] = point[k];
  }
  return block;
}

}  // namespace

SobolBlock sobol_block(std::size_t index) {
  static const SobolBlock first = first_block();
  const Point offset = sobol_point(index * kSobolBlockSize);
  SobolBlock block = first;
  for (std::size_t k = 0; k < kSobolDimensions; ++k) {
    for (std::uint64_t& coordinate : block[k]) coordinate ^= offset[k];
  }
  return block;
}

}  // namespace horizonrisk
