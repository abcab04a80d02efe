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

// One vector of rows of a banded matrix times a vector. Each diagonal has kMaxLanes real weights,
// and then as many imaginary ones if the weights are complex.
template <bool kComplexWeights, bool kComplexValues>
struct BandRows {
  static constexpr std::size_t kWidth = (kComplexWeights ? 2 : 1) * kMaxLanes;

  HORIZONRISK_INLINE void add(const double* weights, Vec real, Vec imaginary) {
    const Vec real_weight = load_once(weights);
    real_real += real_weight * real;
    if constexpr (kComplexValues) real_imaginary += real_weight * imaginary;
    if constexpr (kComplexWeights) {
      const Vec imaginary_weight = load_once(weights + kMaxLanes);
      imaginary_real += imaginary_weight * real;
      imaginary_imaginary += imaginary_weight * imaginary;
    }
  }

  Vec real_real;
  Vec real_imaginary;
  Vec imaginary_real;
  Vec imaginary_imaginary;
};

// kStepRows rows, with at least kLanes diagonals. The second vector of rows runs kLanes diagonals
// behind the first, so that one unaligned load of the values serves both.
template <bool kComplexWeights, bool kComplex>
HORIZONRISK_INLINE std::array<BandRows<kComplexWeights, kComplex>, 2> multiply_band(
    const double* weights, std::size_t diagonals, const double* real, const double* imaginary) {
  using Rows = BandRows<kComplexWeights, kComplex>;
  Rows first{};
  Rows second{};
  const std::size_t lead = kStepVectors == 1 ? diagonals : kLanes;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < lead; ++i) {
    first.add(weights + i * Rows::kWidth, load(real + i), load(imaginary + i));
  }
  if constexpr (kStepVectors == 2) {
#pragma GCC unroll 2
    for (std::size_t i = kLanes; i < diagonals; ++i) {
      const Vec real_value = load_once(real + i);
      const Vec imaginary_value = kComplex ? load_once(imaginary + i) : Vec{};
      first.add(weights + i * Rows::kWidth, real_value, imaginary_value);
      second.add(weights + (i - kLanes) * Rows::kWidth + kLanes, real_value, imaginary_value);
    }
#pragma GCC unroll 4
    for (std::size_t rest = 0; rest < kLanes; ++rest) {
      const std::size_t i = diagonals + rest;
      second.add(weights + (i - kLanes) * Rows::kWidth + kLanes, load(real + i),
                 load(imaginary + i));
    }
  }
  return {first, second};
}

// shifted(v) = values(intercept + slope * v)
template <bool kComplex>
HORIZONRISK_INLINE void shift_variances(const StepArrays step, const VarianceShift& shift) {
  const VarianceShift::Block* blocks = shift.blocks.data();
  const double* weights = shift.weights.data();
  for (std::size_t row = 0; row < step.rows_below + step.rows; row += kStepRows) {
    const VarianceShift::Block block = blocks[row / kMaxLanes];
    const std::ptrdiff_t first = block.first_node + static_cast<std::ptrdiff_t>(row % kMaxLanes);
    const auto sums = multiply_band<false, kComplex>(weights + block.first_weight + row % kMaxLanes,
                                                     block.diagonals, step.real.values + first,
                                                     step.imaginary.values + first);
#pragma GCC unroll 2
    for (std::size_t i = 0; i < kStepVectors; ++i) {
      const std::size_t at = row + i * kLanes;
      store(step.real.shifted + at, sums[i].real_real);
      if constexpr (kComplex) store(step.imaginary.shifted + at, sums[i].real_imaginary);
    }
  }
}

// values(v) = source(v) + the sum over growth factors m of weight(m, v) * shifted(m * v)
template <bool kComplex>
HORIZONRISK_INLINE void average_shocks(const StepArrays step) {
  const std::size_t block_size = step.growths * BandRows<kComplex, kComplex>::kWidth;
  for (std::size_t row = 0; row < step.rows; row += kStepRows) {
    const std::size_t first = row + step.rows_below - static_cast<std::size_t>(-step.lowest_growth);
    const auto sums = multiply_band<kComplex, kComplex>(
        step.weights + row / kMaxLanes * block_size + row % kMaxLanes,
        live_growths(step.growths, step.lowest_growth, step.rows, row), step.real.shifted + first,
        step.imaginary.shifted + first);
#pragma GCC unroll 2
    for (std::size_t i = 0; i < kStepVectors; ++i) {
      const std::size_t at = row + i * kLanes;
      store(step.real.values + at,
            load(step.real.source + at) + sums[i].real_real - sums[i].imaginary_imaginary);
      if constexpr (kComplex) {
        store(step.imaginary.values + at,
              load(step.imaginary.source + at) + sums[i].real_imaginary + sums[i].imaginary_real);
      }
    }
  }
}

inline void take_garch_step(const StepArrays& step, const VarianceShift& shift) {
  if (step.is_complex) {
    shift_variances<true>(step, shift);
    average_shocks<true>(step);
  } else {
    shift_variances<false>(step, shift);
    average_shocks<false>(step);
  }
}
