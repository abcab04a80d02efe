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

inline void fill_normals(PathBlock& block, double shift, double* normals) {
  if (block.normals_left == 0) {
    for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
      Streams streams = load_streams(block, i);
      const std::array<Vec, 4> drawn = next_normals(streams);
#pragma GCC unroll 4
      for (std::size_t row = 0; row < drawn.size(); ++row)
        store(&block.normals[row][i], drawn[row]);
      store_streams(streams, i, block);
    }
    block.normals_left = block.normals.size();
  }
  const Row& plain = block.normals[--block.normals_left];
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec z = load(&plain[i]) + (i < kPlainPaths ? 0 : shift);
    store(normals + i, z);
    store(&block.log_weight[i], load(&block.log_weight[i]) - shift * (z - shift / 2));
  }
}
