#ifndef HORIZONRISK_GARCH_CONVOLUTION_CHECKED_LAW_H_
#define HORIZONRISK_GARCH_CONVOLUTION_CHECKED_LAW_H_

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "garch/convolution/transform_law.h"

namespace horizonrisk {

struct CheckedPoint {
  TransformPoint value;
  double error;  // of the distribution function
};

struct CheckedTail {
  double quantile;
  double es_log;
  double es_simple;
  double error;     // of the quantile
  double es_error;  // of es_log
};

// A law of mean zero from a fine grid, whose error is its distance from a coarser grid's. Where
// that error would swamp a tail, the tail goes on as a power law, with an error to match.
class CheckedLaw {
 public:
  // No quantile is given a relative error below `least_error`.
  CheckedLaw(TransformLaw fine, TransformLaw coarse, double least_error)
      : fine_(std::move(fine)), coarse_(std::move(coarse)), least_error_(least_error) {}

  double width() const { return fine_.width(); }
  CheckedPoint at(double x);
  std::vector<CheckedPoint> at(const std::vector<double>& points);
  CheckedTail tail(double p);

 private:
  // The last point of a tail that can be trusted, and the power with which it is falling.
  struct Edge {
    double x;
    double mass;
    double index;
  };

  const Edge& edge(double side);
  CheckedPoint beyond(const Edge& edge, double x) const;
  double error_near(double x, const TransformPoint& point) const;
  std::optional<CheckedTail> solve(double p, double lowest, double highest) const;

  TransformLaw fine_;
  TransformLaw coarse_;
  double least_error_;
  std::array<std::optional<Edge>, 2> edges_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_CHECKED_LAW_H_
