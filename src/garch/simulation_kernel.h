// Compiled once per vector path; see simd_targets.h.

HORIZONRISK_INLINE void save_streams(const Streams& streams, std::size_t i,
                                     garch_paths::Block& block) {
#pragma GCC unroll 4
  for (std::size_t word = 0; word < streams.size(); ++word) {
    const Bits bits = streams[word];
    std::memcpy(&block.generator[word][i], &bits, sizeof bits);
  }
}

inline void seed_garch_block(std::uint64_t seed, garch_paths::Block& block) {
  for (std::size_t i = 0; i < block.size; i += kLanes) {
    save_streams(start_streams(seed, count_from(block.first + i)), i, block);
  }
}

template <std::size_t N>
inline void fill_uniforms(garch_paths::Block& block, const std::array<double*, N>& targets) {
  const auto& words = block.generator;
  const std::size_t size = block.size;
  for (std::size_t i = 0; i < size; i += kLanes) {
    Streams streams{load(&words[0][i]), load(&words[1][i]), load(&words[2][i]), load(&words[3][i])};
#pragma GCC unroll 2
    for (double* target : targets) store(target + i, to_uniform(next_bits(streams)));
    save_streams(streams, i, block);
  }
}

// For angles within a quarter turn of 0, to 1e-11.
HORIZONRISK_INLINE Vec small_sine(Vec angle) {
  static constexpr std::array<double, 8> kTaylor{
      1.0,          -1.0 / 6,        1.0 / 120,        -1.0 / 5040,
      1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000};
  return angle * polynomial(kTaylor, angle * angle);
}

HORIZONRISK_INLINE Vec small_cosine(Vec angle) {
  static constexpr std::array<double, 8> kTaylor{
      1.0,         -1.0 / 2,       1.0 / 24,        -1.0 / 720,
      1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200};
  return polynomial(kTaylor, angle * angle);
}

HORIZONRISK_INLINE Vec to_half_turn(Vec uniform) {
  return (uniform - 0.5) * 3.14159265358979323846;
}

// The draws below leave the innovations in block.ret. Their loops are short so that the processor
// can overlap iterations.

// Box and Muller's pair serves two steps.
inline void draw_normals(std::size_t step, garch_paths::Block& block) {
  double* z = block.ret.data();
  double* spare = block.spare.data();
  const std::size_t size = block.size;
  if (step % 2 == 1) {
    for (std::size_t i = 0; i < size; i += kLanes) store(z + i, load(spare + i));
    return;
  }
  fill_uniforms<2>(block, {z, spare});
  for (std::size_t i = 0; i < size; i += kLanes) store(z + i, log(load(z + i)));
  for (std::size_t i = 0; i < size; i += kLanes) {
    const Vec diameter = sqrt(-8 * load(z + i));
    const Vec half_angle = to_half_turn(load(spare + i));
    const Vec sine = small_sine(half_angle);
    store(z + i, diameter * sine * small_cosine(half_angle));
    store(spare + i, diameter * (0.5 - sine * sine));
  }
}

// Bailey's polar form, which with an angle in place of a point needs no rejection.
inline void draw_students(double df, garch_paths::Block& block) {
  double* z = block.ret.data();
  double* angular = block.spare.data();
  const std::size_t size = block.size;
  fill_uniforms<2>(block, {z, angular});
  for (std::size_t i = 0; i < size; i += kLanes) store(z + i, log(load(z + i)) * (-2 / df));
  for (std::size_t i = 0; i < size; i += kLanes) {
    const Vec power = load(z + i);
    store(z + i, power < 1e-5 ? power + 0.5 * power * power : exp(power) - 1);
  }
  for (std::size_t i = 0; i < size; i += kLanes) {
    store(z + i, sqrt(load(z + i) * (df - 2)) * small_sine(to_half_turn(load(angular + i))));
  }
}

inline void draw_smoothed(const std::vector<garch_paths::AliasColumn>& table, double width,
                          std::size_t step, garch_paths::Block& block) {
  draw_normals(step, block);
  std::array<double, garch_paths::kBlockPaths> uniforms;
  fill_uniforms<1>(block, {uniforms.data()});
  const auto columns = static_cast<double>(table.size());
  for (std::size_t i = 0; i < block.size; ++i) {
    const double place = uniforms[i] * columns;  // rounds to below `columns`
    const auto index = static_cast<std::int64_t>(place);
    const garch_paths::AliasColumn& column = table[static_cast<std::size_t>(index)];
    const bool is_alias = place - static_cast<double>(index) >= column.share;
    block.ret[i] = width * block.ret[i] + column.centres[static_cast<std::size_t>(is_alias)];
  }
}

inline void advance_garch_block(const GarchProcess& process,
                                const std::vector<garch_paths::AliasColumn>& table,
                                std::uint64_t seed, std::size_t step, garch_paths::Block& block) {
  if (step == 0) seed_garch_block(seed, block);
  if (!table.empty()) {
    draw_smoothed(table, process.width, step, block);
  } else if (std::isfinite(process.df)) {
    draw_students(process.df, block);
  } else {
    draw_normals(step, block);
  }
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
