// Compiled once per vector path; see numerics/simd_targets.h.

// What the `count` values before `end` add to each of the next `days`, a multiple of 4 vectors.
inline void weigh_past(const double* end, std::size_t count, const double* weights, double* path,
                       std::size_t days) {
  constexpr std::size_t kWidth = 4;
  for (std::size_t day = 0; day < days; day += kWidth * kLanes) {
    std::array<Vec, kWidth> sums{};
    for (std::size_t lag = 0; lag < count; ++lag) {
      const double value = *(end - 1 - lag);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kWidth; ++k) {
        sums[k] += value * load(weights + lag + day + k * kLanes);
      }
    }
    for (std::size_t k = 0; k < kWidth; ++k) store(path + day + k * kLanes, sums[k]);
  }
}

// Passes each day's forecast on to the `order` days after it. Both arrays are padded.
inline void feed_forward(const double* weights, std::size_t order, double* path, std::size_t days) {
  for (std::size_t day = 1; day < days; ++day) {
    const double value = path[day - 1];
    const std::size_t reach = std::min(order, days - day);
    for (std::size_t lag = 0; lag < reach; lag += kLanes) {
      store(path + day + lag, load(path + day + lag) + value * load(weights + lag));
    }
  }
}
