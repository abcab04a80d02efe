#include "garch/convolution/checked_law.h"

#include <algorithm>
#include <cmath>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

// What rounding and the filter leave in a distribution function on any grid.
constexpr double kNoise = 1e-13;
// A tail is trusted while its error is below this share of it.
constexpr double kTrustedShare = 0.1;

double tail_mass(const TransformPoint& point, double sign) {
  return sign < 0 ? point.cdf : point.survival;
}

// Within 0.003, which is enough to start from (Abramowitz and Stegun, 26.2.22).
double rough_normal_depth(double mass) {
  const double t = std::sqrt(-2 * std::log(mass));
  return t - (2.30753 + 0.27061 * t) / (1 + (0.99229 + 0.04481 * t) * t);
}

// Neither shortfall changes to first order with x, so x need only be near the quantile.
CheckedTail tail_at(double x, const TransformPoint& point, double p) {
  const double es_log = point.excess_log / p - x;
  const double es_simple =
      std::exp(std::min(x, 700.0)) * point.excess_simple / p - std::expm1(std::min(x, 700.0));
  // Jensen's inequality bounds it where a large gain magnifies its error.
  return {x, es_log, std::min(std::max(es_simple, -std::expm1(x)), -std::expm1(-es_log)), 0, 0};
}

}  // namespace

// The gap between the grids changes sign here and there, so its neighbours are heard too, in
// proportion to the density.
double CheckedLaw::error_near(double x, const TransformPoint& point) const {
  double error = std::abs(point.cdf - coarse_.at(x).cdf);
  const double step = 0.08 * std::max(std::abs(x), width());
  for (const double near : {x - step, x + step}) {
    const TransformPoint fine = fine_.at(near);
    const double share =
        fine.density > point.density && point.density > 0 ? point.density / fine.density : 1;
    error = std::max(error, share * std::abs(fine.cdf - coarse_.at(near).cdf));
  }
  return std::max(error, least_error_ * std::max(std::abs(x), width() / 5) * point.density) +
         kNoise;
}

const CheckedLaw::Edge& CheckedLaw::edge(double side) {
  const double sign = side < 0 ? -1 : 1;
  std::optional<Edge>& found = edges_[sign < 0 ? 0 : 1];
  if (found) return *found;
  constexpr double kLogStep = 0.08;
  const double first = sign * width();
  Edge last{first, std::max(tail_mass(fine_.at(first), sign), kNoise), 2};
  while (std::abs(last.x) * std::exp(kLogStep) < fine_.range()) {
    const double x = last.x * std::exp(kLogStep);
    const TransformPoint point = fine_.at(x);
    const double mass = tail_mass(point, sign);
    if (!(error_near(x, point) < kTrustedShare * mass)) break;
    last = {x, mass, std::max(std::log(last.mass / mass) / kLogStep, 1.5)};
  }
  return found.emplace(last);
}

CheckedPoint CheckedLaw::beyond(const Edge& edge, double x) const {
  const double mass = edge.mass * std::pow(x / edge.x, -edge.index);
  const double density = mass * edge.index / std::abs(x);
  const double depth = std::abs(x) / (edge.index - 1);
  const double seen = std::clamp(x, -fine_.range(), fine_.range());
  const TransformPoint raw = fine_.at(seen);
  // The true tail is no heavier here than at any point further in.
  const double raw_mass = tail_mass(raw, x);
  const double gap = seen == x ? std::abs(raw_mass - mass) : std::max(std::abs(raw_mass), mass);
  const double error = std::min(gap + error_near(seen, raw), edge.mass + kNoise);
  if (x < 0) return {{mass, 1 - mass, density, mass * depth, mass * depth / (1 + depth)}, error};
  const double simple = raw.excess_simple * std::exp(seen - x) - std::expm1(seen - x);
  return {{1 - mass, mass, density, x + mass * depth, std::clamp(simple, 0.0, 1 - mass)}, error};
}

CheckedPoint CheckedLaw::at(double x) {
  if (std::isinf(x))
    return {x < 0 ? TransformPoint{0, 1, 0, 0, 0} : TransformPoint{1, 0, 0, x, 1}, 0};
  if (std::abs(x) > width() && std::abs(x) > std::abs(edge(x).x)) return beyond(edge(x), x);
  TransformPoint point = fine_.at(x);
  const double error = error_near(x, point);
  point.density = std::max(point.density, 0.0);
  point.excess_log = std::max(point.excess_log, 0.0);
  point.excess_simple = std::max(point.excess_simple, 0.0);
  return {point, error};
}

std::vector<CheckedPoint> CheckedLaw::at(const std::vector<double>& points) {
  std::vector<CheckedPoint> values;
  values.reserve(points.size());
  for (const double x : points) {
    values.push_back(at(x));
    if (values.size() % 65536 == 0) check_interrupt();
  }
  return values;
}

// Newton's method on the log of the nearer tail, inside a bracket.
std::optional<CheckedTail> CheckedLaw::solve(double p, double lowest, double highest) const {
  const double sign = p <= 0.5 ? -1 : 1;
  const double target = std::min(p, 1 - p);
  double x = std::clamp(sign * width() * rough_normal_depth(target), lowest, highest);
  for (int iteration = 0; iteration < 100; ++iteration) {
    const TransformPoint point = fine_.at(x);
    const double mass = tail_mass(point, sign);
    (sign * (mass - target) > 0 ? lowest : highest) = x;
    const bool regular = mass > 0 && point.density > 0;
    const double step = regular ? sign * std::log(mass / target) * mass / point.density : HUGE_VAL;
    const double scale = std::max(std::abs(x), 0.1 * width());
    if (std::abs(step) < 1e-6 * scale) {
      CheckedTail tail = tail_at(x, point, p);
      tail.quantile += step;
      tail.error = error_near(x, point) / point.density + 1e-10 * scale;
      tail.es_error = std::abs(point.excess_log - coarse_.at(x).excess_log) / p;
      if (tail.error * point.density > kTrustedShare * target) return std::nullopt;
      return tail;
    }
    const double reach = 2 * std::max(scale, width());
    const double next = x + std::clamp(step, -reach, reach);
    x = regular && next > lowest && next < highest
            ? next
            : (std::max(lowest, x - reach) + std::min(highest, x + reach)) / 2;
  }
  return std::nullopt;
}

CheckedTail CheckedLaw::tail(double p) {
  if (const auto solved = solve(p, -fine_.range(), fine_.range())) return *solved;
  const Edge& last = edge(p - 0.5);
  const double target = std::min(p, 1 - p);
  if (target >= last.mass) {
    if (const auto solved = solve(p, edge(-1).x, edge(1).x)) return *solved;
  }
  // Nothing is known of the tail this far out, and the errors say so.
  const double x = last.x * std::pow(last.mass / target, 1 / last.index);
  CheckedTail tail = tail_at(x, at(x).value, p);
  tail.error = tail.es_error = HUGE_VAL;
  return tail;
}

}  // namespace horizonrisk
