#ifndef HORIZONRISK_GARCH_ESTIMATION_NEWTON_H_
#define HORIZONRISK_GARCH_ESTIMATION_NEWTON_H_

#include <bitset>
#include <vector>

#include "garch/estimation/likelihood.h"

namespace horizonrisk::garch_fit {

// The half-space normal . point <= bound.
struct Limit {
  Point normal;
  double bound;
};

struct Region {
  std::vector<Limit> limits;
  std::bitset<kParameters> fixed;
};

// `gain` is the gradient times `direction`, twice the rise that a full step promises. `room` is
// how much of the step, up to 1, stays in the region.
struct Step {
  Point direction;
  double gain;
  double room;
};

bool is_on(const Limit& limit, const Point& point);

// The best Newton step up from `point` that does not leave the region at once. Its gain is 0 at a
// constrained maximum.
Step newton_step(const Region& region, const Point& point, const Evaluation& at);

}  // namespace horizonrisk::garch_fit

#endif  // HORIZONRISK_GARCH_ESTIMATION_NEWTON_H_
