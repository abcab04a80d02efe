// Compiled once per vector path; see numerics/simd_targets.h.

HORIZONRISK_INLINE Streams load_streams(const PathBlock& block, std::size_t i) {
  const auto& words = block.generator;
  return {load(&words[0][i]), load(&words[1][i]), load(&words[2][i]), load(&words[3][i])};
}

HORIZONRISK_INLINE void store_streams(const Streams& streams, std::size_t i, PathBlock& block) {
#pragma GCC unroll 4
  for (std::size_t word = 0; word < streams.size(); ++word) {
    store(&block.generator[word][i], streams[word]);
  }
}

inline void seed_streams(PathBlock& block) {
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    store_streams(start_streams(block.seed, count_from(block.first_path + i)), i, block);
  }
}

inline void fill_bits(PathBlock& block, std::uint64_t* bits) {
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    Streams streams = load_streams(block, i);
    store(bits + i, next_bits(streams));
    store_streams(streams, i, block);
  }
}

inline void fill_uniforms(PathBlock& block, double* uniforms) {
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    Streams streams = load_streams(block, i);
    store(uniforms + i, to_uniform(next_bits(streams)));
    store_streams(streams, i, block);
  }
}

HORIZONRISK_INLINE Words load_words(const BlockRow<std::uint64_t>& bits, std::size_t word) {
  return reinterpret_cast<Words>(load(&bits[word / 2]));
}

// The loops are short so that the processor can overlap their iterations.
inline void fill_normal_pair(PathBlock& block, std::array<FloatRow, 2>& normals) {
  BlockRow<std::uint64_t> bits;
  fill_bits(block, bits.data());
  FloatRow squares;
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    store(&squares[i], squared_radius(load_words(bits, i)));
  }
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const std::array<Floats, 2> point = half_circle(load_words(bits, kBlockPaths + i));
    store(&normals[0][i], point[0]);
    store(&normals[1][i], point[1]);
  }
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const Floats radius = with_spare_sign(sqrt(load(&squares[i])), load_words(bits, i));
    store(&normals[0][i], radius * load(&normals[0][i]));
    store(&normals[1][i], radius * load(&normals[1][i]));
  }
}

inline void fill_normals(PathBlock& block, double shift, double* normals) {
  if (block.normals_left == 0) {
    fill_normal_pair(block, block.normals);
    block.normals_left = block.normals.size();
  }
  const FloatRow& plain = block.normals[--block.normals_left];
  const auto own = static_cast<float>(shift);
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const Floats z = load(&plain[i]) + (i < kPlainPaths ? 0 : own);
    store_scaled(normals + i, z, 1);
    subtract_from(&block.log_weight[i], own * (z - own / 2));
  }
}

inline void fill_shifted_pair(PathBlock& block, std::array<float, 2> shifts,
                              std::array<FloatRow, 2>& normals) {
  fill_normal_pair(block, normals);
  const float half_square = (shifts[0] * shifts[0] + shifts[1] * shifts[1]) / 2;
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const float moved = i < kPlainPaths ? 0 : 1;
    const Floats first = load(&normals[0][i]) + moved * shifts[0];
    const Floats second = load(&normals[1][i]) + moved * shifts[1];
    store(&normals[0][i], first);
    store(&normals[1][i], second);
    subtract_from(&block.log_weight[i], shifts[0] * first + shifts[1] * second - half_square);
  }
}
