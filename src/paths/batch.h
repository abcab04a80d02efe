#ifndef HORIZONRISK_PATHS_BATCH_H_
#define HORIZONRISK_PATHS_BATCH_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "paths/exposure.h"
#include "paths/histogram.h"
#include "paths/step.h"

namespace horizonrisk {

// A stretch of consecutive paths, with each one's weight and losses at the increasing `days`.
// A series is one start, measure and horizon, the horizon varying fastest.
class Batch {
 public:
  Batch(const PathProcess& process, const Exposure& exposure, std::vector<std::size_t> days,
        std::uint64_t seed);

  // Replaces the contents with `paths` paths from `first` on. Both are multiples of kBlockPaths.
  void draw(const Step& step, std::size_t first, std::size_t paths);

  // Adds the contents to the histogram of each series that is still wanted.
  void fold(std::vector<LossHistogram>& histograms) const;

  // Draws and folds any number of paths, a few at a time.
  void stream(const Step& step, std::size_t first, std::size_t end,
              std::vector<LossHistogram>& histograms);

  // An empty histogram for each series, finest where `alpha` of the weight here lies above.
  std::vector<LossHistogram> fit_histograms(double alpha) const;

  // The mean log weight due to the shift, over that tail of the first start's last series.
  double tail_log_weight(double alpha) const;

  std::size_t series_per_start() const { return exposure_.measures() * days_.size(); }

  // For each start, how many of its horizons still need paths: the shortest ones.
  std::vector<std::size_t> reach;
  std::array<bool, 3> measured{true, true, true};  // the measures that still do

 private:
  // The paths of a series with a finite loss, worst first, and how many of them make the tail.
  struct Ranking {
    std::vector<std::uint32_t> order;
    std::size_t in_tail;
  };

  bool is_wanted(std::size_t series) const;
  Ranking rank(std::size_t series, double alpha) const;
  const double* losses(std::size_t series) const { return &losses_[series * paths_]; }
  const double* weights(std::size_t series) const {
    return &weights_[series % days_.size() * paths_];
  }

  const PathProcess& process_;
  Exposure exposure_;
  std::vector<std::size_t> days_;
  std::uint64_t seed_;
  std::size_t paths_ = 0;
  std::vector<double> losses_;
  std::vector<double> weights_;
  std::vector<double> shift_log_weights_;  // of the first paths, at the last horizon
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_BATCH_H_
