// Compiled once per vector path; see numerics/simd_targets.h. A lane is an asset.

inline constexpr std::size_t kFloatLanes = 2 * kLanes;
inline constexpr std::size_t kSideBySide = 16;  // paths, which stay in the nearest cache

HORIZONRISK_INLINE Floats load(const Lanes& from, std::size_t lane) {
  Floats x;
  std::memcpy(&x, &from[lane], sizeof x);
  return x;
}

HORIZONRISK_INLINE void store(Lanes& to, std::size_t lane, Floats x) {
  std::memcpy(&to[lane], &x, sizeof x);
}

HORIZONRISK_INLINE Floats max(Floats a, Floats b) {
#if HORIZONRISK_LANES == 8
  return _mm512_maskz_max_ps(0xFFFF, a, b);
#elif HORIZONRISK_LANES == 4
  return _mm256_max_ps(a, b);
#elif HORIZONRISK_WIDE_VECTORS
  return _mm_max_ps(a, b);
#else
  return a > b ? a : b;
#endif
}

HORIZONRISK_INLINE Floats abs(Floats x) {
  return reinterpret_cast<Floats>(reinterpret_cast<Words>(x) & 0x7FFFFFFF);
}

// Relative error 2e-7. Arguments are clamped, so that no sum of positions overflows.
HORIZONRISK_INLINE Floats expm1(Floats x) {
  constexpr float kRounder = 0x1.8p23F + 127;  // leaves the biased exponent in the low bits
  x = -max(-max(x, Floats{} - 60), Floats{} - 60);
  const Floats rounded = x * 1.44269504F + kRounder;
  const Floats twos = rounded - kRounder;
  const Floats rest = x - twos * 0.693359375F + twos * 2.12194440e-4F;
  const Floats square = rest * rest;
  const Floats series =
      (0.5F + rest * (1.0F / 6)) +
      square * ((1.0F / 24 + rest * (1.0F / 120)) + square * (1.0F / 720 + rest * (1.0F / 5040)));
  const auto power = reinterpret_cast<Floats>(reinterpret_cast<Words>(rounded) << 23);
  return power * (rest + square * series) + (power - 1);
}

// Takes `kSideBySide` paths from `first` on through `kDays` drawn days, each path in registers. One
// path's days depend on each other, so it is the next paths that fill the pipeline.
template <std::size_t kDays>
HORIZONRISK_INLINE void advance_paths(const BookBlend blend, const Bundle& bundle, std::size_t lane,
                                      const DrawnDays* days, std::size_t first,
                                      BundlePaths& paths) {
  const Lanes* const past = bundle.z.data();
  const Floats least = Floats{} + blend.base / 2;
  const Floats offset = load(bundle.offset, lane);
  const Floats fast_skew = load(bundle.skews[0], lane);
  const Floats slow_skew = load(bundle.skews[1], lane);
  for (std::size_t i = first; i < first + kSideBySide; ++i) {
    AssetPaths& path = paths[i];
    Floats a0 = load(path.averages[0], lane);
    Floats a1 = load(path.averages[1], lane);
    Floats a2 = load(path.averages[2], lane);
    Floats a3 = load(path.averages[3], lane);
    Floats shocks = load(path.shocks, lane);
#pragma GCC unroll 2
    for (std::size_t day = 0; day < kDays; ++day) {
      const Floats z = load(past[days[day][i]], lane);
      __builtin_prefetch(&past[days[day][(i + kSideBySide) % kBlockPaths]], 0, 2);
      const Floats scale = max(blend.base + blend.weights[3] * a3 + blend.weights[2] * a2 +
                                   blend.weights[1] * a1 + blend.weights[0] * a0,
                               least);
      const Floats shock = scale * z;
      const Floats move = scale * abs(z + offset);
      a0 = blend.keeps[0] * a0 + move - fast_skew * shock;
      a1 = blend.keeps[1] * a1 + move - slow_skew * shock;
      a2 = blend.keeps[2] * a2 + move;
      a3 = blend.keeps[3] * a3 + move;
      shocks += shock;
    }
    store(path.averages[0], lane, a0);
    store(path.averages[1], lane, a1);
    store(path.averages[2], lane, a2);
    store(path.averages[3], lane, a3);
    store(path.shocks, lane, shocks);
  }
}

// Takes a bundle's paths through `count` drawn days, from its start if they are `fresh`.
inline void advance_bundle(const BookBlend& shared, const Bundle& bundle, const DrawnDays* days,
                           std::size_t count, bool fresh, BundlePaths& paths) {
  const BookBlend blend = shared;
  for (std::size_t first = 0; first < kBlockPaths; first += kSideBySide) {
    if (fresh) std::fill_n(&paths[first], kSideBySide, bundle.start);
    for (std::size_t lane = 0; lane < bundle.assets; lane += kFloatLanes) {
      std::size_t day = 0;
      for (; day + 2 <= count; day += 2) {
        advance_paths<2>(blend, bundle, lane, days + day, first, paths);
      }
      if (day < count) advance_paths<1>(blend, bundle, lane, days + day, first, paths);
    }
  }
}

// Values a bundle's positions after the day's trade, and adds their gains to each path's `sums`.
inline void value_bundle(const Bundle& bundle, const Trade& trade, const BlockRow<float>& worth,
                         BundlePaths& paths, BlockRow<Lanes>& sums) {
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
      const Floats growth = expm1(level * shocks + drift);
      const Floats banked = load(path.banked, lane) + worth[i] * sold * growth;
      const Floats gain = banked + left * growth;
      store(path.shocks, lane, carried * shocks);
      store(path.banked, lane, banked);
      store(path.gain, lane, gain);
      store(sums[i], lane, load(sums[i], lane) + gain);
    }
  }
}
