#ifndef HORIZONRISK_PATHS_PLAIN_H_
#define HORIZONRISK_PATHS_PLAIN_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "paths/exposure.h"
#include "paths/histogram.h"
#include "paths/step.h"

// Plain, unweighted paths from a process's one start. Matrices are column-major.
namespace horizonrisk {

// A row for each day and a column for each path.
void draw_paths(const PathProcess& process, std::uint64_t seed, std::size_t days, std::size_t paths,
                double* returns, double* variances);

// The holder's gain, on the scale that LossScale ranks by, in the exposure's measure. A row for
// each path and a column for each of the increasing `days`.
void draw_gains(const PathProcess& process, const Exposure& exposure, std::uint64_t seed,
                const std::vector<std::size_t>& days, std::size_t paths, double* gains);

// Likewise the summed variance.
void draw_variance_sums(const PathProcess& process, std::uint64_t seed,
                        const std::vector<std::size_t>& days, std::size_t paths, double* sums);

// The whole law of the loss at the end of each horizon. `paths` is a multiple of kBlockPaths.
std::vector<LossHistogram> draw_histograms(const PathProcess& process, const Exposure& exposure,
                                           std::uint64_t seed, const std::vector<std::size_t>& days,
                                           std::size_t paths);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_PLAIN_H_
