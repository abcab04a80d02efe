#ifndef HORIZONRISK_JUMP_ESTIMATION_H_
#define HORIZONRISK_JUMP_ESTIMATION_H_

#include <array>
#include <vector>

#include "jump/process.h"

namespace horizonrisk {

struct JumpLikelihood {
  double value;
  // With respect to drift, log sigma, log intensity, jump_mean and jump_sd.
  std::array<double, 5> gradient;
};

// The log-likelihood of returns over one unit of time each. The process has no cap, no ruin and
// a positive intensity of at most one.
JumpLikelihood jump_log_likelihood(const JumpDiffusion& process, std::vector<double> returns);

}  // namespace horizonrisk

#endif  // HORIZONRISK_JUMP_ESTIMATION_H_
