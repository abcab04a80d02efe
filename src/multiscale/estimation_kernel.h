// Compiled once per vector path; see numerics/simd_targets.h.

// The sum of log s + 3.5 log(1 + square / s^2).
inline double student_misfit(const LeverageProblem& problem, double leverage) {
  Vec total{};
  for (std::size_t i = 0; i < problem.plain.size(); i += kLanes) {
    const Vec scale =
        max(load(&problem.plain[i]) + leverage * load(&problem.slope[i]), broadcast(problem.least));
    total += 3.5 * log(scale * scale + load(&problem.square[i])) - 6 * log(scale);
  }
  return sum(total);
}
