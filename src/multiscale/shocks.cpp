#include "multiscale/shocks.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "numerics/splitmix.h"
#include "paths/alias_table.h"
#include "paths/draws.h"

#define HORIZONRISK_KERNEL "multiscale/shocks_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// Large moves of either sign raise later volatility, so a tilt favours them too.
constexpr double kMoveShare = 0.6;

// Two paths of one window are correlated by about one over the root of the deck's size, so a short
// sample is dealt into it several times.
constexpr std::size_t kSmallestDeck = 4096;

std::vector<std::uint32_t> shuffled_days(std::size_t days) {
  std::vector<std::uint32_t> order((kSmallestDeck + days - 1) / days * days);
  SplitMix random(days);
  std::uint32_t day = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::size_t other = (random() >> 32) * (i + 1) >> 32;
    order[i] = order[other];
    order[other] = day;
    if (++day == days) day = 0;
  }
  return order;
}

ShockDeck deal(const std::vector<std::array<float, 2>>& days, const std::vector<double>& chances) {
  const std::vector<AliasColumn> columns = alias_table(chances);
  const std::vector<std::uint32_t> order = shuffled_days(days.size());
  ShockDeck deck;
  deck.size = order.size();
  const std::size_t length = order.size() + ShockDeck::kWindow;
  deck.thresholds.resize(length);
  deck.z.fill(std::vector<float>(length));
  deck.v = deck.z;
  for (std::size_t place = 0; place < length; ++place) {
    const std::uint32_t own = order[place < order.size() ? place : place - order.size()];
    const AliasColumn& column = columns[own];
    // Vectors compare with sign.
    deck.thresholds[place] = static_cast<std::int32_t>(to_threshold(column.share) ^ 0x80000000);
    deck.z[0][place] = days[own][0];
    deck.v[0][place] = days[own][1];
    deck.z[1][place] = days[column.alias][0];
    deck.v[1][place] = days[column.alias][1];
  }
  return deck;
}

}  // namespace

ShockSampler::ShockSampler(const std::vector<double>& z, const std::vector<double>& v, double block,
                           const Tilt& tilt)
    : days_(z.size()) {
  if (z.empty() || z.size() != v.size()) throw std::invalid_argument("Each shock needs its move.");
  const double share = std::copysign(kMoveShare, tilt.shift);
  std::vector<double> scores(z.size());
  for (std::size_t j = 0; j < scores.size(); ++j) {
    days_[j] = {static_cast<float>(z[j]), static_cast<float>(v[j])};
    scores[j] = z[j] + share * v[j];
  }
  if (block != 1 || tilt.shift == 0) {
    one_by_one_.emplace(scores, block, tilt);
    return;
  }
  const DayFavour favour(std::move(scores), tilt);
  deck_ = deal(days_, favour.chances);
  deck_.favour = {static_cast<float>(favour.slope), static_cast<float>(favour.slope * share),
                  static_cast<float>(favour.intercept), static_cast<float>(favour.least),
                  static_cast<float>(favour.most)};
}

void ShockSampler::draw(std::size_t day, PathBlock& block, DrawnShocks& drawn) const {
  if (one_by_one_) {
    one_by_one_->draw(day, block, drawn.days);
    for (std::size_t i = 0; i < kBlockPaths; ++i) {
      const std::array<float, 2> past = days_[drawn.days[i]];
      drawn.z[i] = past[0];
      drawn.v[i] = past[1];
    }
    return;
  }
  // A window takes 64 bits a day, so a row of them lasts for kWindow days.
  const std::size_t turn = day % ShockDeck::kWindow;
  if (turn == 0) draw_bits(block, drawn.bits);
  const std::uint64_t* bits = &drawn.bits[turn * (kBlockPaths / ShockDeck::kWindow)];
  HORIZONRISK_DISPATCH(read_windows)(deck_, bits, drawn, block.log_weight);
}

}  // namespace horizonrisk
