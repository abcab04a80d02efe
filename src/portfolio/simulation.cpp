#include "portfolio/simulation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "multiscale/simulation.h"
#include "multiscale/step.h"
#include "numerics/parallel.h"
#include "paths/day_sampler.h"
#include "paths/tails.h"

// Assets are stepped in single precision, whose rounding is far below the sampling error.
namespace horizonrisk {
namespace {

constexpr std::size_t kBundleAssets = 16;
struct alignas(64) Lanes : std::array<float, kBundleAssets> {};

// One path of a bundle's assets.
struct AssetPaths {
  std::array<Lanes, kScales> averages;
  Lanes shocks;  // summed since the positions were bought
  Lanes banked;  // the gain on what has been sold
  Lanes gain;    // that and the gain on the rest, when last valued
};
using BundlePaths = BlockRow<AssetPaths>;

// Assets that are stepped together, so that a past day of theirs is one cache line.
struct Bundle {
  std::size_t assets;
  std::vector<Lanes> z;
  Lanes offset;
  std::array<Lanes, kSkewed> skews;
  Lanes level;
  Lanes drift;
  AssetPaths start;
};

// What is done with a bundle's positions at one close.
struct Trade {
  Lanes sold;
  Lanes left;
  float age;      // the days since they were bought
  float carried;  // 0 if they are then bought afresh, and otherwise 1
};

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "portfolio/simulation_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

struct Holding {
  double weight;
  std::size_t days;
};

struct Book {
  StepBlend blend;
  std::vector<Bundle> bundles;
  std::vector<Holding> holdings;
  std::vector<double> first_day;
  Trading trading;
  double block;
};

struct PortfolioTables {
  std::shared_ptr<const Book> book;
  DaySampler sampler;
};

Bundle pack(const Position* positions, std::size_t count) {
  Bundle bundle{};
  bundle.assets = count;
  bundle.z.resize(positions->z.size());
  // A spare lane moves by one each day, or its averages would fade into slow denormal numbers.
  bundle.offset.fill(1);
  for (std::size_t lane = 0; lane < count; ++lane) {
    const Position& own = positions[lane];
    const MultiscaleModel& model = own.asset.model;
    const auto set = [lane](Lanes& to, double value) { to[lane] = static_cast<float>(value); };
    for (std::size_t day = 0; day < own.z.size(); ++day) set(bundle.z.at(day), own.z[day]);
    set(bundle.offset, own.offset);
    set(bundle.level, model.level);
    set(bundle.drift, own.drift);
    const StepState start(model, own.asset.averages);
    for (std::size_t k = 0; k < kScales; ++k) bundle.start.averages[k][lane] = start.averages[k];
    for (std::size_t k = 0; k < kSkewed; ++k) bundle.skews[k][lane] = start.skews[k];
  }
  return bundle;
}

Book make_book(const PortfolioProcess& process) {
  const std::vector<Position>& positions = process.positions;
  if (positions.empty()) throw std::invalid_argument("A portfolio needs a position.");
  Book book{StepBlend(positions[0].asset.model.blend),
            {},
            {},
            std::vector<double>(positions[0].z.size()),
            process.trading,
            process.block};
  for (std::size_t first = 0; first < positions.size(); first += kBundleAssets) {
    book.bundles.push_back(
        pack(&positions[first], std::min(kBundleAssets, positions.size() - first)));
  }
  for (const Position& own : positions) {
    book.holdings.push_back({own.weight, own.days});
    const double scale = own.asset.model.scale(own.asset.averages);
    for (std::size_t day = 0; day < book.first_day.size(); ++day) {
      book.first_day[day] += own.weight * std::expm1(own.drift + scale * own.z.at(day));
    }
  }
  return book;
}

// The share of a position that is still held after `days` closes.
double share_left(Trading trading, const Holding& holding, std::size_t days) {
  if (trading == Trading::kHold) return 1;
  if (days >= holding.days) return 0;
  if (trading == Trading::kCloseAtOnce) return 1;
  return 1 - static_cast<double>(days) / static_cast<double>(holding.days);
}

// Draws days until the book must be valued, and only then takes each bundle through them.
class PortfolioWalk : public Walk {
 public:
  explicit PortfolioWalk(const PortfolioTables& tables)
      : book_(*tables.book),
        sampler_(tables.sampler),
        paths_(new BundlePaths[book_.bundles.size()]) {
    worth_.fill(1);
  }

  void advance(std::size_t day, PathBlock& block) override {
    sampler_.draw(day, block, latest_);
    waiting_[waiting_count_++] = latest_;
    block.ret[0].fill(0);
    const bool valued = block.observed || trades_after(day + 1);
    if (!valued && waiting_count_ < waiting_.size()) return;

    if (valued) sums_.fill({});
    for (std::size_t index = 0; index < book_.bundles.size(); ++index) {
      const Bundle& bundle = book_.bundles[index];
      BundlePaths& paths = paths_[index];
      HORIZONRISK_DISPATCH(advance_bundle)
      (book_.blend, bundle, waiting_.data(), waiting_count_, waiting_count_ == day + 1, paths);
      if (valued) {
        HORIZONRISK_DISPATCH(value_bundle)(bundle, trade(index, day + 1), worth_, paths, sums_);
      }
    }
    waiting_count_ = 0;
    if (valued) report(block.ret[0]);
  }

  void split(std::size_t path, double* parts) const override {
    for (std::size_t part = 0; part < book_.holdings.size(); ++part) {
      parts[part] = paths_[part / kBundleAssets][path].gain[part % kBundleAssets];
    }
  }

 private:
  bool trades_after(std::size_t days) const {
    if (book_.trading != Trading::kCloseAtOnce) return book_.trading != Trading::kHold;
    return std::any_of(book_.holdings.begin(), book_.holdings.end(),
                       [days](const Holding& holding) { return holding.days == days; });
  }

  // Rebalancing is selling everything, and buying the weights again with what the book is worth.
  Trade trade(std::size_t bundle, std::size_t days) const {
    const bool afresh = book_.trading == Trading::kRebalance;
    Trade trade{{}, {}, afresh ? 1 : static_cast<float>(days), afresh ? 0.0F : 1.0F};
    for (std::size_t lane = 0; lane < book_.bundles[bundle].assets; ++lane) {
      const Holding& holding = book_.holdings[bundle * kBundleAssets + lane];
      const double before = afresh ? 1 : share_left(book_.trading, holding, days - 1);
      const double after = afresh ? 0 : share_left(book_.trading, holding, days);
      trade.sold[lane] = static_cast<float>(holding.weight * (before - after));
      trade.left[lane] = static_cast<float>(holding.weight * after);
    }
    return trade;
  }

  void report(Row& ret) {
    for (std::size_t i = 0; i < kBlockPaths; ++i) {
      const Lanes& sums = sums_[i];
      std::array<float, 4> quarters;
      for (std::size_t k = 0; k < quarters.size(); ++k) {
        quarters[k] = (sums[k] + sums[k + 4]) + (sums[k + 8] + sums[k + 12]);
      }
      const float gain = (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
      ret[i] = gain - gains_[i];
      gains_[i] = gain;
    }
    if (book_.trading != Trading::kRebalance) return;
    // A book that has lost all its capital buys nothing more. The ceiling keeps sums finite.
    for (std::size_t i = 0; i < kBlockPaths; ++i) {
      worth_[i] = static_cast<float>(std::clamp(1 + gains_[i], 0.0, 1e8));
    }
  }

  std::array<DrawnDays, 32> waiting_;
  DrawnDays latest_{};
  BlockRow<Lanes> sums_;
  BlockRow<float> worth_;
  Row gains_{};
  const Book& book_;
  const DaySampler& sampler_;
  std::unique_ptr<BundlePaths[]> paths_;  // left unset until each bundle is first stepped
  std::size_t waiting_count_ = 0;
};

// Large moves of either sign raise later volatility, so a tilt favours them too. Crashes come in
// runs, whose favours multiply, so no day counts for more than a few deviations.
std::vector<double> score_days(std::vector<double> gains, const Tilt& tilt) {
  const double size_share = std::copysign(0.2, tilt.shift);
  const double squares = std::inner_product(gains.begin(), gains.end(), gains.begin(), 0.0);
  const double most = 5 * std::sqrt(squares / static_cast<double>(gains.size()));
  for (double& gain : gains) {
    gain = most > 0 ? std::tanh(gain / most) : 0;
    gain += size_share * std::abs(gain);
  }
  return gains;
}

// One held asset is the multiscale model, whose lanes are paths and so are all in use.
PathTails lone_tails(const Position& position, double block, TailRequest request) {
  std::vector<double> moves = position.z;
  for (double& move : moves) move = std::abs(move + position.offset);
  request.exposure.is_short = position.weight < 0;
  const PortfolioAsset& asset = position.asset;
  const PathProcess paths = multiscale_paths(
      {asset.model, position.z, std::move(moves), {asset.averages}, block, position.drift});
  PathTails tails = path_tails(paths, request);
  for (PathTail& tail : tails) {
    for (double* loss : {&tail.var, &tail.es, &tail.error}) *loss *= std::abs(position.weight);
  }
  return tails;
}

}  // namespace

PathProcess portfolio_paths(const PortfolioProcess& process) {
  const auto book = std::make_shared<const Book>(make_book(process));
  PathProcess paths{[book](const Tilt& tilt) {
    DaySampler sampler(score_days(book->first_day, tilt), book->block, tilt);
    return walks_sharing<PortfolioWalk>(PortfolioTables{book, std::move(sampler)});
  }};
  paths.step = with_steady_tilt(std::move(paths.step), book->block, 1);
  paths.first_day = [book](std::size_t /*start*/) { return book->first_day; };
  paths.parts = book->holdings.size();
  paths.cost = 1 + static_cast<double>(paths.parts) / 8;
  paths.in_logs = false;
  paths.long_exposure = 0;
  for (const Holding& holding : book->holdings) {
    (holding.weight > 0 ? paths.long_exposure : paths.short_exposure) += std::abs(holding.weight);
  }
  return paths;
}

std::vector<PathTails> tails_alone(const PortfolioProcess& process,
                                   const std::vector<std::vector<std::size_t>>& groups,
                                   const TailRequest& request) {
  TailRequest simple = request;
  simple.exposure = {false, true, kEnd};
  std::vector<PathTails> tails(groups.size());
  const auto is_lone = [&](std::size_t group) {
    return groups[group].size() == 1 && process.trading == Trading::kHold;
  };
  // One asset is too little work to share between threads, so they take an asset each.
  parallel_for(groups.size(), [&](std::size_t group) {
    if (!is_lone(group)) return;
    tails[group] = lone_tails(process.positions.at(groups[group][0]), process.block, simple);
  });
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (is_lone(group)) continue;
    PortfolioProcess own{{}, process.trading, process.block};
    for (const std::size_t place : groups[group]) {
      own.positions.push_back(process.positions.at(place));
    }
    tails[group] = path_tails(portfolio_paths(own), simple);
  }
  return tails;
}

}  // namespace horizonrisk
