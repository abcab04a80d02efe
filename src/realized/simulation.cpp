#include "realized/simulation.h"

#include <algorithm>
#include <utility>

#include "numerics/parallel.h"
#include "numerics/simd.h"

namespace horizonrisk {
namespace {

// Days whose sums over the past stay in registers together.
constexpr std::size_t kDayTile = 8;

// One vector of paths, day after day.
struct PathVector {
  explicit PathVector(std::size_t days)
      : deviations(days * kMaxLanes), returns(days * kMaxLanes), variances(days * kMaxLanes) {}

  std::vector<double> deviations;  // of log variance from its expectation
  std::vector<double> returns;
  std::vector<double> variances;
};

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "realized/simulation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// Calls keep(path, returns, variances, stride) on each path, whose days are `stride` apart.
template <typename Keep>
void for_each_path(RealizedProcess process, std::size_t paths, std::uint64_t seed, Keep keep) {
  const std::size_t days = process.log_variance.size();
  process.weights.resize(process.weights.size() + kDayTile);
  const std::size_t per_task = kMaxLanes * (1 + 4096 / (days + 1));
  const auto draw = HORIZONRISK_DISPATCH(draw_block);
  parallel_for((paths + per_task - 1) / per_task, [&](std::size_t task) {
    PathVector block(days);
    const std::size_t end = std::min(paths, (task + 1) * per_task);
    for (std::size_t path = task * per_task; path < end;) {
      const std::size_t lanes = draw(process, seed, path, block);
      for (std::size_t lane = 0; lane < lanes && path < end; ++lane, ++path) {
        keep(path, block.returns.data() + lane, block.variances.data() + lane, lanes);
      }
    }
  });
}

}  // namespace

void draw_realized_paths(RealizedProcess process, std::size_t paths, std::uint64_t seed,
                         double* returns, double* variances) {
  const std::size_t days = process.log_variance.size();
  const auto keep = [=](std::size_t path, const double* ret, const double* variance,
                        std::size_t stride) {
    for (std::size_t day = 0; day < days; ++day) {
      returns[path * days + day] = ret[day * stride];
      variances[path * days + day] = variance[day * stride];
    }
  };
  for_each_path(std::move(process), paths, seed, keep);
}

void draw_realized_totals(RealizedProcess process, const std::vector<std::size_t>& horizons,
                          std::size_t paths, std::uint64_t seed, double* totals) {
  const std::size_t days = process.log_variance.size();
  const auto keep = [&](std::size_t path, const double* ret, const double* /*variance*/,
                        std::size_t stride) {
    double total = 0;
    std::size_t day = 0;
    for (std::size_t column = 0; column < horizons.size(); ++column) {
      for (; day < std::min(horizons[column], days); ++day) total += ret[day * stride];
      totals[column * paths + path] = total;
    }
  };
  for_each_path(std::move(process), paths, seed, keep);
}

}  // namespace horizonrisk
