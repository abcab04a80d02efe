#ifndef HORIZONRISK_REALIZED_CONVOLUTION_PATHS_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_PATHS_H_

#include <array>
#include <cstddef>
#include <vector>

#include "numerics/sobol.h"
#include "realized/convolution/directions.h"
#include "realized/process.h"

namespace horizonrisk {

// Independent scrambles of the Sobol points. Their scatter gives the error.
inline constexpr std::size_t kReplicates = 32;
inline constexpr std::size_t kMixturePaths = kSobolBlockSize;

using PerPath = std::array<double, kMixturePaths>;

// Given its shocks, a path's return (less drift) is normal with this mean and standard deviation.
// The proxies approximate them from the path's one coordinate that matters most at this horizon.
struct alignas(64) HorizonLaws {
  PerPath mean;
  PerPath sd;
  PerPath proxy_mean;
  PerPath proxy_sd;
};

struct alignas(64) MixtureBlock {
  PerPath weight;
  std::vector<HorizonLaws> by_horizon;
};

// Quadratics in y, the leading coordinates' part along `guide`, lowest power first.
struct Proxy {
  Leading guide;
  std::array<double, 3> log_sd;
  std::array<double, 3> mean_over_sd;
};

struct PathPlan {
  VarianceForecast forecast;
  std::vector<std::size_t> horizons;
  Directions directions;
  std::vector<Decay> decays;
  std::vector<Leading> loadings;  // of each day's log volatility on the leading coordinates
  std::vector<Proxy> proxies;     // by horizon
};

PathPlan plan_paths(const VarianceForecast& forecast, const std::vector<std::size_t>& horizons,
                    const Directions& directions);

// Makes blocks of paths. It holds scratch space, so each thread needs its own.
class PathSampler {
 public:
  explicit PathSampler(const PathPlan& plan);
  void sample(std::size_t replicate, std::size_t index, MixtureBlock& block);

 private:
  const PathPlan& plan_;
  std::vector<double> scratch_;
};

// A trapezoid rule in y for one horizon. Its `mean` and squared `sd` are the exact expectations
// given y. It is empty where the law changes too sharply with y for a rule of modest size.
std::vector<MixtureBlock> guide_quadrature(const PathPlan& plan, std::size_t horizon);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_PATHS_H_
