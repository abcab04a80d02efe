#ifndef HORIZONRISK_PATHS_STEP_H_
#define HORIZONRISK_PATHS_STEP_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

// What a family supplies to the path engine: how to advance a block of paths by a day.
namespace horizonrisk {

inline constexpr std::size_t kBlockPaths = 128;

// One value for each path of a block, aligned so that no vector straddles a cache line.
template <typename Value>
struct alignas(64) BlockRow : std::array<Value, kBlockPaths> {};
using Row = BlockRow<double>;
using FloatRow = BlockRow<float>;

// How far the engine asks a step to lean towards losses. The default is plain simulation.
struct Tilt {
  double shift = 0;      // of the mean of a day's standardised shock; negative for a long position
  double alpha = 1;      // the size of the tail that is wanted
  std::size_t days = 1;  // the longest horizon
  bool is_short = false;
};

// The first paths of every block ignore the shift, though they are weighted as if they had not.
// That is Hesterberg's (1995) defensive mixture: no path can then count for more than eight, and
// a loss that comes in a way that the shift did not foresee is still seen.
inline constexpr std::size_t kPlainPaths = kBlockPaths / 8;

// Paths that advance together. A path depends on the seed and its own number only.
struct PathBlock {
  std::array<BlockRow<std::uint64_t>, 4> generator;  // see draws.h
  std::array<FloatRow, 2> normals;

  // A step adds the log of the true chance of its draws over their tilted chance: to the first for
  // the shift, and to the second for events that it tilts on all paths by a rule of its own.
  FloatRow log_weight;
  FloatRow event_log_weight;

  Row variance;          // of the day's return from the first start; read only without a tilt
  std::vector<Row> ret;  // the day's return from each start
  std::size_t normals_left;
  std::uint64_t seed;
  std::size_t first_path;

  // A step may skip the starts that are not `open`. On a day that is not `observed` it may report
  // a return of zero, and make up for that on the next day that is.
  const std::vector<bool>* open;
  bool observed;
};

// The state of one block of paths.
class Walk {
 public:
  virtual ~Walk() = default;

  // Sets `block.ret`. It is called for day 0, 1, 2 and so on.
  virtual void advance(std::size_t day, PathBlock& block) = 0;

  // For a process with parts: writes each part's share of one path's summed returns.
  virtual void split(std::size_t /*path*/, double* /*parts*/) const {}
};

// Starts walks under one tilt. It holds the tables that they share, and is called from any thread.
using Step = std::function<std::unique_ptr<Walk>()>;

struct PathProcess {
  std::function<Step(const Tilt&)> step;

  // Optional: the equally likely returns of the first day from a start, if that is its whole law.
  std::function<std::vector<double>(std::size_t start)> first_day{};

  std::size_t starts = 1;    // states to forecast from, which share their draws
  std::size_t parts = 0;     // positions that the return is the sum of
  double cost = 1;           // of a path-day, as a multiple of GARCH's
  std::uint64_t layers = 0;  // of events on top, each with its own random stream
  bool threaded = true;

  // Returns are in logs, or else gains as a share of the starting capital. For the second kind
  // these are the positions on each side, as positive shares of it.
  bool in_logs = true;
  double long_exposure = 1;
  double short_exposure = 0;
};

// A step whose walks are `Walker(tables)`.
template <typename Walker, typename Tables>
Step walks_sharing(Tables tables) {
  return [shared = std::make_shared<const Tables>(std::move(tables))] {
    return std::unique_ptr<Walk>(std::make_unique<Walker>(*shared));
  };
}

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_STEP_H_
