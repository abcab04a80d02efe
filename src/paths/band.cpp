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

// Reads one start's tails at one horizon, and returns by how much their worst error passes the
// tolerance. A NaN counts as done: more paths cannot help.
double read_horizon(const TailRequest& request, const LossScale& scale,
                    const LossHistogram* histograms, std::size_t horizon, PathTail* tails) {
  double worst = 0;
  for (std::size_t measure = 0; measure < request.exposure.measures(); ++measure) {
    const std::size_t series = measure * request.days.size() + horizon;
    PathTail* next = tails + series * request.alphas.size();
    for (const double alpha : request.alphas) {
      const PathTail& tail = *next++ = histograms[series].tail(alpha, scale);
      const double allowed = request.tolerance * tail.size();
      worst = std::max(worst, std::isinf(tail.error) ? tail.error : tail.error / allowed);
    }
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
      if (batch.reach[start] > 0 && (next == 0 || wanted[start] < next)) next = wanted[start];
    }
    if (next == 0) return {std::move(tails), std::move(step), wanted[0]};
    batch.stream(step, paths, next, histograms);
    paths = next;

    for (std::size_t start = 0; start < process.starts; ++start) {
      if (wanted[start] != paths) continue;
      // The longest horizon costs most, so paths stop short of it as soon as it is done.
      const auto drawn = static_cast<double>(paths);
      for (std::size_t& reach = batch.reach[start]; reach > 0; --reach) {
        const double miss = read_horizon(request, scale, &histograms[start * series], reach - 1,
                                         &tails[start * series * levels]);
        if (miss <= 1 || drawn >= budget) continue;
        // An early error is rough, so a long way is gone in stages.
        const double growth = std::clamp(0.85 * miss * miss, 1.05, 6.0);
        wanted[start] = round_paths(std::min(drawn * growth, budget));
        break;
      }
    }
  }
}

}  // namespace horizonrisk
