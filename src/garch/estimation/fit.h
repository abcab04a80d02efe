#ifndef HORIZONRISK_GARCH_ESTIMATION_FIT_H_
#define HORIZONRISK_GARCH_ESTIMATION_FIT_H_

#include <string>
#include <vector>

#include "garch/estimation/likelihood.h"

namespace horizonrisk::garch_fit {

// `limits` names those that the estimate sits on: "omega", "alpha", "gamma" (alpha + gamma is 0),
// "beta", "persistence", "fewest_df" and "most_df".
struct Estimate {
  Point point;
  Evaluation evaluation;
  bool converged;
  std::vector<std::string> limits;
};

// Maximum likelihood for returns with mean 0 and mean square 1. Each start gets at most
// `max_evaluations` of the likelihood.
Estimate estimate(std::vector<double> returns, bool asymmetric, bool student, int max_evaluations);

}  // namespace horizonrisk::garch_fit

#endif  // HORIZONRISK_GARCH_ESTIMATION_FIT_H_
