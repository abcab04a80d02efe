#include "paths/sample_tail.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "numerics/elementwise.h"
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
  std::size_t edge;  // the tail is all before this, and a part of this
  double tail_size;
};

Ranks find_ranks(std::size_t size, double probability) {
  const auto count = static_cast<double>(size);
  const double position = std::clamp(((count + 1.0 / 3) * probability) - 2.0 / 3, 0.0, count - 2);
  const double rank_sd = std::sqrt(count * probability * (1 - probability));
  const double below = std::floor(position);
  const double low = std::clamp(std::round(position - 2 * rank_sd), 0.0, below);
  const double high = std::clamp(std::round(position + 2 * rank_sd), below + 1, count - 1);
  const auto index = [](double rank) { return static_cast<std::size_t>(rank); };
  const double tail_size = count * probability;
  return {index(below), position - below,       index(low),
          index(high),  rank_sd / (high - low), index(std::ceil(tail_size) - 1),
          tail_size};
}

// Moves the values below `pivot` to the front and counts them, with no branch to mispredict.
std::size_t partition_below(double* first, const double* last, double pivot) {
  double* split = first;
  for (double* next = first; next != last; ++next) {
    const double value = std::exchange(*next, *split);
    *split = value;
    split += static_cast<std::ptrdiff_t>(value < pivot);
  }
  return static_cast<std::size_t>(split - first);
}

// std::nth_element for each of the ascending `ranks` at once, which share their partitions.
void place_ranks(std::vector<double>& values, const std::vector<std::size_t>& ranks) {
  std::vector<std::pair<std::size_t, std::size_t>> pending{{0, values.size()}};
  while (!pending.empty()) {
    const auto [begin, end] = pending.back();
    pending.pop_back();
    const auto rank = std::lower_bound(ranks.begin(), ranks.end(), begin);
    if (rank == ranks.end() || *rank >= end || end - begin < 2) continue;
    double* const first = values.data() + begin;
    double* const last = values.data() + end;
    const auto [smaller, larger] = std::minmax(first[0], last[-1]);
    const double pivot = std::clamp(first[(end - begin) / 2], smaller, larger);
    const std::size_t split = begin + partition_below(first, last, pivot);
    if (split > begin) {
      pending.emplace_back(begin, split);
      pending.emplace_back(split, end);
    } else {
      // The pivot is the least value, so it and its ties are in place once at the front.
      const double* rest = std::partition(first, last, [pivot](double x) { return x == pivot; });
      pending.emplace_back(begin + static_cast<std::size_t>(rest - first), end);
    }
  }
}

// A level with all but surely more than `share` of the sample below it, from its first values.
double guess_ceiling(const double* sample, std::size_t size, double share) {
  const std::size_t pilot_size = size / 16;
  const double expected = share * static_cast<double>(pilot_size);
  const auto rank = static_cast<std::size_t>(expected + 3 * std::sqrt(expected) + 2);
  if (rank >= pilot_size) return kInfinity;
  std::vector<double> pilot(sample, sample + pilot_size);
  if (std::any_of(pilot.begin(), pilot.end(), [](double x) { return std::isnan(x); })) return kNaN;
  place_ranks(pilot, {rank});
  return pilot[rank];
}

// Keeps any NaN too.
std::vector<double> values_up_to(const double* sample, std::size_t size, double ceiling) {
  std::vector<double> kept;
  std::array<double, 1024> buffer{};
  for (std::size_t start = 0; start < size; start += buffer.size()) {
    double* end = buffer.data();
    std::for_each(sample + start, sample + std::min(size, start + buffer.size()), [&](double x) {
      *end = x;
      end += static_cast<std::ptrdiff_t>(!(x > ceiling));
    });
    kept.insert(kept.end(), buffer.data(), end);
  }
  return kept;
}

// The lowest values, with each of the `wanted` ranks (ascending) in its sorted place and only
// lower values before it. Empty if the sample has a NaN.
std::vector<double> lowest_values(const double* sample, std::size_t size,
                                  const std::vector<std::size_t>& wanted) {
  const std::size_t needed = wanted.back() + 1;
  const double share = static_cast<double>(needed) / static_cast<double>(size);
  std::vector<double> values = values_up_to(sample, size, guess_ceiling(sample, size, share));
  if (values.size() < needed) values.assign(sample, sample + size);
  if (std::any_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) return {};
  place_ranks(values, wanted);
  values.resize(needed);
  return values;
}

double tail_mean(const std::vector<double>& values, const Ranks& ranks) {
  const double whole = std::accumulate(values.data(), values.data() + ranks.edge, 0.0);
  const double part = ranks.tail_size - static_cast<double>(ranks.edge);
  return (whole + part * values[ranks.edge]) / ranks.tail_size;
}

SampleTail summarise(const std::vector<double>& values, const std::vector<double>& growth,
                     const Ranks& ranks) {
  const double lower = values[ranks.below];
  const double upper = values[ranks.below + 1];
  const double quantile = std::isinf(lower) ? lower : lower + ranks.weight * (upper - lower);
  const double width = values[ranks.high] - values[ranks.low];
  return {quantile, -tail_mean(values, ranks), 1 - tail_mean(growth, ranks),
          quantile == -kInfinity ? 0 : width * ranks.error_per_width};
}

}  // namespace

std::vector<SampleTail> sample_tails(const double* samples, std::size_t size, std::size_t columns,
                                     const std::vector<double>& probabilities) {
  const auto is_valid = [](double p) { return p > 0 && p < 1; };
  if (size < 2 || probabilities.empty() ||
      !std::all_of(probabilities.begin(), probabilities.end(), is_valid)) {
    throw std::invalid_argument("A tail needs two values and a probability between 0 and 1.");
  }
  std::vector<Ranks> ranks;
  std::vector<std::size_t> wanted;
  for (const double probability : probabilities) {
    const Ranks& found = ranks.emplace_back(find_ranks(size, probability));
    wanted.insert(wanted.end(), {found.low, found.below, found.below + 1, found.edge, found.high});
  }
  std::sort(wanted.begin(), wanted.end());

  std::vector<SampleTail> tails(columns * ranks.size(), {kNaN, kNaN, kNaN, kNaN});
  parallel_for(columns, [&](std::size_t column) {
    const std::vector<double> values = lowest_values(samples + column * size, size, wanted);
    if (values.empty()) return;
    const std::vector<double> growth = apply_elementwise(Elementwise::kExp, values);
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      tails[i * columns + column] = summarise(values, growth, ranks[i]);
    }
  });
  return tails;
}

}  // namespace horizonrisk
