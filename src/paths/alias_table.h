#ifndef HORIZONRISK_PATHS_ALIAS_TABLE_H_
#define HORIZONRISK_PATHS_ALIAS_TABLE_H_

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace horizonrisk {

// A column of Walker's alias table: its own outcome with chance `share`, and else `alias`.
struct AliasColumn {
  double share;
  std::uint32_t alias;
};

// Picking a column uniformly then draws each outcome in proportion to its weight.
inline std::vector<AliasColumn> alias_table(const std::vector<double>& weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<AliasColumn> table(weights.size());
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  for (std::uint32_t i = 0; i < table.size(); ++i) {
    table[i] = {weights[i] * static_cast<double>(table.size()) / total, i};
    (table[i].share < 1 ? light : heavy).push_back(i);
  }
  while (!light.empty() && !heavy.empty()) {
    AliasColumn& topped_up = table[light.back()];
    light.pop_back();
    topped_up.alias = heavy.back();
    AliasColumn& donor = table[heavy.back()];
    donor.share -= 1 - topped_up.share;
    if (donor.share < 1) {
      light.push_back(heavy.back());
      heavy.pop_back();
    }
  }
  return table;
}

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_ALIAS_TABLE_H_
