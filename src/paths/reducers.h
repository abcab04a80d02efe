#ifndef HORIZONRISK_PATHS_REDUCERS_H_
#define HORIZONRISK_PATHS_REDUCERS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "paths/exposure.h"
#include "paths/step.h"

namespace horizonrisk {

// What is kept of each path from one start.
struct Running {
  Row total;
  Row peak;
  Row worst;
  Row drawdown;
};

// One block of paths on its way, reduced to its losses as it goes.
class BlockRun {
 public:
  // `open` has an entry for each start, and must outlive this.
  BlockRun(const Step& step, const LossScale& scale, bool along_way, const std::vector<bool>& open,
           std::uint64_t seed, std::size_t block_index);

  void advance_to(std::size_t days);

  // Each writes kBlockPaths values. A measure other than the end needs `along_way`.
  void write_losses(std::size_t start, std::size_t measure, double* losses) const;
  void write_gains(std::size_t start, std::size_t measure, double* gains) const;
  void write_weights(double* weights) const;

  const PathBlock& block() const { return block_; }
  const Walk& walk() const { return *walk_; }

 private:
  void write_signed(std::size_t start, std::size_t measure, double sign, double* values) const;

  PathBlock block_{};
  std::unique_ptr<Walk> walk_;
  std::vector<Running> running_;
  LossScale scale_;
  std::size_t day_ = 0;
  bool along_way_;
};

// task(0), ..., task(count - 1), on the threads if the process allows them.
void for_each_block(const PathProcess& process, std::size_t count,
                    const std::function<void(std::size_t)>& task);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_REDUCERS_H_
