#ifndef HORIZONRISK_PATHS_DAY_SAMPLER_H_
#define HORIZONRISK_PATHS_DAY_SAMPLER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "paths/step.h"

namespace horizonrisk {

using DrawnDays = BlockRow<std::uint32_t>;

// How a tilt favours independent days: in proportion to exp(shift * score / sd(score)).
struct DayFavour {
  DayFavour(std::vector<double> scores, const Tilt& tilt);

  // Each day's chance over its true one. The log is a line in the score, kept within two limits so
  // that one crash does not take every draw.
  std::vector<double> chances;
  double slope = 0;
  double intercept;
  double least;
  double most;
};

// A chance as the number that 32 random bits must fall below.
std::uint32_t to_threshold(double chance);

// Draws past days by Politis and Romano's stationary bootstrap. With chance 1 / `block` a day is
// uniform, and otherwise it follows the last one drawn, wrapping round. The first is uniform.
class DaySampler {
 public:
  DaySampler(const std::vector<double>& scores, double block, const Tilt& tilt);

  // Moves each path's `days` on, and reweights it.
  void draw(std::size_t day, PathBlock& block, DrawnDays& days) const;

 private:
  struct Column {
    std::uint32_t threshold;
    std::uint32_t alias;
  };

  // What follows a day: the next with chance `stay` / 2^32.
  struct Sequel {
    std::uint32_t stay;
    float log_weight;
  };

  std::vector<Column> columns_;
  std::vector<float> log_weights_;  // of drawing each day afresh
  std::vector<Sequel> sequels_;     // empty for independent days
  std::uint32_t plain_stay_ = 0;
};

// The engine tunes its shift as if days were independent and normal, which for runs of real days is
// about twice too strong, and worse than no tilt at all. This sets it from the tail and the horizon
// instead: a share of the normal shift, which needed the fewest paths on five books at 3 to 252
// days. The step is kept, since the engine asks for it again as it tunes.
std::function<Step(const Tilt&)> with_steady_tilt(std::function<Step(const Tilt&)> step,
                                                  double block, double strength);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_DAY_SAMPLER_H_
