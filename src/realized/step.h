#ifndef HORIZONRISK_REALIZED_STEP_H_
#define HORIZONRISK_REALIZED_STEP_H_

#include <vector>

#include "paths/step.h"
#include "realized/process.h"

namespace horizonrisk {

// `log_mean` is the expected log variance on each day, the overnight scale included.
PathProcess realized_paths(const RealizedModel& model, const std::vector<double>& log_mean);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_STEP_H_
