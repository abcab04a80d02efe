#include "jump/quantile.h"

#include <algorithm>
#include <limits>

#include "numerics/parallel.h"

#define HORIZONRISK_KERNEL "jump/quantile_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

constexpr std::size_t kBlock = 512;

// A tail this much smaller than a probability is lost in that probability's rounding.
constexpr double kBelowRounding = 1e-17;

template <typename Task>
void for_each_block(std::size_t size, const Task& task) {
  parallel_for((size + kBlock - 1) / kBlock, [&](std::size_t block) {
    task(block * kBlock, std::min(size, (block + 1) * kBlock));
  });
}

}  // namespace

std::vector<JumpTail> jump_tails(const JumpDiffusion& process, const std::vector<double>& times,
                                 const std::vector<double>& probabilities) {
  double rarest = 1;
  for (const double p : probabilities) rarest = std::min({rarest, p, 1 - p});
  const auto solve = HORIZONRISK_DISPATCH(solve_jump_tail);
  std::vector<JumpTail> tails(times.size() * probabilities.size());
  for_each_block(tails.size(), [&](std::size_t begin, std::size_t end) {
    JumpTerms law;
    for (std::size_t cell = begin; cell < end; ++cell) {
      const std::size_t row = cell / probabilities.size();
      const std::size_t column = cell % probabilities.size();
      if (cell == begin || column == 0) law.assign(process, times[row], rarest * kBelowRounding);
      tails[row + column * times.size()] = solve(law, probabilities[column]);
    }
  });
  return tails;
}

std::vector<JumpPoint> jump_points(const JumpDiffusion& process, double time,
                                   const std::vector<double>& at) {
  JumpTerms law;
  law.assign(process, time, kBelowRounding * kBelowRounding);
  const auto evaluate = HORIZONRISK_DISPATCH(evaluate_jump_point);
  std::vector<JumpPoint> points(at.size());
  for_each_block(at.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) points[i] = evaluate(law, at[i]);
  });
  return points;
}

}  // namespace horizonrisk
