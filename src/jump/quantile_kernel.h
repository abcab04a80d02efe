// Compiled once per vector path; see simd_targets.h. The lanes hold the terms of one law.

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
inline constexpr double kNormalReach = 37;  // standard deviations, past which the density is 0

HORIZONRISK_INLINE Vec standardize(const JumpTerms& law, std::size_t term, double at) {
  const Vec z = (at - load(&law.mean[term])) * load(&law.inverse_sd[term]);
  return min(max(z, broadcast(-1e150)), broadcast(1e150));
}

// Exactly zero out of reach, where a weight times the density would be a slow denormal number.
HORIZONRISK_INLINE Vec density_in_reach(Vec z) {
  return abs(z) < kNormalReach ? normal_density(z) : Vec{};
}

inline JumpPoint evaluate_jump_point(const JumpTerms& law, double at) {
  Vec cdf{}, survival{}, density{}, excess_log{}, excess_simple{};
  for (std::size_t i = 0; i < law.size; i += kLanes) {
    const Vec weight = load(&law.weight[i]);
    const Vec sd = load(&law.sd[i]);
    const Vec z = standardize(law, i, at);
    const Vec height = density_in_reach(z);
    const Vec tail = height * mills_ratio(abs(z));
    const Vec lower = z < 0 ? tail : 1 - tail;
    // E[exp(R - at); R <= at] is a normal probability with the mean moved by one variance.
    const Vec moved_tail = height * mills_ratio(abs(z - sd));
    const Vec kept = z < sd ? moved_tail : exp(min(sd * (sd / 2 - z), Vec{})) - moved_tail;
    cdf += weight * lower;
    survival += weight * (z < 0 ? 1 - tail : tail);
    density += weight * height * load(&law.inverse_sd[i]);
    excess_log += weight * sd * (z * lower + height);
    excess_simple += weight * (lower - kept);
  }
  return {std::min(sum(cdf) + law.ruin, 1.0), std::min(sum(survival), 1.0), sum(density),
          law.ruin > 0 ? kInfinity : sum(excess_log), sum(excess_simple) + law.ruin};
}

// F(at) - p as surplus - deficit. Terms centred below `at` enter through their upper tails, so
// both parts are sums of small positive numbers, and stay exact where F is flat.
struct JumpBalance {
  double surplus;
  double deficit;
  double surplus_slope;
  double deficit_slope;  // the rate at which it falls
};

inline JumpBalance weigh_jump_terms(const JumpTerms& law, double p, double at) {
  const bool lower_half = p <= 0.5;
  Vec mass{}, surplus{}, deficit{}, surplus_slope{}, deficit_slope{};
  for (std::size_t i = 0; i < law.size; i += kLanes) {
    const Vec weight = load(&law.weight[i]);
    const Vec z = standardize(law, i, at);
    const Vec height = weight * density_in_reach(z);
    const Vec tail = height * mills_ratio(abs(z));
    const Vec slope = height * load(&law.inverse_sd[i]);
    const Vec weight_above = z < 0 ? weight : Vec{};
    mass += lower_half ? weight - weight_above : weight_above;
    surplus += z < 0 ? tail : Vec{};
    deficit += z < 0 ? Vec{} : tail;
    surplus_slope += z < 0 ? slope : Vec{};
    deficit_slope += z < 0 ? Vec{} : slope;
  }
  const double gap = lower_half ? law.ruin + sum(mass) - p : (1 - p) - sum(mass);
  return {sum(surplus) + std::max(gap, 0.0), sum(deficit) + std::max(-gap, 0.0), sum(surplus_slope),
          sum(deficit_slope)};
}

// The quantile if the terms did not overlap, which for rare crashes is all but the answer.
inline double guess_jump_quantile(const JumpTerms& law, double p) {
  double left = p - law.ruin;
  std::size_t term = law.size - 1;
  for (; term > 0 && left > law.weight[term]; --term) left -= law.weight[term];
  const double share = std::clamp(left / law.weight[term], kEpsilon, 1 - kEpsilon);
  return law.mean[term] + law.sd[term] * normal_quantile(broadcast(share))[0];
}

struct JumpRoot {
  double value;
  double error;
};

// Newton's method on log(surplus / deficit), which is nearly quadratic in a normal tail. A step
// that leaves the bracket, or shrinks too slowly, gives way to bisection.
inline JumpRoot find_jump_quantile(const JumpTerms& law, double p) {
  constexpr int kMaxSteps = 400;
  const std::size_t last = law.size - 1;
  double lower = law.mean[last] - kNormalReach * law.sd[last];
  double upper = law.mean[0] + kNormalReach * law.sd[last];
  const double span = upper - lower;
  // Summing the weights moves F by about this much.
  const double noise = 4 * kEpsilon * std::min(p, 1 - p) * std::sqrt(static_cast<double>(last + 4));
  double at = guess_jump_quantile(law, p);
  double last_move = kInfinity;
  double move_before = kInfinity;
  for (int step = 0; step < kMaxSteps; ++step) {
    const JumpBalance b = weigh_jump_terms(law, p, at);
    (b.surplus < b.deficit ? lower : upper) = at;
    const double newton = -std::log(b.surplus / b.deficit) /
                          (b.surplus_slope / b.surplus + b.deficit_slope / b.deficit);
    const double rounding = 4 * kEpsilon * (std::abs(at) + law.sd[0]);
    // The step after one this small would be below rounding.
    const bool converged = std::abs(newton) <= 1e-8 * law.sd[0] + rounding;
    if (converged || upper - lower <= rounding) {
      const double uncertainty = std::min(noise / (b.surplus_slope + b.deficit_slope), span);
      return {converged ? at + newton : at, rounding + uncertainty};
    }
    const bool trusted =
        at + newton > lower && at + newton < upper && std::abs(newton) <= move_before / 2;
    const double next = trusted ? at + newton : (lower + upper) / 2;
    move_before = last_move;
    last_move = std::abs(next - at);
    at = next;
  }
  return {at, upper - lower};
}

inline JumpTail solve_jump_tail(const JumpTerms& law, double p) {
  if (law.ruin >= p) return {-kInfinity, kInfinity, 1, 0};
  const JumpRoot root = find_jump_quantile(law, p);
  const JumpPoint point = evaluate_jump_point(law, root.value);
  const double log_share_kept = std::log1p(-std::min(point.excess_simple / p, 1.0));
  return {root.value, point.excess_log / p - root.value, -std::expm1(root.value + log_share_kept),
          root.error};
}
