#include "paths/plain.h"

#include <algorithm>
#include <stdexcept>

#include "paths/batch.h"
#include "paths/first_day.h"
#include "paths/reducers.h"

namespace horizonrisk {
namespace {

// Calls visit(run, its first path, how many of its paths are wanted) on each block.
template <typename Visit>
void for_each_run(const PathProcess& process, const Exposure& exposure, std::uint64_t seed,
                  std::size_t paths, Visit visit) {
  if (process.starts != 1) throw std::invalid_argument("Plain paths have one start.");
  const Step step = process.step({});
  const LossScale scale(process, exposure);
  const std::vector<bool> open{true};
  for_each_block(process, (paths + kBlockPaths - 1) / kBlockPaths, [&](std::size_t index) {
    BlockRun run(step, scale, exposure.along_way(), open, seed, index);
    const std::size_t first = index * kBlockPaths;
    visit(run, first, std::min(kBlockPaths, paths - first));
  });
}

}  // namespace

void draw_paths(const PathProcess& process, std::uint64_t seed, std::size_t days, std::size_t paths,
                double* returns, double* variances) {
  for_each_run(process, {}, seed, paths, [&](BlockRun& run, std::size_t first, std::size_t count) {
    for (std::size_t day = 0; day < days; ++day) {
      run.advance_to(day + 1);
      for (std::size_t i = 0; i < count; ++i) {
        returns[(first + i) * days + day] = run.block().ret[0][i];
        variances[(first + i) * days + day] = run.block().variance[i];
      }
    }
  });
}

void draw_gains(const PathProcess& process, const Exposure& exposure, std::uint64_t seed,
                const std::vector<std::size_t>& days, std::size_t paths, double* gains) {
  const auto visit = [&](BlockRun& run, std::size_t first, std::size_t count) {
    Row last_block;
    for (std::size_t column = 0; column < days.size(); ++column) {
      run.advance_to(days[column]);
      double* place = gains + column * paths + first;
      const bool fits = count == kBlockPaths;
      run.write_gains(0, exposure.measure, fits ? place : last_block.data());
      if (!fits) std::copy_n(last_block.begin(), count, place);
    }
  };
  for_each_run(process, exposure, seed, paths, visit);
}

void draw_variance_sums(const PathProcess& process, std::uint64_t seed,
                        const std::vector<std::size_t>& days, std::size_t paths, double* sums) {
  for_each_run(process, {}, seed, paths, [&](BlockRun& run, std::size_t first, std::size_t count) {
    Row sum{};
    std::size_t day = 0;
    for (std::size_t column = 0; column < days.size(); ++column) {
      while (day < days[column]) {
        run.advance_to(++day);
        for (std::size_t i = 0; i < kBlockPaths; ++i) sum[i] += run.block().variance[i];
      }
      std::copy_n(sum.begin(), count, sums + column * paths + first);
    }
  });
}

std::vector<LossHistogram> draw_histograms(const PathProcess& process, const Exposure& exposure,
                                           std::uint64_t seed, const std::vector<std::size_t>& days,
                                           std::size_t paths) {
  const Step step = process.step({});
  Batch batch(process, exposure, days, seed);
  const std::size_t pilot = std::min(paths, 4 * kBlockPaths);
  batch.draw(step, 0, pilot);
  std::vector<LossHistogram> histograms = batch.fit_histograms(0.5);
  const LossHistogram empty = histograms.front();
  batch.fold(histograms);
  batch.stream(step, pilot, paths, histograms);
  if (process.first_day && days.front() == 1) {
    const std::vector<double> losses = first_day_losses(process, exposure, 0);
    histograms.front() = empty;
    histograms.front().add(losses.data(), std::vector<double>(losses.size(), 1).data(),
                           losses.size());
  }
  return histograms;
}

}  // namespace horizonrisk
