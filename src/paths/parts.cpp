#include "paths/parts.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "paths/reducers.h"

namespace horizonrisk {
namespace {

// Weighted sums of each part's loss over a set of paths.
struct PartSums {
  explicit PartSums(std::size_t parts) : loss(parts), by_weight(parts), squared(parts) {}

  void add(const std::vector<double>& gains, double factor, double path_weight) {
    weight += path_weight;
    squared_weight += path_weight * path_weight;
    for (std::size_t part = 0; part < loss.size(); ++part) {
      const double weighted = path_weight * factor * gains[part];
      loss[part] += weighted;
      by_weight[part] += weighted * path_weight;
      squared[part] += weighted * weighted;
    }
  }

  void add(const PartSums& other) {
    weight += other.weight;
    squared_weight += other.squared_weight;
    for (std::size_t part = 0; part < loss.size(); ++part) {
      loss[part] += other.loss[part];
      by_weight[part] += other.by_weight[part];
      squared[part] += other.squared[part];
    }
  }

  // Each part's mean, with what they fall short of `whole` shared out by their size. Scaling them
  // instead would blow up where hedges cancel.
  std::vector<double> means(double whole) const {
    std::vector<double> values(loss.size());
    double size = 0;
    for (std::size_t part = 0; weight > 0 && part < loss.size(); ++part) {
      values[part] = loss[part] / weight;
      size += std::abs(values[part]);
    }
    const double rest = whole - std::accumulate(values.begin(), values.end(), 0.0);
    for (double& value : values) value += size > 0 ? rest * std::abs(value) / size : 0;
    return values;
  }

  double weight = 0;
  double squared_weight = 0;
  std::vector<double> loss;
  std::vector<double> by_weight;
  std::vector<double> squared;
};

struct Sums {
  PartSums near;
  PartSums tail;
};

}  // namespace

TailParts tail_parts(const PathProcess& process, const TailRequest& request) {
  if (process.in_logs || process.starts != 1 || request.days.size() != 1 ||
      request.alphas.size() != 1 || !request.exposure.simple || request.exposure.along_way()) {
    throw std::invalid_argument("Only one simple loss at the end can be split into parts.");
  }
  const Band band = solve_band(process, request);
  const PathTail whole = band.tails.front();
  const double alpha = request.alphas.front();
  const LossScale scale(process, request.exposure);
  const double cap = scale.most_counted(whole.var);
  // About a quarter of the tail's chance on each side of the VaR.
  const double reach = whole.density > 0 ? alpha / 4 / whole.density : 0;

  // A fixed number of tasks, added in order, keeps the digits and the memory apart from the
  // threads.
  constexpr std::size_t kTasks = 64;
  const std::size_t blocks = band.paths / kBlockPaths;
  const std::vector<bool> open{true};
  Sums total{PartSums(process.parts), PartSums(process.parts)};
  for (std::size_t first = 0; first < blocks; first += kTasks) {
    std::vector<Sums> sums(std::min(kTasks, blocks - first),
                           {PartSums(process.parts), PartSums(process.parts)});
    for_each_block(process, sums.size(), [&](std::size_t task) {
      BlockRun run(band.step, scale, false, open, request.seed, first + task);
      run.advance_to(request.days.front());
      Row losses;
      Row weights;
      run.write_losses(0, kEnd, losses.data());
      run.write_weights(weights.data());
      std::vector<double> gains(process.parts);
      for (std::size_t path = 0; path < kBlockPaths; ++path) {
        const double loss = losses[path];
        if (!(loss >= whole.var - reach)) continue;
        run.walk().split(path, gains.data());
        if (loss <= whole.var + reach) sums[task].near.add(gains, -scale.sign, weights[path]);
        if (loss >= whole.var) {
          sums[task].tail.add(gains, -scale.sign * (loss > cap ? cap / loss : 1), weights[path]);
        }
      }
    });
    for (const Sums& own : sums) {
      total.near.add(own.near);
      total.tail.add(own.tail);
    }
  }

  TailParts parts{whole, total.near.means(whole.var), total.tail.means(whole.es), {}};
  const PartSums& tail = total.tail;
  for (std::size_t part = 0; part < process.parts; ++part) {
    // The edge of the tail is itself uncertain, so losses are measured from the part's there.
    const double edge = parts.var[part];
    const double excess = tail.loss[part] - edge * tail.weight;
    const double squares = tail.squared[part] - 2 * edge * tail.by_weight[part] +
                           edge * edge * tail.squared_weight -
                           excess * excess / static_cast<double>(band.paths);
    parts.es_error.push_back(tail.weight > 0 ? std::sqrt(std::max(squares, 0.0)) / tail.weight : 0);
  }
  return parts;
}

}  // namespace horizonrisk
