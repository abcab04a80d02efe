#ifndef HORIZONRISK_NUMERICS_PARALLEL_H_
#define HORIZONRISK_NUMERICS_PARALLEL_H_

#include <cstddef>
#include <functional>

namespace horizonrisk {

// Runs task(0), ..., task(count - 1) on the available threads, checks for an interrupt between
// tasks and passes on the first exception. Each task writes to its own slot and the caller adds
// the slots in order, so that the digits do not depend on the thread count.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

// One in a forked child, else RcppParallel's setting or the number of cores.
std::size_t thread_count();

// Says that the process was forked before this library was loaded, which it cannot see itself.
void mark_forked();

// Throws if the user has asked to stop. Does nothing inside a threaded task.
void check_interrupt();

// The glue supplies the check, which keeps R out of the core.
void set_interrupt_check(void (*check)());

}  // namespace horizonrisk

#endif  // HORIZONRISK_NUMERICS_PARALLEL_H_
