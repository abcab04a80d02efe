#include "garch/simulation.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace garch_paths {

constexpr std::size_t kBlockPaths = 128;

// Paths that advance together. `generator` holds the four words of each path's random stream, and
// `spare` a normal drawn a step early.
struct Block {
  Block(std::size_t index, std::size_t paths, double start)
      : first(index * kBlockPaths), size(std::min(kBlockPaths, paths - first)) {
    variance.fill(start);
  }

  std::size_t first;
  std::size_t size;
  std::array<std::array<std::uint64_t, kBlockPaths>, 4> generator{};
  std::array<double, kBlockPaths> spare{};
  std::array<double, kBlockPaths> variance{};
  std::array<double, kBlockPaths> ret{};
  std::array<double, kBlockPaths> total{};
};

// A column of Walker's alias table: its own centre with chance `share`, else the other.
struct AliasColumn {
  double share;
  std::array<double, 2> centres;
};

std::vector<AliasColumn> alias_table(const GarchProcess& process) {
  const std::size_t size = process.centres.size();
  const double total = std::accumulate(process.weights.begin(), process.weights.end(), 0.0);
  std::vector<AliasColumn> table(size);
  std::vector<std::size_t> light;
  std::vector<std::size_t> heavy;
  for (std::size_t i = 0; i < size; ++i) {
    const double share = process.weights.at(i) * static_cast<double>(size) / total;
    table[i] = {share, {process.centres[i], process.centres[i]}};
    (share < 1 ? light : heavy).push_back(i);
  }
  while (!light.empty() && !heavy.empty()) {
    AliasColumn& topped_up = table[light.back()];
    light.pop_back();
    AliasColumn& donor = table[heavy.back()];
    topped_up.centres[1] = donor.centres[0];
    donor.share -= 1 - topped_up.share;
    if (donor.share < 1) {
      light.push_back(heavy.back());
      heavy.pop_back();
    }
  }
  return table;
}

std::size_t block_count(std::size_t paths) { return (paths + kBlockPaths - 1) / kBlockPaths; }

}  // namespace garch_paths
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "garch/simulation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {

void draw_garch_paths(const GarchProcess& process, std::uint64_t seed, std::size_t steps,
                      std::size_t paths, double* returns, double* variances) {
  const auto table = garch_paths::alias_table(process);
  const auto advance = HORIZONRISK_DISPATCH(advance_garch_block);
  parallel_for(garch_paths::block_count(paths), [&](std::size_t index) {
    garch_paths::Block block(index, paths, process.variance);
    for (std::size_t step = 0; step < steps; ++step) {
      const std::size_t corner = block.first * steps + step;
      for (std::size_t i = 0; i < block.size; ++i)
        variances[corner + i * steps] = block.variance[i];
      advance(process, table, seed, step, block);
      for (std::size_t i = 0; i < block.size; ++i) returns[corner + i * steps] = block.ret[i];
    }
  });
}

void draw_garch_totals(const GarchProcess& process, std::uint64_t seed,
                       const std::vector<std::size_t>& steps, std::size_t paths, double* totals) {
  const auto table = garch_paths::alias_table(process);
  const auto advance = HORIZONRISK_DISPATCH(advance_garch_block);
  parallel_for(garch_paths::block_count(paths), [&](std::size_t index) {
    garch_paths::Block block(index, paths, process.variance);
    std::size_t step = 0;
    for (std::size_t column = 0; column < steps.size(); ++column) {
      for (; step < steps[column]; ++step) advance(process, table, seed, step, block);
      std::copy_n(block.total.begin(), block.size, totals + column * paths + block.first);
    }
  });
}

}  // namespace horizonrisk
