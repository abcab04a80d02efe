#ifndef HORIZONRISK_MULTISCALE_SHOCKS_H_
#define HORIZONRISK_MULTISCALE_SHOCKS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "paths/day_sampler.h"
#include "paths/step.h"

namespace horizonrisk {

// What a block of paths has drawn.
struct DrawnShocks {
  FloatRow z;
  FloatRow v;
  DrawnDays days;
  BlockRow<std::uint64_t> bits;
};

// Looking up a day for each path would be most of its cost. So tilted, independent days come from
// an alias table whose columns are laid out in shuffled order, and kWindow paths read neighbouring
// columns from one random place. Each path's days still have exactly the tilted law.
struct ShockDeck {
  static constexpr std::size_t kWindow = 16;

  // Each has `size` columns, and then the first few again.
  std::vector<std::int32_t> thresholds;
  std::array<std::vector<float>, 2> z;  // the column's own day, and its alias
  std::array<std::vector<float>, 2> v;
  std::uint64_t size = 0;

  // The log of a day's chance under the tilt, over its true chance.
  struct Favour {
    float z_slope;
    float v_slope;
    float intercept;
    float least;
    float most;
  } favour{};
};

// Draws past days' shocks z and moves v under a tilt.
class ShockSampler {
 public:
  ShockSampler(const std::vector<double>& z, const std::vector<double>& v, double block,
               const Tilt& tilt);

  void draw(std::size_t day, PathBlock& block, DrawnShocks& drawn) const;

 private:
  std::optional<DaySampler> one_by_one_;  // for runs of days, and for plain paths
  std::vector<std::array<float, 2>> days_;
  ShockDeck deck_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_MULTISCALE_SHOCKS_H_
