// Compiled once per vector path; see numerics/simd_targets.h.

inline void unpack_shocks(const std::uint64_t* pairs, ShockSampler::Favour favour,
                          DrawnShocks& drawn, Row& log_weight) {
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Bits pair = load(pairs + i);
    const Vec z = from_bits(pair & 0xFFFFFFFF00000000);
    const Vec v = from_bits(pair << 32);
    const Vec lean = favour.intercept + favour.z_slope * z + favour.v_slope * v;
    store(&drawn.z[i], z);
    store(&drawn.v[i], v);
    store(&log_weight[i],
          load(&log_weight[i]) - min(max(lean, broadcast(favour.least)), broadcast(favour.most)));
  }
}
