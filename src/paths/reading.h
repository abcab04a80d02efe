#ifndef HORIZONRISK_PATHS_READING_H_
#define HORIZONRISK_PATHS_READING_H_

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "paths/band.h"

namespace horizonrisk {

// The histograms of one start, and the tails read from them.
class Reading {
 public:
  Reading(const TailRequest& request, const LossScale& scale, const LossHistogram* histograms,
          PathTail* tails)
      : request_(request), scale_(scale), histograms_(histograms), tails_(tails) {}

  // By how much the worst error passes the tolerance. A NaN counts as done: more paths cannot help.
  double miss(Measure measure, std::size_t horizon) const {
    double worst = 0;
    for (std::size_t level = 0; level < request_.alphas.size(); ++level) {
      const PathTail& tail = read(measure, horizon, level);
      const double allowed = request_.tolerance * tail.size();
      worst = std::max(worst, std::isinf(tail.error) ? tail.error : tail.error / allowed);
    }
    return worst;
  }

  // Whether two measures are everywhere so far apart that their own paths would keep them in order.
  bool are_apart(Measure lower, Measure upper) const {
    for (std::size_t horizon = 0; horizon < request_.days.size(); ++horizon) {
      for (std::size_t level = 0; level < request_.alphas.size(); ++level) {
        const PathTail& low = read(lower, horizon, level);
        const PathTail& high = read(upper, horizon, level);
        const double noise =
            std::hypot(low.error / low.size(), high.error / high.size()) + 4 * request_.tolerance;
        if (!(high.var - low.var > noise * low.size() &&
              high.es - low.es > 2 * noise * std::max(std::abs(low.es), low.size()))) {
          return false;
        }
      }
    }
    return true;
  }

  template <typename Change>
  void change_all(Measure measure, Change change) const {
    const std::size_t cells = request_.days.size() * request_.alphas.size();
    std::for_each(tails_ + measure * cells, tails_ + (measure + 1) * cells, change);
  }

 private:
  const PathTail& read(Measure measure, std::size_t horizon, std::size_t level) const {
    const std::size_t series = measure * request_.days.size() + horizon;
    return tails_[series * request_.alphas.size() + level] =
               histograms_[series].tail(request_.alphas[level], scale_.in(measure));
  }

  const TailRequest& request_;
  const LossScale& scale_;
  const LossHistogram* histograms_;
  PathTail* tails_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_READING_H_
