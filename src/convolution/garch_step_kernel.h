// Compiled once per vector path; see simd_targets.h.

// Two vectors of rows at a time keep the multipliers busy without spilling registers.
inline constexpr std::size_t kStepVectors = kLanes == kMaxLanes ? 1 : 2;
inline constexpr std::size_t kStepRows = kStepVectors * kLanes;

// For a value with two uses, which the compiler would otherwise load twice.
HORIZONRISK_INLINE Vec load_once(const double* from) {
  Vec x = load(from);
#if HORIZONRISK_LANES > 2
  __asm__("" : "+v"(x));
#endif
  return x;
}

// shifted(v) = values(intercept + slope * v)
template <bool kComplex>
HORIZONRISK_INLINE void shift_variances(const StepArrays& step, const VarianceShift& shift) {
  for (std::size_t row = 0; row < step.rows_below + step.rows; row += kStepRows) {
    const VarianceShift::Block& block = shift.blocks[row / kMaxLanes];
    const double* weights = &shift.weights[block.first_weight + row % kMaxLanes];
    const std::ptrdiff_t first = block.first_node + static_cast<std::ptrdiff_t>(row % kMaxLanes);
    const double* from_real = step.real.values + first;
    const double* from_imaginary = step.imaginary.values + first;
    std::array<Vec, kStepVectors> real{};
    std::array<Vec, kStepVectors> imaginary{};
    for (std::size_t diagonal = 0; diagonal < block.diagonals; ++diagonal) {
#pragma GCC unroll 2
      for (std::size_t i = 0; i < kStepVectors; ++i) {
        const Vec weight = load_once(weights + diagonal * kMaxLanes + i * kLanes);
        real[i] += weight * load(from_real + diagonal + i * kLanes);
        if constexpr (kComplex)
          imaginary[i] += weight * load(from_imaginary + diagonal + i * kLanes);
      }
    }
#pragma GCC unroll 2
    for (std::size_t i = 0; i < kStepVectors; ++i) {
      store(step.real.shifted + row + i * kLanes, real[i]);
      if constexpr (kComplex) store(step.imaginary.shifted + row + i * kLanes, imaginary[i]);
    }
  }
}

// values(v) = source(v) + the sum over growth factors m of weight(m, v) * shifted(m * v)
template <bool kComplex>
HORIZONRISK_INLINE void average_shocks(const StepArrays& step) {
  constexpr std::size_t kWidth = (kComplex ? 2 : 1) * kMaxLanes;
  for (std::size_t row = 0; row < step.rows; row += kStepRows) {
    const std::size_t growths = live_growths(step.growths, step.lowest_growth, step.rows, row);
    const std::size_t first = row + step.rows_below - static_cast<std::size_t>(-step.lowest_growth);
    const double* weights =
        step.weights + row / kMaxLanes * step.growths * kWidth + row % kMaxLanes;
    std::array<Vec, kStepVectors> real_real{};
    std::array<Vec, kStepVectors> real_imaginary{};
    std::array<Vec, kStepVectors> imaginary_real{};
    std::array<Vec, kStepVectors> imaginary_imaginary{};
    for (std::size_t growth = 0; growth < growths; ++growth) {
#pragma GCC unroll 2
      for (std::size_t i = 0; i < kStepVectors; ++i) {
        const double* weight = weights + growth * kWidth + i * kLanes;
        const std::size_t value_at = first + growth + i * kLanes;
        const Vec real_weight = load_once(weight);
        const Vec real_value = load_once(step.real.shifted + value_at);
        real_real[i] += real_weight * real_value;
        if constexpr (kComplex) {
          const Vec imaginary_weight = load_once(weight + kMaxLanes);
          const Vec imaginary_value = load_once(step.imaginary.shifted + value_at);
          real_imaginary[i] += real_weight * imaginary_value;
          imaginary_real[i] += imaginary_weight * real_value;
          imaginary_imaginary[i] += imaginary_weight * imaginary_value;
        }
      }
    }
#pragma GCC unroll 2
    for (std::size_t i = 0; i < kStepVectors; ++i) {
      const std::size_t at = row + i * kLanes;
      store(step.real.values + at,
            load(step.real.source + at) + real_real[i] - imaginary_imaginary[i]);
      if constexpr (kComplex) {
        store(step.imaginary.values + at,
              load(step.imaginary.source + at) + real_imaginary[i] + imaginary_real[i]);
      }
    }
  }
}

inline void take_garch_step(const StepArrays& step, const VarianceShift& shift) {
  if (!step.is_complex) {
    shift_variances<false>(step, shift);
    average_shocks<false>(step);
  } else {
    shift_variances<true>(step, shift);
    average_shocks<true>(step);
  }
}
