// Compiled once per vector path; see numerics/simd_targets.h.

// The top half of a window's bits places it. The rest, stepped by the golden ratio from path to
// path, chooses between each column's two days.
inline void read_windows(const ShockDeck& deck, const std::uint64_t* bits, DrawnShocks& drawn,
                         FloatRow& log_weight) {
  constexpr std::size_t kWindow = ShockDeck::kWindow;
  static_assert(kPlainPaths % kWindow == 0);
  static constexpr std::array<std::int32_t, kWindow> kSteps = [] {
    std::array<std::int32_t, kWindow> steps{};
    for (std::uint32_t i = 0; i < kWindow; ++i)
      steps[i] = static_cast<std::int32_t>(i * 0x9E3779B9);
    return steps;
  }();
  const ShockDeck::Favour favour = deck.favour;
  const std::uint64_t size = deck.size;
  const std::int32_t* const thresholds = deck.thresholds.data();
  const std::array<const float*, 2> zs{deck.z[0].data(), deck.z[1].data()};
  const std::array<const float*, 2> vs{deck.v[0].data(), deck.v[1].data()};
  for (std::size_t first = 0; first < kBlockPaths; first += kWindow) {
    const std::uint64_t random = bits[first / kWindow];
    const std::size_t place = (random >> 32) * size >> 32;
    const std::size_t other = first < kPlainPaths ? 0 : 1;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < kWindow; lane += kFloatLanes) {
      const std::size_t column = place + lane;
      const Words uniform =
          reinterpret_cast<Words>(load(&kSteps[lane])) + static_cast<std::uint32_t>(random);
      const Integers is_own = reinterpret_cast<Integers>(uniform) < load(thresholds + column);
      const Floats z = is_own ? load(zs[0] + column) : load(zs[other] + column);
      const Floats v = is_own ? load(vs[0] + column) : load(vs[other] + column);
      const Floats lean = favour.intercept + favour.z_slope * z + favour.v_slope * v;
      store(&drawn.z[first + lane], z);
      store(&drawn.v[first + lane], v);
      subtract_from(&log_weight[first + lane],
                    min(max(lean, broadcast_float(favour.least)), broadcast_float(favour.most)));
    }
  }
}
