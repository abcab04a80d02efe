// Compiled once per vector path; see simd_targets.h. Each lane holds one parameter point.
// In the names of derivatives, e is the shock, h its variance and n the degrees of freedom.

namespace garch_likelihood {

using namespace garch_fit;
using Lanes = std::array<Vec, kParameters>;

// The variance with its derivatives by the parameters before kTail. It is linear in omega, alpha
// and gamma, so every second derivative that is not zero involves beta or mu.
struct Variance {
  Vec value;
  std::array<Vec, kTail> slope;
  std::array<Vec, kTail> with_beta;
  Vec mu_mu;
  Vec mu_alpha;
  Vec mu_gamma;
};

// One observation's log-density, differentiated. `spread` is 1 + e^2 / (h (df - 2)).
struct Partials {
  Vec e, h, n, ee, eh, hh, ne, nh, nn, log_spread;
};

// Matrices hold their lower triangle.
struct Sums {
  Vec kernel;
  Lanes gradient;
  std::array<Lanes, kParameters> hessian;
  std::array<Lanes, kParameters> score_products;
};

// With returns of mean 0 and mean square 1, the mean square of returns - mu is 1 + mu^2.
HORIZONRISK_INLINE Variance first_variance(const Lanes& theta) {
  const Vec mu = theta[kMu];
  const Vec square = 1 + mu * mu;
  const Vec persistence = theta[kAlpha] + 0.5 * theta[kGamma] + theta[kBeta];
  return {theta[kOmega] + persistence * square,
          {2 * mu * persistence, broadcast(1), square, square, 0.5 * square},
          {2 * mu, Vec{}, Vec{}, Vec{}, Vec{}},
          2 * persistence,
          2 * mu,
          mu};
}

HORIZONRISK_INLINE void advance(Variance& h, const Lanes& theta, Vec shock) {
  const Vec beta = theta[kBeta];
  const Vec loss = min(shock, Vec{});
  const Vec weight = shock < 0 ? theta[kAlpha] + theta[kGamma] : theta[kAlpha];
#pragma GCC unroll 5
  for (std::size_t i = 0; i < kTail; ++i) h.with_beta[i] = beta * h.with_beta[i] + h.slope[i];
  h.with_beta[kBeta] += h.slope[kBeta];
  h.mu_mu = beta * h.mu_mu + 2 * weight;
  h.mu_alpha = beta * h.mu_alpha - 2 * shock;
  h.mu_gamma = beta * h.mu_gamma - 2 * loss;
  h.slope[kMu] = beta * h.slope[kMu] - 2 * shock * weight;
  h.slope[kOmega] = beta * h.slope[kOmega] + 1;
  h.slope[kAlpha] = beta * h.slope[kAlpha] + shock * shock;
  h.slope[kBeta] = beta * h.slope[kBeta] + h.value;
  h.slope[kGamma] = beta * h.slope[kGamma] + loss * loss;
  h.value = beta * h.value + (theta[kOmega] + weight * (shock * shock));
}

HORIZONRISK_INLINE Partials normal_partials(Vec shock, Vec variance) {
  const Vec precision = 1 / variance;
  const Vec pull = shock * precision;
  Partials d{};
  d.e = -pull;
  d.h = 0.5 * (pull * pull - precision);
  d.ee = -precision;
  d.eh = pull * precision;
  d.hh = precision * (0.5 * precision - pull * pull);
  return d;
}

// Leaves out the density's constant.
HORIZONRISK_INLINE Partials student_partials(Vec shock, Vec variance, Vec df, Vec per_spare) {
  const Vec square = shock * shock;
  const Vec precision = 1 / variance;
  const Vec inverse = 1 / (variance * (df - 2) + square);
  const Vec weight = (df + 1) * inverse;
  const Vec weight_h = weight * (2 - df) * inverse;
  const Vec weight_n = (1 - weight * variance) * inverse;
  const Vec half_ratio = 0.5 * square * precision;
  Partials d{};
  d.log_spread = log(1 + 2 * half_ratio * per_spare);
  d.e = -weight * shock;
  d.h = weight * half_ratio - 0.5 * precision;
  d.n = 0.5 * (weight * square * per_spare - d.log_spread);
  d.ee = weight * (2 * square * inverse - 1);
  d.eh = -shock * weight_h;
  d.hh = weight_h * half_ratio - d.h * precision;
  d.ne = -shock * weight_n;
  d.nh = weight_n * half_ratio;
  d.nn = 0.5 * square * per_spare * (inverse + weight_n - weight * per_spare);
  return d;
}

// The chain rule through h, and through e = return - mu.
template <bool kStudent>
HORIZONRISK_INLINE void add_hessian(std::array<Lanes, kParameters>& sum, const Variance& h,
                                    const Partials& d) {
#pragma GCC unroll 5
  for (std::size_t i = 0; i < kTail; ++i) {
    const Vec bend = d.hh * h.slope[i];
#pragma GCC unroll 5
    for (std::size_t j = 0; j <= i; ++j) {
      Vec entry = sum[i][j] + bend * h.slope[j];
      if (j == kMu) entry -= d.eh * h.slope[i];
      if (i == kBeta || j == kBeta) entry += d.h * h.with_beta[i + j - kBeta];
      sum[i][j] = entry;
    }
    if constexpr (kStudent) sum[kTail][i] += d.nh * h.slope[i];
  }
  sum[kMu][kMu] += d.h * h.mu_mu - d.eh * h.slope[kMu] + d.ee;
  sum[kAlpha][kMu] += d.h * h.mu_alpha;
  sum[kGamma][kMu] += d.h * h.mu_gamma;
  if constexpr (kStudent) {
    sum[kTail][kMu] -= d.ne;
    sum[kTail][kTail] += d.nn;
  }
}

template <bool kScores>
HORIZONRISK_INLINE void add_score(Sums& sums, const Variance& h, const Partials& d,
                                  Vec constant_n) {
  const Lanes score{d.h * h.slope[kMu] - d.e, d.h * h.slope[kOmega], d.h * h.slope[kAlpha],
                    d.h * h.slope[kBeta],     d.h * h.slope[kGamma], d.n + constant_n};
#pragma GCC unroll 6
  for (std::size_t i = 0; i < kParameters; ++i) {
    sums.gradient[i] += score[i];
    if constexpr (kScores) {
#pragma GCC unroll 6
      for (std::size_t j = 0; j <= i; ++j) sums.score_products[i][j] += score[i] * score[j];
    }
  }
}

template <bool kStudent, bool kScores>
inline Sums sum_over_sample(const std::vector<double>& returns, const Lanes& theta,
                            Vec constant_n) {
  constexpr std::size_t kPerLog = 16;  // few enough variances that their product is in range
  const Vec df = kStudent ? 1 / theta[kTail] : Vec{};
  const Vec per_spare = 1 / (df - 2);
  Variance h = first_variance(theta);
  Sums sums{};
  for (std::size_t first = 0; first < returns.size(); first += kPerLog) {
    const std::size_t end = std::min(first + kPerLog, returns.size());
    Vec product = broadcast(1);
    Vec misfit{};
    for (std::size_t t = first; t < end; ++t) {
      const Vec shock = returns[t] - theta[kMu];
      const Partials d = kStudent ? student_partials(shock, h.value, df, per_spare)
                                  : normal_partials(shock, h.value);
      product *= h.value;
      misfit += kStudent ? (df + 1) * d.log_spread : -shock * d.e;
      add_score<kScores>(sums, h, d, constant_n);
      add_hessian<kStudent>(sums.hessian, h, d);
      advance(h, theta, shock);
    }
    sums.kernel -= 0.5 * (log(product) + misfit);
  }
  return sums;
}

inline void copy_lane(const Sums& sums, std::size_t lane, Evaluation& result) {
  result.value = sums.kernel[lane];
  for (std::size_t i = 0; i < kParameters; ++i) {
    result.gradient[i] = sums.gradient[i][lane];
    for (std::size_t j = 0; j <= i; ++j) {
      result.hessian[i][j] = sums.hessian[i][j][lane];
      result.score_products[i][j] = sums.score_products[i][j][lane];
    }
  }
}

inline std::vector<Evaluation> evaluate(const std::vector<double>& returns,
                                        const std::vector<Point>& points, bool student,
                                        bool scores) {
  const auto student_pass = scores ? sum_over_sample<true, true> : sum_over_sample<true, false>;
  const auto normal_pass = scores ? sum_over_sample<false, true> : sum_over_sample<false, false>;
  const auto count = static_cast<double>(returns.size());
  std::vector<Evaluation> results(points.size());
  for (std::size_t first = 0; first < points.size(); first += kLanes) {
    const std::size_t used = std::min(kLanes, points.size() - first);
    Lanes theta{};
    Vec constant_n{};
    std::array<std::array<double, 3>, kLanes> constants{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const Point& point = points[first + std::min(lane, used - 1)];
      for (std::size_t i = 0; i < kParameters; ++i) theta[i][lane] = point[i];
      constants[lane] = density_constant(point[kTail]);
      constant_n[lane] = constants[lane][1];
    }
    const Sums sums = (student ? student_pass : normal_pass)(returns, theta, constant_n);
    for (std::size_t lane = 0; lane < used; ++lane) {
      Evaluation& result = results[first + lane];
      copy_lane(sums, lane, result);
      result.value += count * constants[lane][0];
      result.hessian[kTail][kTail] += count * constants[lane][2];
      complete(result, points[first + lane][kTail]);
    }
  }
  return results;
}

}  // namespace garch_likelihood
