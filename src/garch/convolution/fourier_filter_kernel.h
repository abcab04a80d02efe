// Compiled once per vector path; see simd_targets.h.

inline FourierFilter::Integrals apply_fourier_filter(const FilterRows& rows, const double* samples,
                                                     std::size_t count, std::size_t used) {
  std::array<Vec, FourierFilter::kIntegrals> totals{};
  for (std::size_t k = 0; k < used; k += kLanes) {
    Vec real{};
    Vec imaginary{};
#pragma GCC unroll 6
    for (std::size_t row = 0; row < kRowsUsed; ++row) {
      real += rows.weights[row] * load(rows.real + row * rows.length + k);
      imaginary += rows.weights[row] * load(rows.imaginary + row * rows.length + k);
    }
    imaginary *= rows.sign;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < FourierFilter::kIntegrals; ++i) {
      const double* sample = samples + 2 * i * count + k;
      totals[i] += real * load(sample) - imaginary * load(sample + count);
    }
  }
  return {sum(totals[0]), sum(totals[1]), sum(totals[2]), sum(totals[3])};
}
