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
  Row z;
  Row v;
  DrawnDays days;
  BlockRow<std::uint64_t> bits;
};

// Draws past days' shocks z and moves v, which must outlive it, under a tilt.
class ShockSampler {
 public:
  ShockSampler(const std::vector<double>& z, const std::vector<double>& v, double block,
               const Tilt& tilt);

  void draw(std::size_t day, PathBlock& block, DrawnShocks& drawn) const;

  // The log of a day's chance under the tilt, over its true chance.
  struct Favour {
    double z_slope;
    double v_slope;
    double intercept;
    double least;
    double most;
  };

 private:
  // Looking up days is most of a path's cost. So for independent days a column of the alias table
  // holds both of its outcomes, each as the top halves of z and v, and weights are computed.
  struct Column {
    std::array<std::uint64_t, 2> pairs;
    std::uint32_t threshold;
  };

  const std::vector<double>* z_;
  const std::vector<double>* v_;
  std::optional<DaySampler> runs_;
  std::vector<Column> columns_;
  Favour favour_{};
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_MULTISCALE_SHOCKS_H_
