#ifndef HORIZONRISK_PATHS_EXPOSURE_H_
#define HORIZONRISK_PATHS_EXPOSURE_H_

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "paths/step.h"

namespace horizonrisk {

// On any one path, each is at most the next.
enum Measure : std::uint8_t { kEnd, kWithin, kDrawdown };

// Which loss is asked for.
struct Exposure {
  bool is_short = false;
  bool simple = false;  // a share of the position, or else a log loss
  Measure measure = kEnd;

  // Along the way, paths are followed in every measure.
  bool along_way() const { return measure != kEnd; }
  std::size_t measures() const { return along_way() ? 3 : 1; }
};

// Paths are ranked by a loss in logs wherever that puts them in the right order, since it needs no
// exponential each day. This says what is ranked, and turns it into the loss asked for.
class LossScale {
 public:
  enum class Level : std::uint8_t { kAsItIs, kGainFromLog, kLogFromGain };

  LossScale(const PathProcess& process, const Exposure& exposure)
      : sign(exposure.is_short ? -1 : 1),
        level(choose_level(process, exposure)),
        from_log_(exposure.simple && process.in_logs && level == Level::kAsItIs),
        longs_(exposure.is_short ? process.short_exposure : process.long_exposure),
        shorts_(!exposure.simple    ? 0
                : exposure.is_short ? process.long_exposure
                                    : process.short_exposure),
        is_book_(exposure.simple && !process.in_logs),
        measure_(exposure.measure) {}

  // For another of the measures that the same paths are followed in.
  LossScale in(Measure measure) const {
    LossScale scale = *this;
    scale.measure_ = measure;
    return scale;
  }

  double ranked_loss(double total) const {
    if (level == Level::kLogFromGain) return -std::log1p(std::max(sign * total, -1.0));
    return -sign * (level == Level::kGainFromLog ? std::expm1(total) : total);
  }

  double loss(double ranked) const {
    return from_log_ ? -sign * std::expm1(-sign * ranked) : ranked;
  }
  double slope(double ranked) const { return from_log_ ? std::exp(-sign * ranked) : 1; }

  // A short's simple ES is infinite under most models, so it counts what is owed as at most ten
  // times what is owed at the VaR. No loss on the long positions is cut by that. A book's
  // drawdown can start from as vast a price on either side, so there every position counts as owed.
  double most_counted(double var) const {
    constexpr double kMultiple = 10;
    const double gross = longs_ + shorts_;
    if (is_book_ && measure_ == kDrawdown) return kMultiple * (gross + var) - gross;
    if (shorts_ == 0) return std::numeric_limits<double>::infinity();
    const double cap = kMultiple * (shorts_ + var) - shorts_;
    return longs_ > 0 ? std::max({cap, var, longs_ + (kMultiple - 1) * shorts_}) : cap;
  }

  double sign;
  Level level;

 private:
  static Level choose_level(const PathProcess& process, const Exposure& exposure) {
    if (!process.in_logs) return exposure.simple ? Level::kAsItIs : Level::kLogFromGain;
    const bool on_capital = exposure.is_short && exposure.simple && exposure.along_way();
    return on_capital ? Level::kGainFromLog : Level::kAsItIs;
  }

  bool from_log_;
  double longs_;
  double shorts_;
  bool is_book_;
  Measure measure_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_EXPOSURE_H_
