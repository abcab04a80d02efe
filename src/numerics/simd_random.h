// Random numbers for kernels, included once per vector path by simd_targets.h.

// The top 52 bits as a number strictly between 0 and 1.
HORIZONRISK_INLINE Vec to_uniform(Bits bits) {
  return from_bits((bits >> 12) | 0x3FF0000000000000) - (1 - 0x1p-53);
}

// SplitMix64 by position, so that a draw depends on neither threads nor vector width.
HORIZONRISK_INLINE Bits random_bits(std::uint64_t seed, Bits position) {
  Bits z = position * 0x9E3779B97F4A7C15 + seed;
  z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
  z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
  return z ^ (z >> 31);
}

// Blackman and Vigna's xoshiro256++, a stream to a lane. Once started it needs no 64-bit product,
// which AVX2 lacks.
using Streams = std::array<Bits, 4>;

HORIZONRISK_INLINE Streams start_streams(std::uint64_t seed, Bits stream) {
  return {random_bits(seed, 4 * stream), random_bits(seed, 4 * stream + 1),
          random_bits(seed, 4 * stream + 2), random_bits(seed, 4 * stream + 3)};
}

HORIZONRISK_INLINE Bits next_bits(Streams& state) {
  const Bits outer = state[0] + state[3];
  const Bits bits = ((outer << 23) | (outer >> 41)) + state[0];
  const Bits shifted = state[1] << 17;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = (state[3] << 45) | (state[3] >> 19);
  return bits;
}

using Floats [[gnu::vector_size(sizeof(Vec))]] = float;
using Words [[gnu::vector_size(sizeof(Vec))]] = std::uint32_t;
using Integers [[gnu::vector_size(sizeof(Vec))]] = std::int32_t;

HORIZONRISK_INLINE Floats to_floats(Words x) {
  return __builtin_convertvector(reinterpret_cast<Integers>(x), Floats);
}

HORIZONRISK_INLINE Floats sqrt(Floats x) {
#if HORIZONRISK_LANES == 8
  return _mm512_maskz_sqrt_ps(0xFFFF, x);
#elif HORIZONRISK_LANES == 4
  return _mm256_sqrt_ps(x);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(x);
#else
  return Floats{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])};
#endif
}

// sqrt(-2 log(u)), for the u in (0, 1] that the top 31 bits stand for.
HORIZONRISK_INLINE Floats normal_radius(Words bits) {
  constexpr std::uint32_t kRootHalf = 0x3F3504F3;
  const Words shifted =
      reinterpret_cast<Words>(to_floats(bits >> 1) + 0.5F) + (0x3F800000 - kRootHalf);
  const auto mantissa = reinterpret_cast<Floats>((shifted & 0x007FFFFF) + kRootHalf);
  const Floats ratio = (mantissa - 1) / (mantissa + 1);
  const Floats square = ratio * ratio;
  const Floats series = (4 + square * (4.0F / 3)) + square * square * (0.8F + square * (4.0F / 7));
  return sqrt(to_floats(158 - (shifted >> 23)) * 1.38629436F - ratio * series);
}

// Fixed point with 27 binary places splits a lane's two floats into doubles without a shuffle.
HORIZONRISK_INLINE Bits to_fixed(Floats x) {
  return reinterpret_cast<Bits>(__builtin_convertvector(x, Integers)) ^ 0x8000000080000000;
}

HORIZONRISK_INLINE Vec from_fixed(Bits low_half) {
  return from_bits(low_half | 0x4180000000000000) - (0x1p25 + 16);
}

// Four standard normal draws a lane, by Box and Muller's method. They are good to single precision
// and out to 6.6 deviations.
HORIZONRISK_INLINE std::array<Vec, 4> next_normals(Streams& state) {
  const auto first = reinterpret_cast<Words>(next_bits(state));
  const auto second = reinterpret_cast<Words>(next_bits(state));
  // The angle covers half a turn, and a spare bit gives the sign.
  const Floats half = to_floats(second) * (0x1p-31F * 0.78539816F);
  const Floats square = half * half;
  const Floats fourth = square * square;
  const Floats sine =
      half * ((1 - square * (1.0F / 6)) +
              fourth * ((1.0F / 120 - square * (1.0F / 5040)) + fourth * (1.0F / 362880)));
  const Floats cosine = (1 - square * 0.5F) +
                        fourth * ((1.0F / 24 - square * (1.0F / 720)) + fourth * (1.0F / 40320));
  const auto radius = reinterpret_cast<Floats>(
      reinterpret_cast<Words>(normal_radius(first) * 0x1p27F) ^ (first << 31));
  const Bits x = to_fixed(radius * (1 - 2 * sine * sine));
  const Bits y = to_fixed(radius * (2 * sine * cosine));
  return {from_fixed(x & 0xFFFFFFFF), from_fixed(x >> 32), from_fixed(y & 0xFFFFFFFF),
          from_fixed(y >> 32)};
}
