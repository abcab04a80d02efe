#ifndef HORIZONRISK_JUMP_QUANTILE_H_
#define HORIZONRISK_JUMP_QUANTILE_H_

#include <vector>

#include "jump/process.h"

namespace horizonrisk {

// For the log return R and its quantile q.
struct JumpTail {
  double quantile;
  double es_log;     // E[-R | R <= q]
  double es_simple;  // E[1 - exp(R) | R <= q]
  double error;      // of q
};

// For the log return R and a point x.
struct JumpPoint {
  double cdf;
  double survival;
  double density;
  double excess_log;     // E[max(x - R, 0)]
  double excess_simple;  // E[max(1 - exp(R - x), 0)]
};

// One tail for each time and probability, with time varying fastest.
std::vector<JumpTail> jump_tails(const JumpDiffusion& process, const std::vector<double>& times,
                                 const std::vector<double>& probabilities);

std::vector<JumpPoint> jump_points(const JumpDiffusion& process, double time,
                                   const std::vector<double>& at);

}  // namespace horizonrisk

#endif  // HORIZONRISK_JUMP_QUANTILE_H_
