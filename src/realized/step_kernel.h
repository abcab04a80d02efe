// Compiled once per vector path; see numerics/simd_targets.h.

// What earlier shocks pass on to today's log variance.
inline void carry_memory(const RealizedTables& tables, RealizedState& state) {
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    Vec carried{};
    for (std::size_t k = 0; k < tables.weights.size(); ++k) {
      carried += tables.weights[k] * load(&state.sums[k][i]);
    }
    store(&state.deviation[i], carried);
  }
}

inline void update_memory(const RealizedTables& tables, std::size_t day, RealizedState& state) {
  const RealizedModel& model = tables.model;
  for (std::size_t k = 0; k < tables.rates.size(); ++k) {
    const double rate = tables.rates[k];
    double* sum = state.sums[k].data();
    for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
      store(sum + i, rate * (load(sum + i) + load(&state.eta[i])));
    }
  }
  if (model.lags.empty()) return;
  const std::size_t kept = state.past.size();
  for (std::size_t k = 0; k < model.lags.size(); ++k) {
    const double* leaving = state.past[(day + kept - model.lags[k]) % kept].data();
    double* sum = state.sums[k].data();
    for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
      store(sum + i, load(sum + i) + (load(&state.deviation[i]) - load(leaving + i)));
    }
  }
  double* today = state.past[day % kept].data();
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) store(today + i, load(&state.deviation[i]));
}

inline void advance_realized(const RealizedTables& tables, std::size_t day, RealizedState& state,
                             PathBlock& block) {
  const double omega = tables.model.omega;
  const double leverage = tables.model.leverage;
  const double drift = tables.model.drift;
  const double independent = std::sqrt(1 - leverage * leverage);
  const double log_mean = tables.log_mean.at(day);
  double* ret = block.ret[0].data();
  carry_memory(tables, state);
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    const Vec eta = load(&state.eta[i]);
    const Vec sigma = exp(0.5 * (log_mean + load(&state.deviation[i]) + omega * eta));
    store(ret + i, drift + sigma * (leverage * eta + independent * load(&state.xi[i])));
    store(&block.variance[i], sigma * sigma);
  }
  for (std::size_t i = 0; leverage != 0 && i < kBlockPaths; i += kLanes) {
    const Vec expected = exp(0.5 * (log_mean + load(&state.deviation[i])) + omega * omega / 8);
    store(ret + i, load(ret + i) - leverage * omega / 2 * expected);
  }
  for (std::size_t i = 0; i < kBlockPaths; i += kLanes) {
    store(&state.deviation[i], load(&state.deviation[i]) + omega * load(&state.eta[i]));
  }
  update_memory(tables, day, state);
}
