#include "simulation/sample_tail.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// Where one probability's order statistics lie, counted from zero.
struct Ranks {
  std::size_t below;  // the quantile lies between this and the next
  double weight;      // of the next
  std::size_t low;    // with `high`, a 95% confidence interval
  std::size_t high;
  double error_per_width;
  double tail_size;
};

Ranks find_ranks(std::size_t size, double probability) {
  const auto count = static_cast<double>(size);
  const double position = std::clamp(((count + 1.0 / 3) * probability) - 2.0 / 3, 0.0, count - 2);
  const double rank_sd = std::sqrt(count * probability * (1 - probability));
  const double below = std::floor(position);
  const double low = std::clamp(std::round(position - 2 * rank_sd), 0.0, below);
  const double high = std::clamp(std::round(position + 2 * rank_sd), below + 1, count - 1);
  return {static_cast<std::size_t>(below), position - below,       static_cast<std::size_t>(low),
          static_cast<std::size_t>(high),  rank_sd / (high - low), count * probability};
}

SampleTail summarise(const std::vector<double>& sorted, const Ranks& ranks) {
  const double lower = sorted[ranks.below];
  const double upper = sorted[ranks.below + 1];
  const double quantile = std::isinf(lower) ? lower : lower + ranks.weight * (upper - lower);
  const double width = sorted[ranks.high] - sorted[ranks.low];
  double log_sum = 0;
  double simple_sum = 0;
  for (std::size_t i = 0; static_cast<double>(i) < ranks.tail_size; ++i) {
    const double share = std::min(1.0, ranks.tail_size - static_cast<double>(i));
    log_sum -= share * sorted[i];
    simple_sum -= share * std::expm1(sorted[i]);
  }
  return {quantile, log_sum / ranks.tail_size, simple_sum / ranks.tail_size,
          quantile == -kInfinity ? 0 : width * ranks.error_per_width};
}

}  // namespace

std::vector<SampleTail> sample_tails(const double* samples, std::size_t size, std::size_t columns,
                                     const std::vector<double>& probabilities) {
  if (size < 2) throw std::invalid_argument("A sample needs at least two values.");
  std::vector<Ranks> ranks;
  std::size_t deepest = 0;
  for (const double probability : probabilities) {
    ranks.push_back(find_ranks(size, probability));
    deepest = std::max(deepest, ranks.back().high);
  }
  std::vector<SampleTail> tails(columns * ranks.size(), {kNaN, kNaN, kNaN, kNaN});
  parallel_for(columns, [&](std::size_t column) {
    std::vector<double> values(samples + column * size, samples + (column + 1) * size);
    if (std::any_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) return;
    const auto last = values.begin() + static_cast<std::ptrdiff_t>(deepest);
    std::nth_element(values.begin(), last, values.end());
    std::sort(values.begin(), last);
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      tails[i * columns + column] = summarise(values, ranks[i]);
    }
  });
  return tails;
}

}  // namespace horizonrisk
