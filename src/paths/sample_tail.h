#ifndef HORIZONRISK_PATHS_SAMPLE_TAIL_H_
#define HORIZONRISK_PATHS_SAMPLE_TAIL_H_

#include <cstddef>
#include <vector>

namespace horizonrisk {

// The lower tail of a sample of log returns R at one probability.
struct SampleTail {
  double quantile;   // median-unbiased: type 8 of Hyndman and Fan
  double es_log;     // mean of -R over the tail
  double es_simple;  // mean of 1 - exp(R) over the tail
  double error;      // one standard error of the quantile
};

// `samples` holds `columns` samples of `size` values, one after the other. The result has an entry
// for each column and probability, the column varying fastest. A NaN spoils its column's entries.
std::vector<SampleTail> sample_tails(const double* samples, std::size_t size, std::size_t columns,
                                     const std::vector<double>& probabilities);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_SAMPLE_TAIL_H_
