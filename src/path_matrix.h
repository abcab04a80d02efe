#ifndef HORIZONRISK_PATH_MATRIX_H_
#define HORIZONRISK_PATH_MATRIX_H_

#include <Rcpp/Lightest>
#include <cstddef>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

// An unset matrix for simulated paths. Touching fresh memory page by page can take longer than the
// simulation itself, so it asks for huge pages. A refusal costs only time.
inline Rcpp::NumericMatrix path_matrix(int rows, int columns) {
  Rcpp::NumericMatrix values = Rcpp::no_init(rows, columns);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  void* start = values.begin();
  std::size_t bytes = static_cast<std::size_t>(values.size()) * sizeof(double);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
#endif
  return values;
}

#endif  // HORIZONRISK_PATH_MATRIX_H_
