#ifndef HORIZONRISK_PATHS_HISTOGRAM_H_
#define HORIZONRISK_PATHS_HISTOGRAM_H_

#include <cstddef>
#include <limits>
#include <vector>

#include "paths/exposure.h"

namespace horizonrisk {

// In the loss that was asked for. `error` is one standard error of `var`, or half that of `es`
// relative to its own size if that is more.
struct PathTail {
  double var;
  double es;
  double error;
  double ranked_var;      // on the scale that paths are ranked by
  double density;         // of that ranked loss, at the VaR
  bool near_end = false;  // a loss along the way that noise could put below the loss at the end

  // Where drift cancels risk, the depth of the tail stands in for a VaR near zero.
  double size() const;
};

// Any number of weighted losses in fixed memory. The bins are finest at `centre`, where they are
// 1/256 of `spread` wide, and double in width every 32.
class LossHistogram {
 public:
  struct Bin {
    double weight = 0;
    double squared_weight = 0;
    double weighted_loss = 0;
    double least = std::numeric_limits<double>::infinity();
    double most = -std::numeric_limits<double>::infinity();

    double mean() const { return least == most ? least : weighted_loss / weight; }
  };

  LossHistogram(double centre, double spread);

  void add(const double* losses, const double* weights, std::size_t count);

  // All NaN if any loss was.
  PathTail tail(double alpha, const LossScale& scale) const;

  // The largest losses first.
  const std::vector<Bin>& bins() const { return bins_; }
  bool spoiled() const { return spoiled_; }

 private:
  // The loss with `mass` of the weight above it: `share` of the way through bin `index`.
  struct Cut {
    std::size_t index;
    double share;
    double loss;
  };

  Cut cut(double mass) const;

  double centre_;
  double inverse_unit_;
  std::vector<Bin> bins_;
  double paths_ = 0;
  bool spoiled_ = false;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_HISTOGRAM_H_
