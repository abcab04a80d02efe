// Compiled once per vector path; see simd_targets.h.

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

// The draws below leave the innovations in state.z. Their loops are short so that the processor
// can overlap iterations.

// Box and Muller's pair serves two steps. Plain paths are shown to users, so these are exact.
inline void draw_exact_normals(std::size_t step, GarchState& state, PathBlock& block) {
  double* z = state.z.data();
  double* spare = state.spare.data();
  if (step % 2 == 1) {
    for (std::size_t i = 0; i < kBlockPaths; i += kLanes) store(z + i, load(spare + i));
    return;
  }
  draw_uniforms(block, state.z);
  draw_uniforms(block, state.spare);
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) store(z + i, log(load(z + i)));
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec diameter = sqrt(-8 * load(z + i));
    const Vec half_angle = to_half_turn(load(spare + i));
    const Vec sine = small_sine(half_angle);
    store(z + i, diameter * sine * small_cosine(half_angle));
    store(spare + i, diameter * (0.5 - sine * sine));
  }
}

// Bailey's polar form, which with an angle in place of a point needs no rejection.
inline void draw_students(double df, GarchState& state, PathBlock& block) {
  double* z = state.z.data();
  double* angular = state.spare.data();
  draw_uniforms(block, state.z);
  draw_uniforms(block, state.spare);
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) store(z + i, log(load(z + i)) * (-2 / df));
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec power = load(z + i);
    store(z + i, power < 1e-5 ? power + 0.5 * power * power : exp(power) - 1);
  }
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    store(z + i, sqrt(load(z + i) * (df - 2)) * small_sine(to_half_turn(load(angular + i))));
  }
}

// Reweights each path by the log of its draw's tilted chance over the true one.
inline void discount(const Row& log_favour, PathBlock& block) {
  for (std::size_t i = 0; i < kBlockPaths; ++i) {
    block.log_weight[i] -= static_cast<float>(log_favour[i]);
  }
}

// A t law has no exponential tilt. Each draw keeps its size, and its sign leans one way.
inline void tilt_signs(double shift, GarchState& state, PathBlock& block) {
  draw_uniforms(block, state.spare);
  Row log_favour;
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec size = abs(load(&state.z[i]));
    const Vec lean = shift * size;
    const Vec gain_chance = 0.5 + 0.5 * lean / sqrt(1 + lean * lean);
    const auto gains = load(&state.spare[i]) < (i < kPlainPaths ? broadcast(0.5) : gain_chance);
    const Vec chance = max(gains ? gain_chance : 1 - gain_chance, broadcast(1e-300));
    store(&state.z[i], gains ? size : -size);
    store(&log_favour[i], log(2 * chance));
  }
  discount(log_favour, block);
}

inline void add_centres(const GarchTables& tables, GarchState& state, PathBlock& block) {
  Row uniforms;
  draw_uniforms(block, uniforms);
  const auto columns = static_cast<double>(tables.columns.size());
  const double width = tables.process.width;
  for (std::size_t i = 0; i < kBlockPaths; ++i) {
    const double place = uniforms[i] * columns;  // rounds to below `columns`
    const auto index = static_cast<std::int64_t>(place);
    const auto& table = i < kPlainPaths ? tables.plain_columns : tables.columns;
    const CentreColumn& column = table[static_cast<std::size_t>(index)];
    const bool is_alias = place - static_cast<double>(index) >= column.share;
    state.z[i] = width * state.z[i] + column.centres[static_cast<std::size_t>(is_alias)];
  }
}

// The centres were drawn under the tilt, and this moves the normal part to match.
inline void tilt_smoothed(const GarchTables& tables, GarchState& state, PathBlock& block) {
  const double shift = tables.shift;
  const double move = shift * tables.process.width * tables.process.width;
  const double log_mean = tables.log_mean;
  Row log_favour;
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec z = load(&state.z[i]) + (i < kPlainPaths ? 0 : move);
    store(&state.z[i], z);
    store(&log_favour[i], shift * z - log_mean);
  }
  discount(log_favour, block);
}

inline void draw_innovations(const GarchTables& tables, std::size_t step, GarchState& state,
                             PathBlock& block) {
  const GarchProcess& process = tables.process;
  const double shift = tables.shift;
  const bool smoothed = !tables.columns.empty();
  if (!smoothed && std::isfinite(process.df)) {
    draw_students(process.df, state, block);
    if (shift != 0) tilt_signs(shift, state, block);
    return;
  }
  if (shift == 0) {
    draw_exact_normals(step, state, block);
  } else {
    draw_normals(block, smoothed ? 0 : shift, state.z);
  }
  if (smoothed) add_centres(tables, state, block);
  if (smoothed && shift != 0) tilt_smoothed(tables, state, block);
}

inline void advance_garch(const GarchTables& tables, std::size_t step, GarchState& state,
                          PathBlock& block) {
  draw_innovations(tables, step, state, block);
  const GarchProcess& process = tables.process;
  const Vec omega = broadcast(process.omega);
  const Vec beta = broadcast(process.beta);
  const Vec drift = broadcast(process.drift);
  const Vec after_gain = broadcast(process.alpha);
  const Vec after_loss = broadcast(process.alpha + process.gamma);
  double* ret = block.ret[0].data();
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec variance = load(&state.variance[i]);
    const Vec shock = sqrt(variance) * load(&state.z[i]);
    const Vec weight = shock < 0 ? after_loss : after_gain;
    store(&block.variance[i], variance);
    store(&state.variance[i], omega + weight * shock * shock + beta * variance);
    store(ret + i, drift + shock);
  }
}
