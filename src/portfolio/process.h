#ifndef HORIZONRISK_PORTFOLIO_PROCESS_H_
#define HORIZONRISK_PORTFOLIO_PROCESS_H_

#include <cstddef>
#include <vector>

#include "multiscale/process.h"

// Filtered historical simulation of many assets. Each has its own multiscale volatility, and all
// draw the same past day, which has been given today's correlations.
namespace horizonrisk {

// A view of a column-major matrix, with a column for each asset.
template <typename Value>
struct TableOf {
  Value& operator()(std::size_t row, std::size_t column) const { return data[column * rows + row]; }

  Value* data;
  std::size_t rows;
  std::size_t columns;
};
using Table = TableOf<double>;
using ConstTable = TableOf<const double>;

struct PortfolioAsset {
  MultiscaleModel model;
  Scales averages;
};

struct Position {
  PortfolioAsset asset;
  std::vector<double> z;  // each past day's centred shock
  double offset;          // that day's move is |z + offset|
  double drift;
  double weight;     // as a share of the capital
  std::size_t days;  // until it is closed, where it ever is
};

// What becomes of the positions as the days pass.
enum class Trading { kHold, kRebalance, kCloseAtOnce, kCloseEvenly };

struct PortfolioProcess {
  std::vector<Position> positions;
  Trading trading;
  double block;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_PORTFOLIO_PROCESS_H_
