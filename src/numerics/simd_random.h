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

// Box and Muller's normal draws come in three parts. They are good to single precision and out to
// 6.6 deviations.

// -2 log(u), for the u in (0, 1] that the top 31 bits stand for.
HORIZONRISK_INLINE Floats squared_radius(Words bits) {
  constexpr std::uint32_t kRootHalf = 0x3F3504F3;
  const Words shifted =
      reinterpret_cast<Words>(to_floats(bits >> 1) + 0.5F) + (0x3F800000 - kRootHalf);
  const auto mantissa = reinterpret_cast<Floats>((shifted & 0x007FFFFF) + kRootHalf);
  const Floats ratio = (mantissa - 1) / (mantissa + 1);
  const Floats square = ratio * ratio;
  const Floats series = (4 + square * (4.0F / 3)) + square * square * (0.8F + square * (4.0F / 7));
  return to_floats(158 - (shifted >> 23)) * 1.38629436F - ratio * series;
}

// The angle covers half a turn, so the radius takes its sign from the spare bit.
HORIZONRISK_INLINE Floats with_spare_sign(Floats radius, Words bits) {
  return reinterpret_cast<Floats>(reinterpret_cast<Words>(radius) ^ (bits << 31));
}

HORIZONRISK_INLINE std::array<Floats, 2> half_circle(Words bits) {
  const Floats half = to_floats(bits) * (0x1p-31F * 0.78539816F);
  const Floats square = half * half;
  const Floats fourth = square * square;
  const Floats sine =
      half * ((1 - square * (1.0F / 6)) +
              fourth * ((1.0F / 120 - square * (1.0F / 5040)) + fourth * (1.0F / 362880)));
  const Floats cosine = (1 - square * 0.5F) +
                        fourth * ((1.0F / 24 - square * (1.0F / 720)) + fourth * (1.0F / 40320));
  return {1 - 2 * sine * sine, 2 * sine * cosine};
}

// Fixed point with 27 binary places splits a lane's two floats into doubles without a shuffle.
HORIZONRISK_INLINE Bits to_fixed(Floats x) {
  return reinterpret_cast<Bits>(__builtin_convertvector(x, Integers)) ^ 0x8000000080000000;
}

HORIZONRISK_INLINE Vec from_fixed(Bits low_half) {
  return from_bits(low_half | 0x4180000000000000) - (0x1p25 + 16);
}

// Four standard normal draws a lane.
HORIZONRISK_INLINE std::array<Vec, 4> next_normals(Streams& state) {
  const auto first = reinterpret_cast<Words>(next_bits(state));
  const std::array<Floats, 2> point = half_circle(reinterpret_cast<Words>(next_bits(state)));
  const Floats radius = with_spare_sign(sqrt(squared_radius(first)) * 0x1p27F, first);
  const Bits x = to_fixed(radius * point[0]);
  const Bits y = to_fixed(radius * point[1]);
  return {from_fixed(x & 0xFFFFFFFF), from_fixed(x >> 32), from_fixed(y & 0xFFFFFFFF),
          from_fixed(y >> 32)};
}
