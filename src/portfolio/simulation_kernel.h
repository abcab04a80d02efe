// Compiled once per vector path; see numerics/simd_targets.h. A lane is an asset.

#include "multiscale/step_kernel.h"

inline constexpr std::size_t kSideBySide = 16;  // paths, which stay in the nearest cache

HORIZONRISK_INLINE Floats load(const Lanes& from, std::size_t lane) { return load(&from[lane]); }
HORIZONRISK_INLINE void store(Lanes& to, std::size_t lane, Floats x) { store(&to[lane], x); }

// Takes a bundle's paths through `count` drawn days, from its start if they are `fresh`. One path's
// days depend on each other, so it is the next paths that fill the pipeline.
inline void advance_bundle(const StepBlend& shared, const Bundle& bundle, const DrawnDays* days,
                           std::size_t count, bool fresh, BundlePaths& paths) {
  const StepBlend blend = shared;
  const Lanes* const past = bundle.z.data();
  for (std::size_t first = 0; first < kBlockPaths; first += kSideBySide) {
    if (fresh) std::fill_n(&paths[first], kSideBySide, bundle.start);
    const std::size_t next = (first + kSideBySide) % kBlockPaths;
    for (std::size_t lane = 0; lane < bundle.assets; lane += kFloatLanes) {
      const Floats offset = load(bundle.offset, lane);
      const Floats fast_skew = load(bundle.skews[0], lane);
      const Floats slow_skew = load(bundle.skews[1], lane);
      for (std::size_t day = 0; day < count; ++day) {
        for (std::size_t i = 0; i < kSideBySide; ++i) {
          AssetPaths& path = paths[first + i];
          std::array<Floats, kScales> averages{
              load(path.averages[0], lane), load(path.averages[1], lane),
              load(path.averages[2], lane), load(path.averages[3], lane)};
          const Floats z = load(past[days[day][first + i]], lane);
          __builtin_prefetch(&past[days[day][next + i]]);
          const Floats scale = take_day(blend, fast_skew, slow_skew, z, z + offset, averages);
#pragma GCC unroll 4
          for (std::size_t k = 0; k < kScales; ++k) store(path.averages[k], lane, averages[k]);
          store(path.shocks, lane, load(path.shocks, lane) + scale * z);
        }
      }
    }
  }
}

// Values a bundle's positions after the day's trade, and adds their gains to each path's `sums`.
inline void value_bundle(const Bundle& bundle, const Trade& trade, const BlockRow<float>& worth,
                         BundlePaths& paths, BlockRow<Lanes>& sums) {
  // A day's gain is a difference of values, so a price that soared further and fell back would
  // leave its rounding behind as a loss.
  const Floats highest = broadcast_float(20);
  const float age = trade.age;
  const float carried = trade.carried;
  for (std::size_t lane = 0; lane < bundle.assets; lane += kFloatLanes) {
    const Floats level = load(bundle.level, lane);
    const Floats drift = age * load(bundle.drift, lane);
    const Floats sold = load(trade.sold, lane);
    const Floats left = load(trade.left, lane);
    for (std::size_t i = 0; i < kBlockPaths; ++i) {
      AssetPaths& path = paths[i];
      const Floats shocks = load(path.shocks, lane);
      const Floats growth = expm1(min(level * shocks + drift, highest));
      const Floats banked = load(path.banked, lane) + worth[i] * sold * growth;
      const Floats gain = banked + left * growth;
      store(path.shocks, lane, carried * shocks);
      store(path.banked, lane, banked);
      store(path.gain, lane, gain);
      store(sums[i], lane, load(sums[i], lane) + gain);
    }
  }
}
