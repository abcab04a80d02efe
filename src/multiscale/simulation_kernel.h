// Compiled once per vector path; see numerics/simd_targets.h.

// `variance` may be null.
inline void advance_multiscale(const MultiscaleTables& tables, const Row& z, const Row& v,
                               Averages& averages, double* ret, double* variance) {
  const MultiscaleModel model = tables.process->model;
  const double drift = tables.process->drift;
  const double mean_square = tables.mean_square;
  const Vec base = broadcast(model.blend.base * model.level);
  const Vec least = broadcast(model.least_scale());
  Scales keep{};
  Scales skew{};
  for (std::size_t k = 0; k < kScales; ++k) {
    keep[k] = 1 - model.blend.rates[k];
    skew[k] = model.blend.rates[k] * model.leverage * model.blend.skews[k];
  }
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    Vec scale = base;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kScales; ++k) {
      scale += model.blend.weights[k] * load(&averages[k][i]);
    }
    scale = max(scale, least);
    const Vec shock = scale * load(&z[i]);
    const Vec move = scale * load(&v[i]);
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kScales; ++k) {
      store(&averages[k][i],
            keep[k] * load(&averages[k][i]) + model.blend.rates[k] * move - skew[k] * shock);
    }
    store(ret + i, drift + shock);
    if (variance != nullptr) store(variance + i, mean_square * scale * scale);
  }
}
