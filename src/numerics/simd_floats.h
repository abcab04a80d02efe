// Vector arithmetic in single precision, included once per vector path by simd_targets.h. It serves
// simulated paths, whose sampling error is far above its rounding.

inline constexpr std::size_t kFloatLanes = 2 * kLanes;
using Floats [[gnu::vector_size(sizeof(Vec))]] = float;
using Words [[gnu::vector_size(sizeof(Vec))]] = std::uint32_t;
using Integers [[gnu::vector_size(sizeof(Vec))]] = std::int32_t;

HORIZONRISK_INLINE Floats load(const float* from) {
  Floats x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

HORIZONRISK_INLINE Integers load(const std::int32_t* from) {
  Integers x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

HORIZONRISK_INLINE void store(float* to, Floats x) { std::memcpy(to, &x, sizeof x); }
HORIZONRISK_INLINE void subtract_from(float* to, Floats x) { store(to, load(to) - x); }
HORIZONRISK_INLINE Floats broadcast_float(float x) { return x - Floats{}; }

HORIZONRISK_INLINE Floats abs(Floats x) {
  return reinterpret_cast<Floats>(reinterpret_cast<Words>(x) & 0x7FFFFFFF);
}

HORIZONRISK_INLINE Floats to_floats(Words x) {
  return __builtin_convertvector(reinterpret_cast<Integers>(x), Floats);
}

// The first half of the lanes in double precision, and the second.
struct Halves {
  Vec low;
  Vec high;
};

// With a NaN, min and max give `a`.
#if HORIZONRISK_LANES == 8
HORIZONRISK_INLINE Floats sqrt(Floats x) { return _mm512_maskz_sqrt_ps(0xFFFF, x); }
HORIZONRISK_INLINE Floats min(Floats a, Floats b) { return _mm512_maskz_min_ps(0xFFFF, b, a); }
HORIZONRISK_INLINE Floats max(Floats a, Floats b) { return _mm512_maskz_max_ps(0xFFFF, b, a); }
HORIZONRISK_INLINE Halves widen(Floats x) {
  return {_mm512_maskz_cvtps_pd(0xFF, _mm512_maskz_extractf32x8_ps(0xFF, x, 0)),
          _mm512_maskz_cvtps_pd(0xFF, _mm512_maskz_extractf32x8_ps(0xFF, x, 1))};
}
#elif HORIZONRISK_LANES == 4
HORIZONRISK_INLINE Floats sqrt(Floats x) { return _mm256_sqrt_ps(x); }
HORIZONRISK_INLINE Floats min(Floats a, Floats b) { return _mm256_min_ps(b, a); }
HORIZONRISK_INLINE Floats max(Floats a, Floats b) { return _mm256_max_ps(b, a); }
HORIZONRISK_INLINE Halves widen(Floats x) {
  return {_mm256_cvtps_pd(_mm256_castps256_ps128(x)), _mm256_cvtps_pd(_mm256_extractf128_ps(x, 1))};
}
#elif defined(__SSE2__)
HORIZONRISK_INLINE Floats sqrt(Floats x) { return _mm_sqrt_ps(x); }
HORIZONRISK_INLINE Floats min(Floats a, Floats b) { return _mm_min_ps(b, a); }
HORIZONRISK_INLINE Floats max(Floats a, Floats b) { return _mm_max_ps(b, a); }
HORIZONRISK_INLINE Halves widen(Floats x) {
  return {_mm_cvtps_pd(x), _mm_cvtps_pd(_mm_movehl_ps(x, x))};
}
#else
HORIZONRISK_INLINE Floats sqrt(Floats x) {
  return Floats{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])};
}
HORIZONRISK_INLINE Floats min(Floats a, Floats b) { return b < a ? b : a; }
HORIZONRISK_INLINE Floats max(Floats a, Floats b) { return b > a ? b : a; }
HORIZONRISK_INLINE Halves widen(Floats x) { return {Vec{x[0], x[1]}, Vec{x[2], x[3]}}; }
#endif

// Writes base + factor * x, which may lie beyond the range of a float.
HORIZONRISK_INLINE void store_scaled(double* to, Floats x, double factor, double base = 0) {
  const Halves halves = widen(x);
  store(to, base + factor * halves.low);
  store(to + kLanes, base + factor * halves.high);
}

// exp(x) as power * (1 + rest), for x clamped to [-60, 60] so that sums of it stay finite.
struct Exponential {
  Floats power;
  Floats rest;
};

HORIZONRISK_INLINE Exponential split_exp(Floats x) {
  constexpr float kRounder = 0x1.8p23F + 127;  // leaves the biased exponent in the low bits
  x = min(max(x, broadcast_float(-60)), broadcast_float(60));
  const Floats rounded = x * 1.44269504F + kRounder;
  const Floats twos = rounded - kRounder;
  const Floats rest = x - twos * 0.693359375F + twos * 2.12194440e-4F;
  const Floats square = rest * rest;
  const Floats series = (0.5F + rest * (1.0F / 6)) +
                        square * ((1.0F / 24 + rest * (1.0F / 120)) + square * (1.0F / 720));
  return {reinterpret_cast<Floats>(reinterpret_cast<Words>(rounded) << 23), rest + square * series};
}

// Both have a relative error under 1e-6.
HORIZONRISK_INLINE Floats exp(Floats x) {
  const Exponential parts = split_exp(x);
  return parts.power * parts.rest + parts.power;
}

HORIZONRISK_INLINE Floats expm1(Floats x) {
  const Exponential parts = split_exp(x);
  return parts.power * parts.rest + (parts.power - 1);
}
