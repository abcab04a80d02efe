#ifndef HORIZONRISK_PATHS_PARTS_H_
#define HORIZONRISK_PATHS_PARTS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "paths/band.h"

namespace horizonrisk {

// What each part of a process adds to its simple loss at the end. They sum to the whole.
struct TailParts {
  PathTail whole;
  std::vector<double> var;       // the part's mean loss on paths near the VaR
  std::vector<double> es;        // and on those in the tail
  std::vector<double> es_error;  // one standard error
};

// For a process of gains from one start, and a request for one horizon and one alpha. It solves
// the whole, and then replays the same paths.
TailParts tail_parts(const PathProcess& process, const TailRequest& request);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_PARTS_H_
