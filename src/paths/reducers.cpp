#include "paths/reducers.h"

#include <limits>

#include "numerics/parallel.h"
#include "paths/draws.h"

#define HORIZONRISK_KERNEL "paths/reducers_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {

BlockRun::BlockRun(const Step& step, const LossScale& scale, bool along_way,
                   const std::vector<bool>& open, std::uint64_t seed, std::size_t block_index)
    : walk_(step()), running_(open.size()), scale_(scale), along_way_(along_way) {
  block_.variance.fill(std::numeric_limits<double>::quiet_NaN());
  block_.ret.resize(open.size());
  block_.seed = seed;
  block_.first_path = block_index * kBlockPaths;
  block_.open = &open;
  seed_block(block_);
}

void BlockRun::advance_to(std::size_t days) {
  const auto add = HORIZONRISK_DISPATCH(add_returns);
  const auto track = HORIZONRISK_DISPATCH(track_returns);
  for (; day_ < days; ++day_) {
    block_.observed = along_way_ || day_ + 1 == days;
    walk_->advance(day_, block_);
    for (std::size_t start = 0; start < running_.size(); ++start) {
      if (!(*block_.open)[start]) continue;
      if (along_way_) {
        track(block_.ret[start], scale_, running_[start]);
      } else {
        add(block_.ret[start], running_[start]);
      }
    }
  }
}

void BlockRun::write_losses(std::size_t start, std::size_t measure, double* losses) const {
  write_signed(start, measure, 1, losses);
}

void BlockRun::write_gains(std::size_t start, std::size_t measure, double* gains) const {
  write_signed(start, measure, -1, gains);
}

void BlockRun::write_signed(std::size_t start, std::size_t measure, double sign,
                            double* values) const {
  const Running& running = running_[start];
  const Row* along_way = measure == kWithin ? &running.worst : &running.drawdown;
  const Row* kept = measure == kEnd ? nullptr : along_way;
  HORIZONRISK_DISPATCH(report_losses)(running, kept, scale_, sign, values);
}

void BlockRun::write_weights(double* weights) const {
  HORIZONRISK_DISPATCH(report_weights)(block_, weights);
}

void for_each_block(const PathProcess& process, std::size_t count,
                    const std::function<void(std::size_t)>& task) {
  if (process.threaded) {
    parallel_for(count, task);
    return;
  }
  for (std::size_t index = 0; index < count; ++index) {
    task(index);
    check_interrupt();
  }
}

}  // namespace horizonrisk
