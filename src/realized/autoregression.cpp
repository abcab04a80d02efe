#include "realized/autoregression.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "numerics/parallel.h"

#define HORIZONRISK_KERNEL "realized/autoregression_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

constexpr std::size_t kDayBlock = 4 * kMaxLanes;
constexpr std::size_t kOriginsPerTask = 16;

}  // namespace

std::vector<double> forecast_paths(const std::vector<double>& series, std::vector<double> weights,
                                   const std::vector<std::size_t>& origins, std::size_t days) {
  for (const std::size_t origin : origins) {
    if (origin > series.size()) throw std::out_of_range("An origin lies outside the series.");
  }
  const std::size_t order = weights.size();
  const std::size_t padded = (days / kDayBlock + 2) * kDayBlock;
  const std::size_t reached = (std::min(days, order) + kDayBlock - 1) / kDayBlock * kDayBlock;
  weights.resize(order + padded);
  std::vector<double> paths(days * origins.size());
  parallel_for((origins.size() + kOriginsPerTask - 1) / kOriginsPerTask, [&](std::size_t task) {
    const std::size_t end = std::min(origins.size(), (task + 1) * kOriginsPerTask);
    for (std::size_t i = task * kOriginsPerTask; i < end; ++i) {
      std::vector<double> path(padded);
      const auto weigh = HORIZONRISK_DISPATCH(weigh_past);
      weigh(series.data() + origins[i], std::min(origins[i], order), weights.data(), path.data(),
            reached);
      HORIZONRISK_DISPATCH(feed_forward)(weights.data(), order, path.data(), days);
      std::copy_n(path.data(), days, paths.data() + i * days);
    }
  });
  return paths;
}

std::vector<double> fill_gaps(std::vector<double> series, const std::vector<double>& weights) {
  for (std::size_t day = 0; day < series.size(); ++day) {
    if (day % 1024 == 1023) check_interrupt();
    if (!std::isnan(series[day])) continue;
    double forecast = 0;
    for (std::size_t lag = 0; lag < std::min(day, weights.size()); ++lag) {
      forecast += weights[lag] * series[day - 1 - lag];
    }
    series[day] = forecast;
  }
  return series;
}

}  // namespace horizonrisk
