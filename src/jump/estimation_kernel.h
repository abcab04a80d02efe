// Compiled once per vector path; see simd_targets.h. The lanes hold returns, and term i of the
// law has i jumps.

inline JumpLikelihood sum_jump_likelihood(const JumpDiffusion& process, const JumpTerms& law,
                                          const double* log_peak, const double* returns,
                                          std::size_t size) {
  Vec value{}, by_mean{}, by_variance{}, by_intensity{}, by_jump_mean{}, by_jump_variance{};
  for (std::size_t first = 0; first < size; first += kLanes) {
    const Vec x = load(returns + first);
    // Terms are taken relative to the largest, so that an outlier's density does not underflow.
    Vec largest = broadcast(-1e300);
    for (std::size_t i = 0; i < law.size; ++i) {
      const Vec z = (x - law.mean[i]) * law.inverse_sd[i];
      largest = max(largest, log_peak[i] - z * z / 2);
    }
    Vec total{}, jumps{}, shift{}, jump_shift{}, spread{}, jump_spread{};
    for (std::size_t i = 0; i < law.size; ++i) {
      const auto count = static_cast<double>(i);
      const double inverse_sd = law.inverse_sd[i];
      const Vec z = (x - law.mean[i]) * inverse_sd;
      const Vec share = exp(max(log_peak[i] - z * z / 2 - largest, broadcast(-200)));
      const Vec mean_score = share * z * inverse_sd;
      const Vec variance_score = share * (z * z - 1) * (inverse_sd * inverse_sd / 2);
      total += share;
      jumps += share * count;
      shift += mean_score;
      jump_shift += mean_score * count;
      spread += variance_score;
      jump_spread += variance_score * count;
    }
    const Vec counted = count_from(first) < size ? broadcast(1) : Vec{};
    const Vec scale = counted / total;
    value += counted * (largest + log(total));
    by_mean += scale * shift;
    by_variance += scale * spread;
    by_intensity += scale * jumps - counted * process.intensity;
    by_jump_mean += scale * jump_shift;
    by_jump_variance += scale * jump_spread;
  }
  return {sum(value),
          {sum(by_mean), 2 * process.sigma * process.sigma * sum(by_variance), sum(by_intensity),
           sum(by_jump_mean), 2 * process.jump_sd * sum(by_jump_variance)}};
}
