// Compiled once per vector path; see simd_targets.h.

// One normal law seen from a point `gap` above its mean.
struct NormalPoint {
  Vec inverse_sd;
  Vec z;
  Vec density;  // of z
  Vec cdf;
  Vec survival;
  Vec growth;  // E[exp(R - q); R <= q]
};

HORIZONRISK_INLINE NormalPoint normal_point(Vec gap, Vec sd) {
  const Vec inverse_sd = 1 / sd;
  const Vec z = max(min(gap * inverse_sd, broadcast(1e10)), broadcast(-1e10));
  const Vec density = abs(z) < 35 ? normal_density(z) : Vec{};
  const Vec tail = density * mills_ratio(abs(z));
  const Vec growth_tail = density * mills_ratio(abs(sd - z));
  const Vec whole_growth = exp(min(sd * sd * 0.5 - gap, Vec{}));
  return {inverse_sd,
          z,
          density,
          z < 0 ? tail : 1 - tail,
          z < 0 ? 1 - tail : tail,
          z < sd ? growth_tail : whole_growth - growth_tail};
}

struct VectorSums {
  Vec cdf;
  Vec survival;
  Vec density;
  Vec density_slope;
  Vec excess_log;
  Vec excess_simple;
};

HORIZONRISK_INLINE NormalPoint add_normal(Vec weight, Vec gap, Vec sd, VectorSums& sums) {
  const NormalPoint point = normal_point(gap, sd);
  const Vec density = weight * point.density * point.inverse_sd;
  sums.cdf += weight * point.cdf;
  sums.survival += weight * point.survival;
  sums.density += density;
  sums.density_slope -= density * point.z * point.inverse_sd;
  sums.excess_log += weight * (gap * point.cdf + sd * point.density);
  sums.excess_simple += weight * (point.cdf - point.growth);
  return point;
}

HORIZONRISK_INLINE NormalSums add_lanes(const VectorSums& sums) {
  return {sum(sums.cdf),           sum(sums.survival),   sum(sums.density),
          sum(sums.density_slope), sum(sums.excess_log), sum(sums.excess_simple)};
}

inline NormalSums sum_laws(const PerPath& weight, const HorizonLaws& laws, double q) {
  VectorSums sums{};
  for (std::size_t i = 0; i < kMixturePaths; i += kLanes) {
    add_normal(load(&weight[i]), q - load(&laws.mean[i]), load(&laws.sd[i]), sums);
  }
  return add_lanes(sums);
}

inline NormalSums sum_controls(const PerPath& weight, const HorizonLaws& laws, double q) {
  VectorSums sums{};
  for (std::size_t i = 0; i < kMixturePaths; i += kLanes) {
    const Vec w = load(&weight[i]);
    const Vec mean = load(&laws.proxy_mean[i]);
    const Vec sd = load(&laws.proxy_sd[i]);
    const NormalPoint point = add_normal(w, q - mean, sd, sums);
    const Vec own_sd = load(&laws.sd[i]);
    const Vec mean_change = w * (load(&laws.mean[i]) - mean);
    // Linear in the variance, whose conditional mean is the one that is known.
    const Vec sd_change = w * (own_sd * own_sd * point.inverse_sd - sd) * 0.5;
    const Vec density = point.density * point.inverse_sd;
    const Vec move = mean_change + point.z * sd_change;
    sums.cdf -= density * move;
    sums.survival += density * move;
    sums.density += density * point.inverse_sd * (point.z * move - sd_change);
    sums.excess_log += point.density * sd_change - point.cdf * mean_change;
    sums.excess_simple +=
        (point.density - sd * point.growth) * sd_change - point.growth * mean_change;
  }
  return add_lanes(sums);
}
