#ifndef HORIZONRISK_MULTISCALE_PROCESS_H_
#define HORIZONRISK_MULTISCALE_PROCESS_H_

#include <array>
#include <cstddef>
#include <vector>

// Volatility as a fixed blend of four moving averages of absolute moves. The form is Corsi's (2009)
// HAR, with weights shared by all assets as in Bollerslev, Hood, Huss and Pedersen (2018). The
// constants are in R/model-multiscale.R.
namespace horizonrisk {

inline constexpr std::size_t kScales = 4;
using Scales = std::array<double, kScales>;

struct MultiscaleBlend {
  double base;     // the weight on the long-run level
  Scales weights;  // on each average
  Scales rates;    // at which each takes in a new day
  Scales skews;    // how much of the leverage each feels
};

struct MultiscaleModel {
  // Tomorrow's expected move, before and after its floor.
  double blended(const Scales& averages) const {
    double scale = blend.base * level;
    for (std::size_t k = 0; k < kScales; ++k) scale += blend.weights[k] * averages[k];
    return scale;
  }
  double least_scale() const { return blend.base * level / 2; }
  double scale(const Scales& averages) const {
    const double value = blended(averages);
    return value > least_scale() ? value : least_scale();
  }

  // Takes in a day with the centred return `shock` and the size of its `move`.
  void update(Scales& averages, double shock, double move) const {
    for (std::size_t k = 0; k < kScales; ++k) {
      averages[k] += blend.rates[k] * (move - leverage * blend.skews[k] * shock - averages[k]);
    }
  }

  Scales long_run() const { return {level, level, level, level}; }

  MultiscaleBlend blend;
  double level;
  double leverage;
};

struct MultiscaleTrack {
  std::vector<double> scales;    // of each day, and of the one after the last
  std::vector<Scales> averages;  // after each of the `origins`
};

// Runs the filter from the long run. `origins` are increasing counts of days.
MultiscaleTrack filter_days(const MultiscaleModel& model, const std::vector<double>& shocks,
                            const std::vector<double>& moves,
                            const std::vector<std::size_t>& origins);

}  // namespace horizonrisk

#endif  // HORIZONRISK_MULTISCALE_PROCESS_H_
