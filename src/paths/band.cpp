#include "paths/band.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "numerics/elementwise.h"
#include "paths/batch.h"
#include "paths/reading.h"

namespace horizonrisk {
namespace {

constexpr std::size_t kPilotPaths = 4 * kBlockPaths;
constexpr double kMostPathDays = 0x1p31;
constexpr double kMostPaths = 0x1p25;

double middle_alpha(const TailRequest& request) {
  return std::sqrt(request.alphas.front() * request.alphas.back());
}

// Rubinstein's cross-entropy method: the best shift is the mean shock on the paths in the tail.
// The log weight is -shift * (the sum of shocks) + days * shift^2 / 2, which gives that mean.
double best_shift(const Batch& pilot, const TailRequest& request, double shift) {
  const auto days = static_cast<double>(request.days.back());
  const double mean = shift / 2 - pilot.tail_log_weight(middle_alpha(request)) / (shift * days);
  // Too strong a tilt costs more than too weak a one, and most at the longest horizon.
  return 0.85 * mean;
}

// Leaves `pilot` holding the first paths of the step that it returns.
Step tune_step(const PathProcess& process, const TailRequest& request, Batch& pilot) {
  const double alpha = middle_alpha(request);
  const double root = std::sqrt(static_cast<double>(request.days.back()));
  const double depth = apply_elementwise(Elementwise::kNormalQuantile, {alpha})[0];
  const bool is_short = request.exposure.is_short;
  Tilt tilt{(is_short ? -0.9 : 0.9) * depth / root, alpha, request.days.back(), is_short};
  for (int round = 0;; ++round) {
    Step step = process.step(tilt);
    pilot.draw(step, 0, kPilotPaths);
    if (round == 2 || std::abs(tilt.shift) * root < 0.2) return step;
    const double limit = (2 * std::abs(depth) + 1) / root;
    const double better = std::clamp(best_shift(pilot, request, tilt.shift), -limit, limit);
    if (!(std::abs(better - tilt.shift) * root > 0.35)) return step;
    tilt.shift = better;
  }
}

// Counts come from a short ladder, so that many starts stop at few places.
std::size_t round_paths(double paths) {
  const double blocks = std::exp2(std::ceil(8 * std::log2(paths / kBlockPaths)) / 8);
  return kBlockPaths * static_cast<std::size_t>(std::ceil(blocks));
}

// Measures that are near each other are solved on the same paths whichever is asked for, so that
// they come out in order. One that is clearly apart is dropped, as it may need far more paths.
void drop_distant_measures(const Reading& reading, Measure wanted, Batch& batch) {
  if (batch.measured[kEnd] && reading.are_apart(kEnd, wanted)) batch.measured[kEnd] = false;
  bool& other = batch.measured[wanted == kWithin ? kDrawdown : kWithin];
  if (other && reading.are_apart(kWithin, kDrawdown)) other = false;
}

void mark_unsolved(const Reading& reading, Measure wanted, const Batch& batch) {
  for (const Measure measure : {kEnd, kWithin, kDrawdown}) {
    if (measure != kEnd && batch.measured[measure]) continue;
    reading.change_all(measure, [](PathTail& tail) { tail.error = HUGE_VAL; });
  }
  reading.change_all(wanted, [&](PathTail& tail) { tail.near_end = batch.measured[kEnd]; });
}

// The paths that a start needs next. The longest horizon costs most, so `reach` stops short of it
// as soon as it is done.
std::size_t paths_wanted(const Reading& reading, const std::vector<Measure>& measures,
                         std::size_t paths, double budget, std::size_t& reach) {
  const auto drawn = static_cast<double>(paths);
  for (; reach > 0; --reach) {
    double miss = 0;
    for (const Measure measure : measures) miss = std::max(miss, reading.miss(measure, reach - 1));
    if (miss <= 1 || drawn >= budget) continue;
    // An early error is rough, so a long way is gone in stages.
    return round_paths(std::min(drawn * std::clamp(0.85 * miss * miss, 1.05, 6.0), budget));
  }
  return paths;
}

std::vector<Measure> measures_to_solve(const Exposure& exposure, const Batch& batch) {
  if (exposure.along_way() && batch.measured[kWithin] && batch.measured[kDrawdown]) {
    return {kWithin, kDrawdown};
  }
  return {exposure.measure};
}

}  // namespace

Band solve_band(const PathProcess& process, const TailRequest& request) {
  const Exposure& exposure = request.exposure;
  if (exposure.along_way() && process.starts != 1) {
    throw std::invalid_argument("Losses along the way have one start.");
  }
  Batch batch(process, exposure, request.days, request.seed);
  Step step = tune_step(process, request, batch);
  std::vector<LossHistogram> histograms = batch.fit_histograms(middle_alpha(request));
  batch.fold(histograms);

  const LossScale scale(process, exposure);
  const double path_cost = process.cost * static_cast<double>(request.days.back());
  const double budget = std::clamp(kMostPathDays / path_cost, 0x1p16, kMostPaths);
  PathTails tails(histograms.size() * request.alphas.size());
  const auto reading = [&](std::size_t start) {
    const std::size_t first = start * batch.series_per_start();
    return Reading(request, scale, &histograms[first], &tails[first * request.alphas.size()]);
  };
  std::vector<std::size_t> wanted(process.starts, 2 * kPilotPaths);
  for (std::size_t paths = kPilotPaths;;) {
    std::size_t next = 0;
    for (std::size_t start = 0; start < process.starts; ++start) {
      if (batch.reach[start] > 0 && (next == 0 || wanted[start] < next)) next = wanted[start];
    }
    if (next == 0) break;
    batch.stream(step, paths, next, histograms);
    paths = next;

    if (exposure.along_way()) drop_distant_measures(reading(0), exposure.measure, batch);
    const std::vector<Measure> measures = measures_to_solve(exposure, batch);
    for (std::size_t start = 0; start < process.starts; ++start) {
      if (wanted[start] != paths) continue;
      wanted[start] = paths_wanted(reading(start), measures, paths, budget, batch.reach[start]);
    }
  }
  if (exposure.along_way()) mark_unsolved(reading(0), exposure.measure, batch);
  return {std::move(tails), std::move(step), wanted[0]};
}

}  // namespace horizonrisk
