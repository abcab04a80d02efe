// Compiled once per vector path; see numerics/simd_targets.h. Each lane follows one path.

// Adds what the days before `start` pass on to each day of the tile that begins there.
HORIZONRISK_INLINE void weigh_earlier_days(const double* weights, std::size_t order,
                                           const double* deviations, std::size_t start,
                                           std::array<Vec, kDayTile>& sums) {
  for (std::size_t lag = 0; lag < std::min(order, start); ++lag) {
    const Vec past = load(deviations + (start - 1 - lag) * kLanes);
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kDayTile; ++k) sums[k] += weights[lag + k] * past;
  }
}

// Simulates the paths from `first_path` on, and returns how many. `process.weights` ends in
// kDayTile zeros.
inline std::size_t draw_block(const RealizedProcess& process, std::uint64_t seed,
                              std::size_t first_path, PathVector& block) {
  const std::size_t days = process.log_variance.size();
  const double* weights = process.weights.data();
  const double omega = process.omega;
  const double leverage = process.leverage;
  const double independent = std::sqrt(1 - leverage * leverage);
  Streams streams = start_streams(seed, count_from(first_path));
  for (std::size_t start = 0; start < days; start += kDayTile) {
    std::array<Vec, kDayTile> sums{};
    weigh_earlier_days(weights, process.weights.size() - kDayTile, block.deviations.data(), start,
                       sums);
    std::array<std::array<Vec, 4>, kDayTile / 2> shocks;  // two for each of two days
    for (std::size_t pair = 0; pair < shocks.size(); ++pair) {
      shocks[pair] = next_normals(streams);
    }
    for (std::size_t k = 0; k < std::min(kDayTile, days - start); ++k) {
      const std::size_t day = start + k;
      const Vec eta = shocks[k / 2][k % 2];
      const Vec xi = shocks[k / 2][k % 2 + 2];
      const Vec deviation = sums[k] + omega * eta;
      for (std::size_t later = k + 1; later < kDayTile; ++later) {
        sums[later] += weights[later - k - 1] * deviation;
      }
      const Vec sigma = exp(0.5 * (process.log_variance[day] + deviation));
      Vec ret = process.drift + sigma * (leverage * eta + independent * xi);
      if (leverage != 0) {
        const Vec expected = exp(0.5 * (process.log_variance[day] + sums[k]) + omega * omega / 8);
        ret -= leverage * omega / 2 * expected;
      }
      store(block.deviations.data() + day * kLanes, deviation);
      store(block.returns.data() + day * kLanes, ret);
      store(block.variances.data() + day * kLanes, sigma * sigma);
    }
  }
  return kLanes;
}
