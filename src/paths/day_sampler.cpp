#include "paths/day_sampler.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "numerics/elementwise.h"
#include "paths/alias_table.h"
#include "paths/draws.h"

namespace horizonrisk {
namespace {

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

void scale_to_unit_mean(std::vector<double>& values) {
  const double inverse = 1 / mean_of(values);
  for (double& value : values) value *= inverse;
}

// In a block a day brings its sequels with it, so it is favoured by what they are likely to add.
std::vector<double> favour_runs(const std::vector<double>& own, double block, const Tilt& tilt) {
  std::vector<double> favour = own;
  const auto ahead = static_cast<std::size_t>(
      std::min({3 * (block - 1), static_cast<double>(tilt.days) / 3, 30.0}));
  for (std::size_t pass = 0; pass < ahead; ++pass) {
    std::rotate(favour.begin(), favour.begin() + 1, favour.end());
    for (std::size_t j = 0; j < own.size(); ++j) {
      favour[j] = own[j] * ((1 - 1 / block) * favour[j] + 1 / block);
    }
    scale_to_unit_mean(favour);
  }
  return favour;
}

}  // namespace

DayFavour::DayFavour(std::vector<double> scores, const Tilt& tilt) {
  constexpr double kLimit = 4;
  const double centre = mean_of(scores);
  double squares = 0;
  for (const double score : scores) squares += (score - centre) * (score - centre);
  if (squares > 0) slope = tilt.shift / std::sqrt(squares / static_cast<double>(scores.size()));
  for (double& score : scores) score = std::clamp(slope * (score - centre), -kLimit, kLimit);
  chances = apply_elementwise(Elementwise::kExp, std::move(scores));
  const double log_mean = std::log(mean_of(chances));
  scale_to_unit_mean(chances);
  intercept = -slope * centre - log_mean;
  least = -kLimit - log_mean;
  most = kLimit - log_mean;
}

std::uint32_t to_threshold(double chance) {
  return static_cast<std::uint32_t>(std::clamp(chance * 0x1p32, 0.0, 0x1p32 - 1));
}

DaySampler::DaySampler(const std::vector<double>& scores, double block, const Tilt& tilt) {
  if (scores.empty() || !(block >= 1)) throw std::invalid_argument("There are no days to draw.");
  const std::vector<double> favour = favour_runs(DayFavour(scores, tilt).chances, block, tilt);
  for (const AliasColumn& column : alias_table(favour)) {
    columns_.push_back({to_threshold(column.share), column.alias});
  }
  for (const double log_favour : apply_elementwise(Elementwise::kLog, favour)) {
    log_weights_.push_back(static_cast<float>(-log_favour));
  }
  if (block == 1) return;
  plain_stay_ = to_threshold(1 - 1 / block);
  for (std::size_t j = 1; j <= favour.size(); ++j) {
    const double stay = (1 - 1 / block) * favour[j % favour.size()];
    const double total = stay + 1 / block;
    sequels_.push_back({to_threshold(stay / total), static_cast<float>(std::log(total))});
  }
}

void DaySampler::draw(std::size_t day, PathBlock& block, DrawnDays& days) const {
  BlockRow<std::uint64_t> bits;
  draw_bits(block, bits);
  const auto count = static_cast<std::uint32_t>(columns_.size());
  const Column* const columns = columns_.data();
  const float* const log_weights = log_weights_.data();
  // Masks and not branches, which would be mispredicted.
  const auto either = [](bool first, std::uint32_t a, std::uint32_t b) {
    return b ^ ((a ^ b) & (0U - static_cast<std::uint32_t>(first)));
  };
  const auto afresh = [&](std::uint64_t random) {
    const std::uint64_t place = (random >> 32) * count;
    const auto own = static_cast<std::uint32_t>(place >> 32);
    const Column column = columns[own];
    return either(static_cast<std::uint32_t>(place) < column.threshold, own, column.alias);
  };
  const auto uniform = [count](std::uint64_t random) {
    return static_cast<std::uint32_t>((random >> 32) * count >> 32);
  };
  if (day == 0 || sequels_.empty()) {
    for (std::size_t i = 0; i < kPlainPaths; ++i) days[i] = uniform(bits[i]);
    for (std::size_t i = kPlainPaths; i < kBlockPaths; ++i) days[i] = afresh(bits[i]);
  } else {
    const auto follow = [&](std::size_t i, std::uint32_t stay, std::uint32_t fresh) {
      block.log_weight[i] += sequels_[days[i]].log_weight;
      const std::uint32_t next = either(days[i] + 1 < count, days[i] + 1, 0);
      days[i] = either(static_cast<std::uint32_t>(bits[i]) < stay, next, fresh);
    };
    for (std::size_t i = 0; i < kPlainPaths; ++i) follow(i, plain_stay_, uniform(bits[i]));
    for (std::size_t i = kPlainPaths; i < kBlockPaths; ++i) {
      follow(i, sequels_[days[i]].stay, afresh(bits[i]));
    }
  }
  for (std::size_t i = 0; i < kBlockPaths; ++i) block.log_weight[i] += log_weights[days[i]];
}

std::function<Step(const Tilt&)> with_steady_tilt(std::function<Step(const Tilt&)> step,
                                                  double block, double strength) {
  return
      [step = std::move(step), block, strength, last = Tilt{}, kept = Step{}](Tilt tilt) mutable {
        if (tilt.shift != 0) {
          const auto days = static_cast<double>(tilt.days);
          const double depth = apply_elementwise(Elementwise::kNormalQuantile, {tilt.alpha})[0];
          const double share = strength * (0.5 + 0.3 * days / (days + 10 * block));
          tilt.shift = (tilt.is_short ? -share : share) * depth / std::sqrt(days);
        }
        if (!kept || tilt.shift != last.shift || tilt.days != last.days) kept = step(tilt);
        last = tilt;
        return kept;
      };
}

}  // namespace horizonrisk
