// Compiled once per vector path; see numerics/simd_targets.h.

// The holder's gain so far, on the scale that paths are ranked by.
HORIZONRISK_INLINE Vec holder_level(Vec total, double sign, LossScale::Level level) {
  if (level == LossScale::Level::kAsItIs) return sign * total;
  if (level == LossScale::Level::kGainFromLog) return sign * (exp(total) - 1);
  const Vec worth = 1 + sign * total;
  const Vec ruin = broadcast(-std::numeric_limits<double>::infinity());
  return worth > 1e-300 ? log(max(worth, broadcast(1e-300))) : ruin;
}

inline void add_returns(const Row& ret, Running& running) {
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    store(&running.total[i], load(&running.total[i]) + load(&ret[i]));
  }
}

inline void track_returns(const Row& ret, const LossScale& scale, Running& running) {
  const double sign = scale.sign;
  const LossScale::Level kind = scale.level;
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec total = load(&running.total[i]) + load(&ret[i]);
    const Vec level = holder_level(total, sign, kind);
    const Vec peak = max(load(&running.peak[i]), level);
    store(&running.total[i], total);
    store(&running.peak[i], peak);
    store(&running.worst[i], max(load(&running.worst[i]), -level));
    store(&running.drawdown[i], max(load(&running.drawdown[i]), peak - level));
  }
}

// `sign` times the loss at the end, or times `kept`. A path that has overflowed stays NaN.
inline void report_losses(const Running& running, const Row* kept, const LossScale& scale,
                          double sign, double* values) {
  const Vec lowest = broadcast(-std::numeric_limits<double>::infinity());
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec total = load(&running.total[i]);
    const Vec loss =
        kept == nullptr ? -holder_level(total, scale.sign, scale.level) : load(&(*kept)[i]);
    store(values + i, sign * (total >= lowest ? loss : total));
  }
}

inline void report_weights(const PathBlock& block, double* weights) {
  constexpr float kPlainShare = static_cast<float>(kPlainPaths) / kBlockPaths;
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const Floats favour = kPlainShare + (1 - kPlainShare) * exp(-load(&block.log_weight[i]));
    store_scaled(weights + i, exp(load(&block.event_log_weight[i])) / favour, 1);
  }
}
