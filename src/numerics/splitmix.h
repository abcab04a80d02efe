#ifndef HORIZONRISK_NUMERICS_SPLITMIX_H_
#define HORIZONRISK_NUMERICS_SPLITMIX_H_

#include <cstdint>

namespace horizonrisk {

// Steele, Lea and Flood's SplitMix64, for the few draws that are made one at a time.
class SplitMix {
 public:
  SplitMix() = default;
  explicit SplitMix(std::uint64_t seed) : state_(seed) {}

  SplitMix& skip(std::uint64_t draws) {
    state_ += draws * kGamma;
    return *this;
  }

  std::uint64_t operator()() {
    std::uint64_t z = state_ += kGamma;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }

  // Strictly between 0 and 1.
  double uniform() { return (static_cast<double>((*this)() >> 12) + 0.5) * 0x1p-52; }

 private:
  static constexpr std::uint64_t kGamma = 0x9E3779B97F4A7C15;
  std::uint64_t state_ = 0;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_NUMERICS_SPLITMIX_H_
