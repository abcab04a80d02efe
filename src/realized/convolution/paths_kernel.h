// Compiled once per vector path; see simd_targets.h. A lane is a path, and arrays run over days.

using Coordinates = std::array<Vec, kSobolDimensions>;

HORIZONRISK_INLINE Vec dot(const Leading& weights, const Coordinates& z) {
  Vec even = weights[0] * z[0];
  Vec odd = weights[1] * z[1];
#pragma GCC unroll 4
  for (std::size_t k = 2; k < kSobolDimensions; k += 2) {
    even += weights[k] * z[k];
    odd += weights[k + 1] * z[k + 1];
  }
  return even + odd;
}

// Sets the leading coordinates and returns the paths' importance weights.
inline Vec draw_coordinates(const PathPlan& plan, const SobolBlock& points, std::size_t first,
                            std::size_t replicate, Coordinates& z) {
  constexpr std::uint64_t kShiftSeed = 0x5851F42D4C957F2D;
  // Horizon bands get unrelated errors.
  const std::uint64_t stream = (plan.horizons.back() * kReplicates + replicate) * kSobolDimensions;
  z.fill(Vec{});
  for (std::size_t k = 0; k < plan.directions.count; ++k) {
    const Bits shift = random_bits(kShiftSeed, Bits{} + (stream + k));
    z[k] = normal_quantile(to_uniform(load(&points[k][first]) ^ shift));
  }
  const Directions& directions = plan.directions;
  Vec exponent{};
  double stretch = 1;
  for (std::size_t k = 0; k < directions.count; ++k) {
    const Vec unit = z[k];
    z[k] = k == 0 ? directions.centre + directions.spread * unit : directions.other_spread * unit;
    stretch *= k == 0 ? directions.spread : directions.other_spread;
    exponent += unit * unit - z[k] * z[k];
  }
  return stretch > 0 ? stretch * exp(exponent * 0.5) : broadcast(1);
}

// Pseudo-random shocks, with their part along the leading directions replaced by z.
inline void draw_shocks(const PathPlan& plan, Bits paths, const Coordinates& z, double* shocks) {
  constexpr std::uint64_t kShockSeed = 0x14057B7EF767814F;
  const std::size_t days = plan.horizons.back();
  Streams streams = start_streams(kShockSeed + days, paths);
  for (std::size_t t = 0; t < days; t += 4) {
    // The last draws can spill into the scratch space that follows.
    const std::array<Vec, 4> draws = next_normals(streams);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < draws.size(); ++i) store(shocks + (t + i) * kLanes, draws[i]);
  }
  const Leading* by_day = plan.directions.by_day.data();
  Coordinates missing = z;
  for (std::size_t t = 0; t < days; ++t) {
    const Vec shock = load(shocks + t * kLanes);
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kSobolDimensions; ++k) {
      missing[k] -= by_day[t][k] * shock;
    }
  }
  for (std::size_t t = 0; t < days; ++t) {
    store(shocks + t * kLanes, load(shocks + t * kLanes) + dot(by_day[t], missing));
  }
}

// The filters turn shocks into log volatility less its expected path.
inline void filter_autoregression(const PathPlan& plan, const double* shocks, double* running,
                                  double* deviations) {
  const RealizedModel& model = plan.forecast.model;
  const std::size_t days = plan.horizons.back();
  const std::size_t count = model.lags.size();
  const std::size_t* lags = model.lags.data();
  const double* weights = plan.forecast.lag_weights.data();
  const double all = std::accumulate(weights, weights + count, 0.0);
  const double half_omega = model.omega / 2;
  Vec total{};
  for (std::size_t t = 0; t < days; ++t) {
    store(running + t * kLanes, total);
    // The oldest terms come first, so that one day need not wait for the last.
    Vec rest = half_omega * load(shocks + t * kLanes);
    for (std::size_t j = count; j-- > 0;) {
      rest -= weights[j] * load(running + (t - std::min(t, lags[j])) * kLanes);
    }
    store(deviations + t * kLanes, all * total + rest);
    total = (1 + all) * total + rest;
  }
}

inline void filter_fractional(const PathPlan& plan, const double* shocks, double* deviations) {
  // Several decays at a time keep their states in registers and the multipliers busy.
  constexpr std::size_t kTogether = 6;
  const std::size_t days = plan.horizons.back();
  std::fill_n(deviations, days * kLanes, 0.0);
  for (std::size_t first = 0; first < plan.decays.size(); first += kTogether) {
    std::array<Decay, kTogether> decays{};
    std::copy_n(&plan.decays[first], std::min(kTogether, plan.decays.size() - first),
                decays.begin());
    for (Decay& decay : decays) decay.weight *= plan.forecast.model.omega / 2;
    std::array<Vec, kTogether> states{};
    for (std::size_t t = 0; t < days; ++t) {
      const Vec shock = load(shocks + t * kLanes);
      Vec deviation = load(deviations + t * kLanes);
#pragma GCC unroll 6
      for (std::size_t j = 0; j < kTogether; ++j) {
        states[j] = states[j] * decays[j].rate + shock;
        deviation += decays[j].weight * states[j];
      }
      store(deviations + t * kLanes, deviation);
    }
  }
}

// Over the days so far: the return's conditional mean per unit of leverage, and its variance.
struct Totals {
  Vec shocks;
  Vec variance;
};

// Far out, where weights vanish, sums can leave the range of a double.
HORIZONRISK_INLINE void store_law(const RealizedModel& model, const Totals& totals,
                                  std::size_t first, HorizonLaws& laws) {
  const Vec most = broadcast(1e280);
  const Vec variance = (1 - model.leverage * model.leverage) * totals.variance;
  store(&laws.mean[first], max(min(most, model.leverage * totals.shocks), -most));
  store(&laws.sd[first], sqrt(max(min(most, variance), broadcast(1e-280))));
}

HORIZONRISK_INLINE Vec quadratic(const std::array<double, 3>& coefficients, Vec y) {
  return coefficients[0] + y * (coefficients[1] + y * coefficients[2]);
}

HORIZONRISK_INLINE void store_proxy(const Proxy& proxy, Vec y, std::size_t first,
                                    HorizonLaws& laws) {
  const Vec sd = exp(max(min(quadratic(proxy.log_sd, y), broadcast(320)), broadcast(-320)));
  store(&laws.proxy_sd[first], sd);
  store(&laws.proxy_mean[first], sd * quadratic(proxy.mean_over_sd, y));
}

template <bool kLeverage>
inline void sum_days(const PathPlan& plan, const Coordinates& z, const double* shocks,
                     const double* deviations, std::size_t first, MixtureBlock& block) {
  const double half_omega = plan.forecast.model.omega / 2;
  const double correction = half_omega * std::exp(half_omega * half_omega / 2);
  const double* log_mean = plan.forecast.log_mean.data();
  Totals totals{};
  std::size_t t = 0;
  for (std::size_t j = 0; j < plan.horizons.size(); ++j) {
    for (const std::size_t end = plan.horizons[j]; t < end; ++t) {
      const Vec level = log_mean[t] * 0.5 + load(deviations + t * kLanes);
      const Vec volatility = exp(level);
      totals.variance += volatility * volatility;
      if constexpr (kLeverage) {
        const Vec shock = load(shocks + t * kLanes);
        totals.shocks += volatility * shock - correction * exp(level - half_omega * shock);
      }
    }
    store_law(plan.forecast.model, totals, first, block.by_horizon[j]);
    store_proxy(plan.proxies[j], dot(plan.proxies[j].guide, z), first, block.by_horizon[j]);
  }
}

// Given y, each day's log volatility and shock are jointly normal, so the sums have closed forms.
inline void expect_given_guide(const PathPlan& plan, std::size_t horizon, const double* y,
                               std::size_t count, HorizonLaws& laws) {
  const VarianceForecast& forecast = plan.forecast;
  const Leading& guide = plan.directions.guides[horizon];
  const double half_omega = forecast.model.omega / 2;
  std::array<Totals, kMixturePaths / kLanes> totals{};
  for (std::size_t t = 0; t < plan.horizons[horizon]; ++t) {
    double level_slope = 0;
    double shock_slope = 0;
    for (std::size_t k = 0; k < kSobolDimensions; ++k) {
      level_slope += plan.loadings[t][k] * guide[k];
      shock_slope += plan.directions.by_day[t][k] * guide[k];
    }
    const double prior_slope = level_slope - half_omega * shock_slope;
    const double level = forecast.log_mean[t] / 2;
    const double spread = forecast.log_variance[t] / 4;
    const double left = spread - level_slope * level_slope;
    const double covariance = half_omega - level_slope * shock_slope;
    for (std::size_t i = 0; i < count / kLanes; ++i) {
      const Vec place = load(y + i * kLanes);
      const Vec moved = level + level_slope * place;
      totals[i].variance += exp(2 * (moved + left));
      if (forecast.model.leverage == 0) continue;
      totals[i].shocks +=
          exp(moved + left / 2) * (shock_slope * place + covariance) -
          half_omega * exp(level + (spread - prior_slope * prior_slope) / 2 + prior_slope * place);
    }
  }
  for (std::size_t i = 0; i < count / kLanes; ++i) {
    store_law(forecast.model, totals[i], i * kLanes, laws);
  }
}

inline void fill_quadrature(const PathPlan& plan, std::size_t horizon, const PerPath& y,
                            double step, MixtureBlock& block) {
  HorizonLaws& laws = block.by_horizon.emplace_back();
  expect_given_guide(plan, horizon, y.data(), y.size(), laws);
  for (std::size_t i = 0; i < kMixturePaths; i += kLanes) {
    store(&block.weight[i], step * normal_density(load(&y[i])));
    store_proxy(plan.proxies[horizon], load(&y[i]), i, laws);
  }
}

inline void filter(const PathPlan& plan, const double* shocks, double* running,
                   double* deviations) {
  if (plan.decays.empty()) {
    filter_autoregression(plan, shocks, running, deviations);
  } else {
    filter_fractional(plan, shocks, deviations);
  }
}

// Passes the directions themselves through the filter, a direction to a lane.
inline std::vector<Leading> filter_directions(const PathPlan& plan) {
  std::vector<Leading> loadings(plan.horizons.back());
  const std::size_t size = plan.horizons.back() * kLanes;
  std::vector<double> scratch(3 * size);
  for (std::size_t first = 0; first < kSobolDimensions; first += kLanes) {
    for (std::size_t t = 0; t < plan.horizons.back(); ++t) {
      store(&scratch[t * kLanes], load(&plan.directions.by_day[t][first]));
    }
    filter(plan, scratch.data(), &scratch[size], &scratch[2 * size]);
    for (std::size_t t = 0; t < plan.horizons.back(); ++t) {
      store(&loadings[t][first], load(&scratch[2 * size + t * kLanes]));
    }
  }
  return loadings;
}

inline void sample_block(const PathPlan& plan, std::size_t replicate, std::size_t index,
                         double* scratch, MixtureBlock& block) {
  double* shocks = scratch;
  double* running = shocks + plan.horizons.back() * kLanes;
  double* deviations = running + plan.horizons.back() * kLanes;
  const SobolBlock points = sobol_block(index);
  for (std::size_t first = 0; first < kMixturePaths; first += kLanes) {
    Coordinates z;
    store(&block.weight[first], draw_coordinates(plan, points, first, replicate, z));
    draw_shocks(plan, count_from((index * kReplicates + replicate) * kMixturePaths + first), z,
                shocks);
    filter(plan, shocks, running, deviations);
    if (plan.forecast.model.leverage == 0) {
      sum_days<false>(plan, z, shocks, deviations, first, block);
    } else {
      sum_days<true>(plan, z, shocks, deviations, first, block);
    }
  }
}
