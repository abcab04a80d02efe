#include "paths/batch.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/parallel.h"
#include "paths/reducers.h"

namespace horizonrisk {

Batch::Batch(const PathProcess& process, const Exposure& exposure, std::vector<std::size_t> days,
             std::uint64_t seed)
    : reach(process.starts, days.size()),
      process_(process),
      exposure_(exposure),
      days_(std::move(days)),
      seed_(seed) {}

void Batch::draw(const Step& step, std::size_t first, std::size_t paths) {
  paths_ = paths;
  const auto make_room = [paths](std::vector<double>& values, std::size_t rows) {
    values.resize(std::max(values.size(), rows * paths));
  };
  make_room(losses_, reach.size() * series_per_start());
  make_room(weights_, days_.size());
  if (first == 0) make_room(shift_log_weights_, 1);
  const LossScale scale(process_, exposure_);
  const std::vector<bool> open(reach.begin(), reach.end());
  const std::size_t horizons = *std::max_element(reach.begin(), reach.end());
  for_each_block(process_, paths / kBlockPaths, [&](std::size_t index) {
    BlockRun run(step, scale, exposure_.along_way(), open, seed_, first / kBlockPaths + index);
    const auto place = [&](std::size_t row) { return row * paths + index * kBlockPaths; };
    for (std::size_t horizon = 0; horizon < horizons; ++horizon) {
      run.advance_to(days_[horizon]);
      run.write_weights(&weights_[place(horizon)]);
      for (std::size_t start = 0; start < reach.size(); ++start) {
        for (std::size_t measure = 0; measure < exposure_.measures(); ++measure) {
          const std::size_t series = start * series_per_start() + measure * days_.size() + horizon;
          if (is_wanted(series)) run.write_losses(start, measure, &losses_[place(series)]);
        }
      }
    }
    if (first == 0) {
      std::copy_n(run.block().log_weight.begin(), kBlockPaths, &shift_log_weights_[place(0)]);
    }
  });
}

bool Batch::is_wanted(std::size_t series) const {
  return series % days_.size() < reach[series / series_per_start()] &&
         measured[series % series_per_start() / days_.size()];
}

void Batch::fold(std::vector<LossHistogram>& histograms) const {
  parallel_for(histograms.size(), [&](std::size_t series) {
    if (is_wanted(series)) histograms[series].add(losses(series), weights(series), paths_);
  });
}

void Batch::stream(const Step& step, std::size_t first, std::size_t end,
                   std::vector<LossHistogram>& histograms) {
  // About half a megabyte, which stays in the cache, but enough blocks for every thread.
  const std::size_t rows = histograms.size() + days_.size();
  const std::size_t most = kBlockPaths * std::max(512 / rows, 8 * thread_count());
  for (; first < end; first += most) {
    draw(step, first, std::min(most, end - first));
    fold(histograms);
    check_interrupt();
  }
}

Batch::Ranking Batch::rank(std::size_t series, double alpha) const {
  const double* loss = losses(series);
  const double* weight = weights(series);
  double above = 0;
  Ranking ranking{{}, 0};
  ranking.order.reserve(paths_);
  for (std::uint32_t path = 0; path < paths_; ++path) {
    if (std::isfinite(loss[path])) ranking.order.push_back(path);
    if (std::isinf(loss[path]) && loss[path] > 0) above += weight[path];
  }
  std::sort(ranking.order.begin(), ranking.order.end(),
            [loss](std::uint32_t a, std::uint32_t b) { return loss[a] > loss[b]; });
  while (ranking.in_tail < ranking.order.size() && above < alpha * static_cast<double>(paths_)) {
    above += weight[ranking.order[ranking.in_tail++]];
  }
  return ranking;
}

std::vector<LossHistogram> Batch::fit_histograms(double alpha) const {
  std::vector<LossHistogram> histograms(reach.size() * series_per_start(), LossHistogram(0, 1));
  parallel_for(histograms.size(), [&](std::size_t series) {
    const Ranking ranking = rank(series, alpha);
    const std::size_t count = ranking.order.size();
    if (count == 0) return;
    const auto at = [&](std::size_t place) { return losses(series)[ranking.order[place]]; };
    double spread = at(count / 4) - at(count * 3 / 4);
    if (!(spread > 0)) spread = at(0) - at(count - 1);
    histograms[series] =
        LossHistogram(at(std::min(ranking.in_tail, count - 1)), std::clamp(spread, 1e-100, 1e100));
  });
  return histograms;
}

double Batch::tail_log_weight(double alpha) const {
  // A tail that these paths have not reached is stood in for by their worst.
  constexpr std::size_t kFewest = 32;
  const std::size_t series = series_per_start() - 1;
  const Ranking ranking = rank(series, alpha);
  const std::size_t count = std::min(std::max(ranking.in_tail, kFewest), ranking.order.size());
  double total = 0;
  double mass = 0;
  for (std::size_t place = 0; place < count; ++place) {
    const std::uint32_t path = ranking.order[place];
    total += weights(series)[path] * shift_log_weights_[path];
    mass += weights(series)[path];
  }
  return mass > 0 ? total / mass : 0;
}

}  // namespace horizonrisk
