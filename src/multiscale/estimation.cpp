#include "multiscale/estimation.h"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "numerics/simd.h"

namespace horizonrisk {
namespace {

// Before its floor each day's scale is plain + leverage * slope, in units of the level. The
// padding adds nothing to the objective.
struct LeverageProblem {
  std::vector<double> plain;
  std::vector<double> slope;
  std::vector<double> square;
  double least;
};

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "multiscale/estimation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

constexpr double kLeverageLimit = 1.6;
constexpr double kPriorMean = 0.7;
constexpr double kPriorSd = 0.4;

LeverageProblem pose(const MultiscaleBlend& blend, double level, const std::vector<double>& shocks,
                     const std::vector<double>& moves) {
  const MultiscaleModel without{blend, 1, 0};
  const MultiscaleModel with{blend, 1, 1};
  const std::size_t padded = pad_to_lanes(shocks.size());
  LeverageProblem problem{std::vector<double>(padded, 1), std::vector<double>(padded),
                          std::vector<double>(padded), without.least_scale()};
  Scales plain = without.long_run();
  Scales levered = plain;
  double kappa = 0;
  for (std::size_t day = 0; day < shocks.size(); ++day) {
    const double shock = shocks[day] / level;
    problem.plain[day] = without.blended(plain);
    problem.slope[day] = with.blended(levered) - problem.plain[day];
    problem.square[day] = shock * shock;
    kappa += problem.square[day] / (problem.plain[day] * problem.plain[day]);
    without.update(plain, shock, moves[day] / level);
    with.update(levered, shock, moves[day] / level);
  }
  kappa /= static_cast<double>(shocks.size());
  for (double& square : problem.square) square /= 4 * kappa;
  return problem;
}

}  // namespace

MultiscaleEstimate estimate_multiscale(const MultiscaleBlend& blend,
                                       const std::vector<double>& shocks,
                                       const std::vector<double>& moves) {
  const double level =
      std::accumulate(moves.begin(), moves.end(), 0.0) / static_cast<double>(moves.size());
  if (shocks.size() != moves.size() || !(level > 0)) {
    throw std::invalid_argument("The multiscale model needs returns that move.");
  }
  const LeverageProblem problem = pose(blend, level, shocks, moves);
  const auto misfit = HORIZONRISK_DISPATCH(student_misfit);
  const auto objective = [&](double leverage) {
    return misfit(problem, leverage) + std::pow((leverage - kPriorMean) / kPriorSd, 2) / 2;
  };

  // The floor can give the objective more than one dip, so a grid picks the stretch to search.
  constexpr int kGaps = 8;
  constexpr double kGap = 2 * kLeverageLimit / kGaps;
  std::pair<double, double> best{0, std::numeric_limits<double>::infinity()};
  for (int point = 0; point <= kGaps; ++point) {
    const double leverage = kLeverageLimit * (2.0 * point / kGaps - 1);
    const double value = objective(leverage);
    if (value < best.second) best = {leverage, value};
  }
  const auto found =
      boost::math::tools::brent_find_minima(objective, std::max(best.first - kGap, -kLeverageLimit),
                                            std::min(best.first + kGap, kLeverageLimit), 22);
  if (found.second < best.second) best = found;

  constexpr double kNudge = 0.05;
  const double bend =
      objective(best.first - kNudge) - 2 * best.second + objective(best.first + kNudge);
  const bool curved = std::abs(best.first) < kLeverageLimit && bend > 0;
  return {{blend, level, best.first},
          curved ? kNudge * kNudge / bend : std::numeric_limits<double>::quiet_NaN()};
}

}  // namespace horizonrisk
