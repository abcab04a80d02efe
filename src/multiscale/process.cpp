#include "multiscale/process.h"

#include <stdexcept>

namespace horizonrisk {

MultiscaleTrack filter_days(const MultiscaleModel& model, const std::vector<double>& shocks,
                            const std::vector<double>& moves,
                            const std::vector<std::size_t>& origins) {
  if (shocks.size() != moves.size()) throw std::invalid_argument("Each shock needs its move.");
  MultiscaleTrack track;
  track.scales.reserve(shocks.size() + 1);
  Scales averages = model.long_run();
  auto origin = origins.begin();
  for (std::size_t day = 0;; ++day) {
    track.scales.push_back(model.scale(averages));
    for (; origin != origins.end() && *origin == day; ++origin) track.averages.push_back(averages);
    if (day == shocks.size()) break;
    model.update(averages, shocks[day], moves[day]);
  }
  if (origin != origins.end()) throw std::invalid_argument("The origins must be rising days.");
  return track;
}

}  // namespace horizonrisk
