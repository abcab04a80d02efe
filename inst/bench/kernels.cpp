// Times the main kernels on one thread. kernels.sh builds and runs it.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <utility>
#include <vector>

#include "garch/convolution/step.h"
#include "numerics/parallel.h"
#include "numerics/simd.h"
#include "numerics/splitmix.h"
#include "paths/reducers.h"
#include "portfolio/simulation.h"
#include "realized/convolution/paths.h"

void horizonrisk::parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  for (std::size_t i = 0; i < count; ++i) task(i);
}
std::size_t horizonrisk::thread_count() { return 1; }
void horizonrisk::check_interrupt() {}

namespace {

using namespace horizonrisk;

// The best of many short runs, which other work on the machine does not reach.
template <typename Job>
double seconds_each(int count, Job job) {
  double best = 1;
  for (int run = 0; run < 2000; ++run) {
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < count; ++i) job();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best = std::min(best, taken.count() / count);
  }
  return best;
}

// A 64-bit multiplication that waits for the last one takes three cycles.
double seconds_per_cycle() {
  std::uint64_t x = 3;
  const auto square = [&] {
    x *= x;
    __asm__ volatile("" : "+r"(x));
  };
  return seconds_each(20000, square) / 3;
}

void report(const char* unit, double cycles, double flops) {
  std::printf("%s: %.2f cycles, %.0f flops, %.1f flops a cycle\n", unit, cycles, flops,
              flops / cycles);
}

void time_garch_step(double cycle) {
  const GarchProcess process{2e-6, 0.02, 0.895, 0.14, 7, 0, 2.5e-4, {}, {}, 1};
  // The top of the lattice is low, so that no row dies away and every step does the same work.
  const GarchLattice lattice(process, GarchSum::kReturn, {0.185, 4e-8, 2e-3, 0.1},
                             {process.variance, process.variance, 252, 0.2, 0.03});
  const ShockTable shocks = tabulate_shocks(process, lattice);
  const VarianceShift shift(lattice, shocks, process.omega, 1);
  TransformState state(lattice, shocks, 0);
  const CacheAlignedValues weights = state.pack_weights();

  const std::size_t rows = pad_to_lanes(lattice.scales());
  std::size_t flops = 4 * shift.weights.size();
  for (std::size_t row = 0; row < rows; row += kMaxLanes) {
    const std::size_t live = rows - row + static_cast<std::size_t>(-shocks.lowest_growth);
    flops += 8 * kMaxLanes * std::min(shocks.growths, live);
  }
  report("GARCH step for one frequency",
         seconds_each(100, [&] { state.advance(weights, shift); }) / cycle,
         static_cast<double>(flops));
}

void time_mixture_paths(double cycle) {
  constexpr std::size_t kDays = 252;
  // In double precision: 32 to rotate the shocks, 11 to filter them and 35 for the variance.
  constexpr double kFlops = 78;
  const VarianceForecast forecast({{1, 5, 22}, {0.437, 0.339, 0.182}, 0, 0.523, 0, 0},
                                  std::vector<double>(kDays, -9.7));
  const PathPlan plan = plan_paths(forecast, {kDays}, tail_directions(forecast, {kDays}, 1.6, 2.3));
  PathSampler sampler(plan);
  MixtureBlock block;
  const double seconds = seconds_each(4, [&] { sampler.sample(0, 1, block); });
  report("HAR path-day", seconds / cycle / (kDays * kMixturePaths), kFlops);
}

// A whole block of paths: setting it up, drawing its days, stepping the assets and valuing them.
void time_portfolio_paths(double cycle, std::size_t assets, std::size_t days) {
  constexpr double kFlops = 25;  // in single precision
  const MultiscaleBlend blend{
      0.06, {0.14, 0.48, 0.26, 0.06}, {0.293, 0.067, 0.0138, 0.0028}, {0.6, 0.4, 0, 0}};
  const MultiscaleModel model{blend, 0.01, 0.7};
  PortfolioProcess book{{}, Trading::kHold, 5};
  SplitMix random(1);
  for (std::size_t asset = 0; asset < assets; ++asset) {
    std::vector<double> z(2500);
    for (double& shock : z) shock = 4 * random.uniform() - 2;
    book.positions.push_back({{model, model.long_run()}, std::move(z), 0, 0, 0.01, 1});
  }
  const PathProcess process = portfolio_paths(book);
  const Step step = process.step({-0.3, 0.01, days, false});
  const LossScale scale(process, {});
  const std::vector<bool> open{true};
  std::size_t block = 0;
  const double seconds =
      seconds_each(1, [&] { BlockRun(step, scale, false, open, 1, block++).advance_to(days); });
  std::printf("%zu assets for %zu days, ", assets, days);
  report("asset-path-day", seconds / cycle / static_cast<double>(assets * days * kBlockPaths),
         kFlops);
}

}  // namespace

int main() {
  const double cycle = seconds_per_cycle();
  std::printf("Clock: %.2f GHz\n", 1e-9 / cycle);
  for (const auto& [path, name] :
       {std::pair{VectorPath::kBaseline, "Baseline"}, std::pair{VectorPath::kAvx2, "AVX2"},
        std::pair{VectorPath::kAvx512, "AVX-512"}}) {
    if (path > widest_vector_path()) break;
    set_vector_path(path);
    std::printf("\n%s\n", name);
    time_garch_step(cycle);
    time_mixture_paths(cycle);
    time_portfolio_paths(cycle, 48, 21);
    time_portfolio_paths(cycle, 48, 210);
    time_portfolio_paths(cycle, 480, 21);
  }
}
