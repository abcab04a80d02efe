// Compiled once per vector path; see simd_targets.h.

// On entry the first two rows hold the transform less 1. With e its difference from the normal
// law's, the rows become i e, u e, -e / u and i e / (1 - i u): real part, then imaginary part.
inline void form_integrands(const double* frequencies, std::size_t count, double width,
                            double* rows) {
  static constexpr std::array<double, 6> kExpm1{1.0,      1.0 / 2,   1.0 / 6,
                                                1.0 / 24, 1.0 / 120, 1.0 / 720};
  for (std::size_t k = 0; k < count; k += kLanes) {
    const Vec u = load(frequencies + k);
    const Vec exponent = max(u * u * (-0.5 * width * width), broadcast(-100));
    const Vec normal =
        exponent > -0.02 ? exponent * polynomial(kExpm1, exponent) : exp(exponent) - 1;
    const Vec real = load(rows + k) - normal;
    const Vec imaginary = load(rows + count + k);
    const Vec inverse = -1 / u;
    const Vec damping = 1 / (1 + u * u);
    store(rows + k, -imaginary);
    store(rows + count + k, real);
    store(rows + 2 * count + k, real * u);
    store(rows + 3 * count + k, imaginary * u);
    store(rows + 4 * count + k, real * inverse);
    store(rows + 5 * count + k, imaginary * inverse);
    store(rows + 6 * count + k, -(imaginary + real * u) * damping);
    store(rows + 7 * count + k, (real - imaginary * u) * damping);
  }
}

// The normal law of mean zero. Its two Mills ratios share one vector.
inline TransformPoint centred_normal_point(double x, double width) {
  const double z = x / width;
  Vec depths = broadcast(std::abs(z));
  depths[1] = std::abs(z - width);
  const Vec ratios = mills_ratio(depths);
  const double density = normal_density(depths)[0];
  const double tail = density * ratios[0];
  const double cdf = z < 0 ? tail : 1 - tail;
  const double excess = x * cdf + width * density;
  // E[exp(X - x); X < x]
  const double kept =
      z < width ? density * ratios[1] : std::exp(width * width / 2 - x) - density * ratios[1];
  // For a narrow law that difference cancels, and the excess is nearly linear.
  const double simple = width < 1e-7 && x < 1e-5 ? excess : cdf - kept;
  return {cdf, z < 0 ? 1 - tail : tail, density / width, excess, simple};
}
