#include "numerics/parallel.h"

#include <RcppParallel.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <string_view>
#include <thread>

#if RCPP_PARALLEL_USE_TBB && !defined(_WIN32)
#define HORIZONRISK_OWN_ARENA
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#endif

namespace horizonrisk {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds kInterruptInterval{100};

const auto loading_process = getpid();
bool loaded_after_fork = false;
void (*interrupt_check)() = nullptr;
thread_local bool inside_task = false;

std::size_t core_count() {
  static const std::size_t cores = std::max(1U, std::thread::hardware_concurrency());
  return cores;
}

// RcppParallel makes a new arena for each loop, and its threads take up to 0.1 ms to join it: as
// long as many of our loops run. So one is kept, except on Windows, where RcppParallel's releases
// differ in how TBB is linked. It is never freed, because TBB may be gone by the time R exits.
void run_on_threads(std::size_t threads, RcppParallel::Worker& worker) {
#ifdef HORIZONRISK_OWN_ARENA
  const char* backend = std::getenv("RCPP_PARALLEL_BACKEND");
  if (backend == nullptr || std::string_view(backend) == "tbb") {
    static auto* const arena = new tbb::task_arena;
    const auto size = static_cast<int>(std::min(thread_count(), core_count()));
    if (arena->is_active() && arena->max_concurrency() != size) arena->terminate();
    if (!arena->is_active()) arena->initialize(size);
    arena->execute([&] {
      tbb::parallel_for(std::size_t{0}, threads, [&](std::size_t i) { worker(i, i + 1); });
    });
    return;
  }
#endif
  RcppParallel::parallelFor(0, threads, worker, 1);
}

// Threads draw tasks until a deadline, which returns control to the main thread for interrupts.
class TaskQueue : public RcppParallel::Worker {
 public:
  TaskQueue(std::size_t count, const std::function<void(std::size_t)>& task)
      : count_(count), task_(task) {}

  void operator()(std::size_t /*begin*/, std::size_t /*end*/) override {
    inside_task = true;
    try {
      drain();
    } catch (...) {
      const std::lock_guard<std::mutex> lock(failure_mutex_);
      if (!failure_) failure_ = std::current_exception();
      next_ = count_;
    }
    inside_task = false;
  }

  void run(std::size_t threads) {
    while (true) {
      deadline_ = Clock::now() + kInterruptInterval;
      if (threads > 1) {
        run_on_threads(threads, *this);
      } else {
        drain();
      }
      if (failure_) std::rethrow_exception(failure_);
      if (next_ >= count_) return;
      check_interrupt();
    }
  }

 private:
  void drain() {
    for (std::size_t index = next_++; index < count_; index = next_++) {
      task_(index);
      if (Clock::now() >= deadline_) return;
    }
  }

  std::size_t count_;
  const std::function<void(std::size_t)>& task_;
  std::atomic<std::size_t> next_{0};
  Clock::time_point deadline_;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
};

}  // namespace

std::size_t thread_count() {
  // TBB's threads do not survive fork(), and waiting for them would hang.
  if (loaded_after_fork || getpid() != loading_process) return 1;
  const char* setting = std::getenv("RCPP_PARALLEL_NUM_THREADS");
  const long requested = setting == nullptr ? 0 : std::strtol(setting, nullptr, 10);
  if (requested > 0) return static_cast<std::size_t>(requested);
  // R CMD check allows two threads.
  const bool checking = std::getenv("_R_CHECK_LIMIT_CORES_") != nullptr;
  return checking ? std::min<std::size_t>(core_count(), 2) : core_count();
}

void mark_forked() { loaded_after_fork = true; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  TaskQueue(count, task).run(inside_task ? 1 : std::min(count, thread_count()));
}

void check_interrupt() {
  if (!inside_task && interrupt_check != nullptr) interrupt_check();
}

void set_interrupt_check(void (*check)()) { interrupt_check = check; }

}  // namespace horizonrisk
