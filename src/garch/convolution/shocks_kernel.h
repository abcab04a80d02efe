// Compiled once per vector path; see simd_targets.h.

// cos(x) - 1 and sin(x), each to a relative accuracy near 0.
struct Rotation {
  Vec real;
  Vec imaginary;
};

HORIZONRISK_INLINE Rotation rotation_less_one(Vec x) {
  static constexpr std::array<double, 10> kSine = alternating_factorials(1);
  static constexpr std::array<double, 10> kCosine = alternating_factorials(0);
  constexpr double kRounder = 0x1.8p52;
  const Vec turns = (x * (0.5 / kPi) + kRounder) - kRounder;
  const Vec half = x * 0.5 - turns * kPi;
  const Vec sine = half * polynomial(kSine, half * half);
  return {-2 * sine * sine, 2 * sine * polynomial(kCosine, half * half)};
}

// An oscillation much faster than the lattice can tell is faded out, smoothly enough that what is
// left out integrates to nothing.
HORIZONRISK_INLINE Rotation faded_rotation(Vec phase, double fade) {
  const Vec limit = broadcast(kFadeEnd * fade);
  const Rotation whole = rotation_less_one(min(max(phase, -limit), limit));
  const Vec lost = normal_cdf(kFadeSharpness * (min(abs(phase), limit) * (1 / fade) - 1));
  return {whole.real - lost * (whole.real + 1), whole.imaginary - lost * whole.imaginary};
}

HORIZONRISK_INLINE void add_to_table(ShockTable& table, std::size_t row, std::size_t column,
                                     const Rotation& value) {
  const std::size_t at = row * table.stride + column;
  store(&table.real[at], load(&table.real[at]) + value.real);
  if (table.imaginary.empty()) return;
  store(&table.imaginary[at], load(&table.imaginary[at]) + value.imaginary);
}

// Adds every panel to the kLanes columns of the table that start at `column`.
inline void add_shock_panels(const ShockRule& rule, const double* scales, std::size_t column,
                             ShockTable& table) {
  const Vec scale = load(scales + column);
  std::array<Rotation, kPanelNodes> turns{};
  for (const ShockPanel& panel : rule.panels) {
    const bool fades = scale[kLanes - 1] * panel.largest_phase > kFadeStart * rule.fade;
    Rotation total{};
    for (std::size_t node = 0; node < kPanelNodes; ++node) {
      const Vec phase = scale * panel.phases[node];
      turns[node] = fades ? faded_rotation(phase, rule.fade) : rotation_less_one(phase);
      total.real += panel.masses[node] * turns[node].real;
      total.imaginary += panel.masses[node] * turns[node].imaginary;
      turns[node].real += 1;
    }
    add_to_table(table, table.growths, column, total);
    const auto first = static_cast<std::size_t>(panel.first_growth - table.lowest_growth);
    for (std::size_t point = 0; point < kGarchStencilPoints; ++point) {
      Rotation part{};
#pragma GCC unroll 12
      for (std::size_t node = 0; node < kPanelNodes; ++node) {
        part.real += panel.weights[node][point] * turns[node].real;
        part.imaginary += panel.weights[node][point] * turns[node].imaginary;
      }
      add_to_table(table, first + point, column, part);
    }
  }
}

inline void add_shock_block(const ShockRule& rule, const double* scales, std::size_t column,
                            ShockTable& table) {
  for (std::size_t lane = 0; lane < kMaxLanes; lane += kLanes) {
    add_shock_panels(rule, scales, column + lane, table);
  }
}
