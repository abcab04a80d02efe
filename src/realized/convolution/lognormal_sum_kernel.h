// Compiled once per vector path; see numerics/simd_targets.h.

HORIZONRISK_INLINE Vec exp_less_one(Vec x) {
  static constexpr std::array<double, 6> kTaylor{1.0,      1.0 / 2,   1.0 / 6,
                                                 1.0 / 24, 1.0 / 120, 1.0 / 720};
  return abs(x) < 0.01 ? x * polynomial(kTaylor, x) : exp(x) - 1;
}

// Moves the covariances of today's log with those of the last `lags` days on by one day, and
// returns the sum of means * (exp(covariance) - 1). The arrays start today and end in zeros.
inline double add_day(const double* means, const double* responses, double* covariances,
                      std::size_t lags) {
  Vec total{};
  for (std::size_t lag = 0; lag < lags; lag += kLanes) {
    const Vec covariance = load(covariances + lag) + responses[0] * load(responses + lag);
    store(covariances + lag, covariance);
    total += load(means + lag) * exp_less_one(covariance);
  }
  return sum(total);
}
