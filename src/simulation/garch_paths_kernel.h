// Compiled once per vector path; see simd_targets.h.

// A step has two draws per path. The stride is odd and above any number of paths.
HORIZONRISK_INLINE Bits garch_draw_position(std::size_t step, std::size_t draw, std::size_t path) {
  constexpr std::uint64_t kStride = 2654435761;
  return count_from((2 * std::uint64_t{step} + draw) * kStride + path);
}

// Bailey's polar form of a unit-variance t, which with an angle in place of a point needs no
// rejection.
HORIZONRISK_INLINE Vec student_from_uniforms(double df, Vec radial, Vec angular) {
  static constexpr std::array<double, 8> kSine{
      1.0,          -1.0 / 6,        1.0 / 120,        -1.0 / 5040,
      1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000};
  const Vec angle = (angular - 0.5) * 3.14159265358979323846;
  const Vec power = log(radial) * (-2 / df);
  const Vec growth = power < 1e-5 ? power + 0.5 * power * power : exp(power) - 1;
  return sqrt(growth * (df - 2)) * angle * polynomial(kSine, angle * angle);
}

inline double pick_centre(const std::vector<garch_paths::AliasColumn>& table, double uniform) {
  const auto columns = static_cast<std::int64_t>(table.size());
  const double place = uniform * static_cast<double>(columns);
  const std::int64_t index = std::min(static_cast<std::int64_t>(place), columns - 1);
  const garch_paths::AliasColumn& column = table[static_cast<std::size_t>(index)];
  return column.centres[place - static_cast<double>(index) < column.share ? 0 : 1];
}

// Leaves the innovations in block.ret. Short loops let the processor overlap their iterations.
inline void draw_garch_innovations(const GarchProcess& process,
                                   const std::vector<garch_paths::AliasColumn>& table,
                                   std::uint64_t seed, std::size_t step,
                                   garch_paths::Block& block) {
  const std::size_t size = pad_to_lanes(block.size);
  const std::size_t first = block.first;
  const auto fill_uniform = [&](std::size_t draw, double* to) {
    for (std::size_t i = 0; i < size; i += kLanes) {
      store(to + i, random_uniform(seed, garch_draw_position(step, draw, first + i)));
    }
  };
  double* z = block.ret.data();
  std::array<double, garch_paths::kBlockPaths> second;
  fill_uniform(0, z);
  if (table.empty() && std::isfinite(process.df)) {
    const double df = process.df;
    fill_uniform(1, second.data());
    for (std::size_t i = 0; i < size; i += kLanes) {
      store(z + i, student_from_uniforms(df, load(z + i), load(second.data() + i)));
    }
    return;
  }
  for (std::size_t i = 0; i < size; i += kLanes) store(z + i, normal_quantile(load(z + i)));
  if (table.empty()) return;
  fill_uniform(1, second.data());
  for (std::size_t i = 0; i < size; ++i)
    z[i] = process.width * z[i] + pick_centre(table, second[i]);
}

inline void advance_garch_block(const GarchProcess& process,
                                const std::vector<garch_paths::AliasColumn>& table,
                                std::uint64_t seed, std::size_t step, garch_paths::Block& block) {
  draw_garch_innovations(process, table, seed, step, block);
  const Vec omega = broadcast(process.omega);
  const Vec beta = broadcast(process.beta);
  const Vec drift = broadcast(process.drift);
  const Vec after_gain = broadcast(process.alpha);
  const Vec after_loss = broadcast(process.alpha + process.gamma);
  const std::size_t size = block.size;
  for (std::size_t i = 0; i < size; i += kLanes) {
    const Vec variance = load(&block.variance[i]);
    const Vec shock = sqrt(variance) * load(&block.ret[i]);
    const Vec weight = shock < 0 ? after_loss : after_gain;
    store(&block.variance[i], omega + weight * shock * shock + beta * variance);
    store(&block.ret[i], drift + shock);
    store(&block.total[i], load(&block.total[i]) + (drift + shock));
  }
}
