#include "paths/band.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/elementwise.h"
#include "paths/batch.h"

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
  // Too strong a tilt costs more than too weak a one.
  return 0.95 * mean;
}

// Leaves `pilot` holding the first paths of the step that it returns.
Step tune_step(const PathProcess& process, const TailRequest& request, Batch& pilot) {
  const double alpha = middle_alpha(request);
  const double root = std::sqrt(static_cast<double>(request.days.back()));
  const double depth = apply_elementwise(Elementwise::kNormalQuantile, {alpha})[0];
  const bool is_short = request.exposure.is_short;
  Tilt tilt{(is_short ? -1.1 : 1.1) * depth / root, alpha, request.days.back(), is_short};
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

// By how much the worst error passes the tolerance. A NaN counts as done: more paths cannot help.
double shortfall(const PathTail* first, const PathTail* last, double tolerance) {
  double worst = 0;
  for (; first != last; ++first) {
    if (std::isinf(first->error)) return first->error;
    worst = std::max(worst, first->error / (tolerance * first->size()));
  }
  return worst;
}

}  // namespace

Band solve_band(const PathProcess& process, const TailRequest& request) {
  Batch batch(process, request.exposure, request.days, request.seed);
  Step step = tune_step(process, request, batch);
  std::vector<LossHistogram> histograms = batch.fit_histograms(middle_alpha(request));
  batch.fold(histograms);

  const LossScale scale(process, request.exposure);
  const std::size_t levels = request.alphas.size();
  const std::size_t series = batch.series_per_start();
  const double path_cost = process.cost * static_cast<double>(request.days.back());
  const double budget = std::clamp(kMostPathDays / path_cost, 0x1p16, kMostPaths);
  PathTails tails(histograms.size() * levels);
  std::vector<std::size_t> wanted(process.starts, 2 * kPilotPaths);
  for (std::size_t paths = kPilotPaths;;) {
    std::size_t next = 0;
    for (std::size_t start = 0; start < process.starts; ++start) {
      if (batch.open[start] && (next == 0 || wanted[start] < next)) next = wanted[start];
    }
    if (next == 0) return {std::move(tails), std::move(step), wanted[0]};
    batch.stream(step, paths, next, histograms);
    paths = next;

    for (std::size_t start = 0; start < process.starts; ++start) {
      if (!batch.open[start] || wanted[start] != paths) continue;
      PathTail* const own = &tails[start * series * levels];
      for (std::size_t cell = 0; cell < series * levels; ++cell) {
        own[cell] =
            histograms[start * series + cell / levels].tail(request.alphas[cell % levels], scale);
      }
      const double miss = shortfall(own, own + series * levels, request.tolerance);
      const auto drawn = static_cast<double>(paths);
      if (miss <= 1 || drawn >= budget) {
        batch.open[start] = false;
      } else {
        // An early error is rough, so a long way is gone in stages.
        const double growth = std::clamp(0.85 * miss * miss, 1.05, 6.0);
        wanted[start] = round_paths(std::min(drawn * growth, budget));
      }
    }
  }
}

}  // namespace horizonrisk
