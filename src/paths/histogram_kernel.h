// Compiled once per vector path; see numerics/simd_targets.h.

// The bin of each of a block's losses, or false if one is NaN. The leading bits of a double are a
// piecewise linear logarithm. The last bin on each side is for infinity.
inline bool find_bins(const double* losses, double centre, double inverse_unit,
                      std::uint64_t* places) {
  constexpr double kTop = 1 << kOctaves;
  constexpr double kWidest = kTop / (2 << kOctaveBits);
  Vec unknown{};
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec offset = (load(losses + i) - centre) * inverse_unit;
    const Vec distance = abs(offset);
    const Vec furthest =
        distance == kInfinity ? broadcast(kTop - kWidest) : broadcast(kTop - 2 * kWidest);
    const Bits away = (to_bits(min(furthest, distance + 1)) >> (52 - kOctaveBits)) -
                      (std::uint64_t{1023} << kOctaveBits);
    store(places + i, kSideBins + (away ^ reinterpret_cast<Bits>(offset > 0)));
    unknown += distance >= 0 ? Vec{} : broadcast(1);
  }
  return sum(unknown) == 0;
}
