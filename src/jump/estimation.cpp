#include "jump/estimation.h"

#define HORIZONRISK_KERNEL "jump/estimation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {

JumpLikelihood jump_log_likelihood(const JumpDiffusion& process, std::vector<double> returns) {
  constexpr double kNegligible = 1e-24;
  constexpr double kLogRootTwoPi = 0.9189385332046727418;
  JumpTerms law;
  law.assign(process, 1, kNegligible);
  std::vector<double> log_peak(law.size);
  for (std::size_t i = 0; i < law.size; ++i) {
    log_peak[i] = std::log(law.weight[i] * law.inverse_sd[i]) - kLogRootTwoPi;
  }
  const std::size_t size = returns.size();
  returns.resize(pad_to_lanes(size));
  return HORIZONRISK_DISPATCH(sum_jump_likelihood)(process, law, log_peak.data(), returns.data(),
                                                   size);
}

}  // namespace horizonrisk
