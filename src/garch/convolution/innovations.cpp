#include "garch/convolution/innovations.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace horizonrisk {
namespace {

constexpr double kNormalPeak = 0.3989422804014327;
// With more degrees of freedom than this, t is normal to the last digit that counts.
constexpr double kMostDegrees = 1e12;

double normal_reach(double neglect) { return std::sqrt(-2 * std::log(neglect)); }

}  // namespace

InnovationShape::InnovationShape(const GarchProcess& process)
    : process_(process), student_(process.centres.empty() && process.df < kMostDegrees) {}

double InnovationShape::density(double z) const {
  if (student_) {
    const double df = process_.df;
    return kNormalPeak * std::sqrt(df / (df - 2)) *
           std::exp(-(df + 1) / 2 * std::log1p(z * z / (df - 2)));
  }
  if (symmetric()) return kNormalPeak * std::exp(-z * z / 2);
  const double precision = 1 / process_.width;
  double total = 0;
  for (std::size_t i = 0; i < process_.centres.size(); ++i) {
    const double gap = (z - process_.centres[i]) * precision;
    if (std::abs(gap) < 8) total += process_.weights[i] * std::exp(-gap * gap / 2);
  }
  return kNormalPeak * precision * total;
}

double InnovationShape::smooth_width(double z) const {
  if (student_) return std::min(std::sqrt(process_.df - 2), 2.0) + std::abs(z) / 4;
  return symmetric() ? 2 : 3 * process_.width;
}

double InnovationShape::reach(double sign, double neglect) const {
  if (student_) {
    double z = normal_reach(neglect);
    while (z * z * density(z) > neglect) z *= 1.1;
    return z;
  }
  if (symmetric()) return normal_reach(neglect) + 0.5;
  double furthest = 0;
  for (const double centre : process_.centres) furthest = std::max(furthest, sign * centre);
  return furthest + process_.width * (normal_reach(neglect) + 0.5);
}

double InnovationShape::bandwidth(double neglect) const {
  double frequency = normal_reach(neglect);
  if (!student_) return symmetric() ? frequency : frequency / process_.width;
  // The leading term of the Bessel function's uniform expansion, which bounds it from above.
  const double order = process_.df / 2;
  const auto log_transform = [&](double s) {
    const double square = s * s * (process_.df - 2);
    const double rise = square / (std::sqrt(order * order + square) + order);
    return order * std::log1p(rise / (2 * order)) - rise;
  };
  while (log_transform(frequency) > std::log(neglect)) frequency *= 1.05;
  return frequency;
}

double InnovationShape::lower_variance() const {
  if (symmetric()) return 0.5;
  const double width = process_.width;
  double total = 0;
  for (std::size_t i = 0; i < process_.centres.size(); ++i) {
    const double centre = process_.centres[i];
    const double gap = centre / width;
    const double below = std::erfc(gap / std::sqrt(2.0)) / 2;
    total += process_.weights[i] * ((centre * centre + width * width) * below -
                                    centre * width * kNormalPeak * std::exp(-gap * gap / 2));
  }
  return total;
}

}  // namespace horizonrisk
