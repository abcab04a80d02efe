// Vector arithmetic for kernels, included once per vector path by simd_targets.h.
// Vec has the usual operators, mixes with scalars, and selects by `a < b ? x : y`.

#define HORIZONRISK_INLINE [[gnu::always_inline]] inline

inline constexpr std::size_t kLanes = HORIZONRISK_LANES;
using Vec [[gnu::vector_size(kLanes * sizeof(double))]] = double;
using Bits [[gnu::vector_size(kLanes * sizeof(double))]] = std::uint64_t;

HORIZONRISK_INLINE Vec load(const double* from) {
  Vec x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

HORIZONRISK_INLINE Bits load(const std::uint64_t* from) {
  Bits x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

HORIZONRISK_INLINE void store(double* to, Vec x) { std::memcpy(to, &x, sizeof x); }
HORIZONRISK_INLINE void store(std::uint64_t* to, Bits x) { std::memcpy(to, &x, sizeof x); }
HORIZONRISK_INLINE Vec broadcast(double x) { return x - Vec{}; }
HORIZONRISK_INLINE Bits to_bits(Vec x) { return reinterpret_cast<Bits>(x); }
HORIZONRISK_INLINE Vec from_bits(Bits x) { return reinterpret_cast<Vec>(x); }
HORIZONRISK_INLINE Vec abs(Vec x) { return from_bits(to_bits(x) & (~std::uint64_t{0} >> 1)); }

// first, first + 1, ...
HORIZONRISK_INLINE Bits count_from(std::uint64_t first) {
  static constexpr std::array<std::uint64_t, kMaxLanes> kOffsets{0, 1, 2, 3, 4, 5, 6, 7};
  return load(kOffsets.data()) + first;
}

HORIZONRISK_INLINE double sum(Vec x) {
  double total = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) total += x[lane];
  return total;
}

// Compilers do not make these single instructions unaided. With a NaN, min and max give `a`.
#if HORIZONRISK_LANES == 8
HORIZONRISK_INLINE Vec sqrt(Vec x) { return _mm512_maskz_sqrt_pd(0xFF, x); }
HORIZONRISK_INLINE Vec min(Vec a, Vec b) { return _mm512_maskz_min_pd(0xFF, b, a); }
HORIZONRISK_INLINE Vec max(Vec a, Vec b) { return _mm512_maskz_max_pd(0xFF, b, a); }
#elif HORIZONRISK_LANES == 4
HORIZONRISK_INLINE Vec sqrt(Vec x) { return _mm256_sqrt_pd(x); }
HORIZONRISK_INLINE Vec min(Vec a, Vec b) { return _mm256_min_pd(b, a); }
HORIZONRISK_INLINE Vec max(Vec a, Vec b) { return _mm256_max_pd(b, a); }
#elif defined(__SSE2__)
HORIZONRISK_INLINE Vec sqrt(Vec x) { return _mm_sqrt_pd(x); }
HORIZONRISK_INLINE Vec min(Vec a, Vec b) { return _mm_min_pd(b, a); }
HORIZONRISK_INLINE Vec max(Vec a, Vec b) { return _mm_max_pd(b, a); }
#else
HORIZONRISK_INLINE Vec sqrt(Vec x) { return Vec{std::sqrt(x[0]), std::sqrt(x[1])}; }
HORIZONRISK_INLINE Vec min(Vec a, Vec b) { return b < a ? b : a; }
HORIZONRISK_INLINE Vec max(Vec a, Vec b) { return b > a ? b : a; }
#endif

// Lowest power first. Even and odd powers are summed apart to halve the dependency chain.
template <std::size_t N>
HORIZONRISK_INLINE Vec polynomial(const std::array<double, N>& coefficients, Vec x) {
  static_assert(N % 2 == 0);
  const Vec square = x * x;
  Vec even = broadcast(coefficients[N - 2]);
  Vec odd = broadcast(coefficients[N - 1]);
#pragma GCC unroll 16
  for (std::size_t i = N - 2; i > 0; i -= 2) {
    even = even * square + coefficients[i - 2];
    odd = odd * square + coefficients[i - 1];
  }
  return odd * x + even;
}

// Relative error 1e-14. Arguments are clamped to [-708, 709], so it never returns 0 or Inf.
HORIZONRISK_INLINE Vec exp(Vec x) {
  static constexpr std::array<double, 12> kTaylor{
      1.0,       1.0,        1.0 / 2,     1.0 / 6,      1.0 / 24,      1.0 / 120,
      1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800};
  constexpr double kRounder = 0x1.8p52 + 1023;  // leaves the biased exponent in the low bits
  x = min(max(x, broadcast(-708)), broadcast(709));
  const Vec rounded = x * 0x1.71547652b82fep0 + kRounder;
  const Vec twos = rounded - kRounder;
  const Vec rest = x - twos * 0x1.62e42feep-1 - twos * 0x1.a39ef35793c76p-33;
  return polynomial(kTaylor, rest) * from_bits(to_bits(rounded) << 52);
}

// For positive, finite, normalised x.
HORIZONRISK_INLINE Vec log(Vec x) {
  static constexpr std::array<double, 10> kAtanh{2.0,      2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                                                 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19};
  constexpr std::uint64_t kRootHalf = 0x3FE6A09E667F3BCD;
  const Bits shifted = to_bits(x) + (0x3FF0000000000000 - kRootHalf);
  const Vec twos = from_bits((shifted >> 52) | 0x4330000000000000) - (0x1p52 + 1023);
  const Vec mantissa = from_bits((shifted & 0x000FFFFFFFFFFFFF) + kRootHalf);
  const Vec ratio = (mantissa - 1) / (mantissa + 1);
  return ratio * polynomial(kAtanh, ratio * ratio) + twos * 0x1.62e42fefa39efp-1;
}

// Stops at 1e-298, short of the denormal numbers that slow processors down.
HORIZONRISK_INLINE Vec normal_density(Vec x) {
  return exp(max(x * x * -0.5, broadcast(-685))) * 0.3989422804014326779;
}

// P(Z > x) / density(x) for finite x >= 0, to a relative 1e-14.
HORIZONRISK_INLINE Vec mills_ratio(Vec x) {
  const Vec inverse = 1 / (x + 4);
  return polynomial(kMillsCoefficients, (x - 4) * inverse) * inverse;
}

// Keeps its relative accuracy in the lower tail.
HORIZONRISK_INLINE Vec normal_cdf(Vec x) {
  const Vec tail = normal_density(x) * mills_ratio(abs(x));
  return x < 0 ? tail : 1 - tail;
}

// For drawing samples: relative error 1e-8 for u in [2^-53, 1 - 2^-53].
HORIZONRISK_INLINE Vec normal_quantile(Vec u) {
  const Vec depth = sqrt(4 - log(4 * u * (1 - u)));
  const Vec place = (depth - kQuantileCentre) * kQuantileStretch;
  return (2 * u - 1) * polynomial(kQuantileCoefficients, place);
}
