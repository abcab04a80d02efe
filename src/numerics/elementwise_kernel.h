// Compiled once per vector path; see simd_targets.h.

inline void apply_padded(Elementwise function, double* values, std::size_t size) {
  for (std::size_t i = 0; i < size; i += kLanes) {
    const Vec x = load(values + i);
    switch (function) {
      case Elementwise::kExp:
        store(values + i, exp(x));
        break;
      case Elementwise::kLog:
        store(values + i, log(x));
        break;
      case Elementwise::kNormalCdf:
        store(values + i, normal_cdf(x));
        break;
      case Elementwise::kNormalQuantile:
        store(values + i, normal_quantile(x));
        break;
    }
  }
}
