// Compiled once per vector path; see numerics/simd_targets.h.

#include "multiscale/step_kernel.h"

// `variance` may be null.
inline void advance_multiscale(const MultiscaleTables& tables, const DrawnShocks& drawn,
                               Averages& averages, double* ret, double* variance) {
  const Asset& asset = *tables.asset;
  const StepBlend blend = asset.blend;
  const Floats fast_skew = broadcast_float(asset.starts[0].skews[0]);
  const Floats slow_skew = broadcast_float(asset.starts[0].skews[1]);
  const double level = asset.process.model.level;
  const double drift = asset.process.drift;
  const double unit_variance = asset.mean_square * level * level;
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    std::array<Floats, kScales> own{load(&averages[0][i]), load(&averages[1][i]),
                                    load(&averages[2][i]), load(&averages[3][i])};
    const Floats z = load(&drawn.z[i]);
    const Floats scale = take_day(blend, fast_skew, slow_skew, z, load(&drawn.v[i]), own);
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kScales; ++k) store(&averages[k][i], own[k]);
    store_scaled(ret + i, scale * z, level, drift);
    if (variance != nullptr) store_scaled(variance + i, scale * scale, unit_variance);
  }
}
