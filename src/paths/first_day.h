#ifndef HORIZONRISK_PATHS_FIRST_DAY_H_
#define HORIZONRISK_PATHS_FIRST_DAY_H_

#include <cstddef>
#include <vector>

#include "paths/exposure.h"
#include "paths/histogram.h"
#include "paths/step.h"

// A process whose first day is a sample needs no simulation for that day.
namespace horizonrisk {

// The equally likely losses from one start, on the scale that paths are ranked by.
std::vector<double> first_day_losses(const PathProcess& process, const Exposure& exposure,
                                     std::size_t start);

// VaR is the mildest of the worst losses that make up each of the increasing `alphas`.
std::vector<PathTail> first_day_tails(const PathProcess& process, const Exposure& exposure,
                                      std::size_t start, const std::vector<double>& alphas);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_FIRST_DAY_H_
