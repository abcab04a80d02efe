#include "multiscale/shocks.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <stdexcept>

#include "numerics/elementwise.h"
#include "paths/alias_table.h"
#include "paths/draws.h"

#define HORIZONRISK_KERNEL "multiscale/shocks_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// Large moves of either sign raise later volatility, so a tilt favours them too.
constexpr double kMoveShare = 0.4;

// Rounded to six or seven digits.
std::uint64_t top_half(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return (bits + 0x80000000) >> 32;
}

}  // namespace

ShockSampler::ShockSampler(const std::vector<double>& z, const std::vector<double>& v, double block,
                           const Tilt& tilt)
    : z_(&z), v_(&v) {
  if (z.empty() || z.size() != v.size()) throw std::invalid_argument("Each shock needs its move.");
  const double share = std::copysign(kMoveShare, tilt.shift);
  std::vector<double> scores = z;
  for (std::size_t j = 0; j < scores.size(); ++j) scores[j] += share * v[j];
  if (block != 1) {
    runs_.emplace(scores, block, tilt);
    return;
  }

  const DayFavour days(std::move(scores), tilt);
  favour_ = {days.slope, days.slope * share, days.intercept, days.least, days.most};
  const auto pair = [&](std::size_t day) { return top_half(z[day]) << 32 | top_half(v[day]); };
  columns_.reserve(z.size());
  for (const AliasColumn& column : alias_table(days.chances)) {
    columns_.push_back({{pair(columns_.size()), pair(column.alias)}, to_threshold(column.share)});
  }
}

void ShockSampler::draw(std::size_t day, PathBlock& block, DrawnShocks& drawn) const {
  if (runs_) {
    runs_->draw(day, block, drawn.days);
    for (std::size_t i = 0; i < kBlockPaths; ++i) {
      drawn.z[i] = (*z_)[drawn.days[i]];
      drawn.v[i] = (*v_)[drawn.days[i]];
    }
    return;
  }

  // Each half of a path's 64 bits serves a day.
  if (day % 2 == 0) draw_bits(block, drawn.bits);
  const auto* const halves =
      reinterpret_cast<const unsigned char*>(drawn.bits.data()) + day % 2 * 4;
  const std::uint64_t count = columns_.size();
  const Column* const columns = columns_.data();
  const auto place = [&](std::size_t i) {
    std::uint32_t random = 0;
    std::memcpy(&random, halves + 8 * i, sizeof random);
    return random * count;
  };
  BlockRow<std::uint64_t> pairs;
  for (std::size_t i = 0; i < kPlainPaths; ++i) pairs[i] = columns[place(i) >> 32].pairs[0];
#pragma GCC unroll 4
  for (std::size_t i = kPlainPaths; i < kBlockPaths; ++i) {
    const std::uint64_t spot = place(i);
    const Column& column = columns[spot >> 32];
    const bool is_alias = static_cast<std::uint32_t>(spot) >= column.threshold;
    pairs[i] = column.pairs[static_cast<std::size_t>(is_alias)];
  }
  HORIZONRISK_DISPATCH(unpack_shocks)(pairs.data(), favour_, drawn, block.log_weight);
}

}  // namespace horizonrisk
