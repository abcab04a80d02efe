#ifndef HORIZONRISK_GLUE_H_
#define HORIZONRISK_GLUE_H_

#include <Rcpp/Lightest>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "paths/step.h"

// The value of path_process(). The pointer lives only while a question is answered.
inline SEXP wrap_process(horizonrisk::PathProcess process) {
  auto owned = std::make_unique<horizonrisk::PathProcess>(std::move(process));
  return Rcpp::XPtr<horizonrisk::PathProcess>(owned.release());
}

inline const horizonrisk::PathProcess& as_path_process(SEXP process) {
  return *Rcpp::XPtr<horizonrisk::PathProcess>(process).checked_get();
}

// One `part` of each row: a member, or a function of the row.
template <typename Row, typename Part>
Rcpp::NumericVector column(const std::vector<Row>& rows, Part part) {
  Rcpp::NumericVector values(Rcpp::no_init(static_cast<R_xlen_t>(rows.size())));
  std::transform(rows.begin(), rows.end(), values.begin(),
                 [&](const Row& row) { return static_cast<double>(std::invoke(part, row)); });
  return values;
}

enum class Fastest : std::uint8_t { kHorizon, kProbability };

// The value of law_tail(), from tails in which the horizon or the probability varies `fastest`.
template <typename Tail>
Rcpp::List tail_matrices(const std::vector<Tail>& tails, std::size_t probabilities,
                         Fastest fastest) {
  const std::size_t rows = probabilities == 0 ? 0 : tails.size() / probabilities;
  const auto matrix = [&](double Tail::*part) {
    Rcpp::NumericMatrix values(
        Rcpp::no_init(static_cast<int>(rows), static_cast<int>(probabilities)));
    auto* next = values.begin();
    for (std::size_t p = 0; p < probabilities; ++p) {
      for (std::size_t row = 0; row < rows; ++row) {
        *next++ =
            tails[fastest == Fastest::kHorizon ? p * rows + row : row * probabilities + p].*part;
      }
    }
    return values;
  };
  return Rcpp::List::create(Rcpp::Named("quantile") = matrix(&Tail::quantile),
                            Rcpp::Named("es_log") = matrix(&Tail::es_log),
                            Rcpp::Named("es_simple") = matrix(&Tail::es_simple),
                            Rcpp::Named("error") = matrix(&Tail::error));
}

#endif  // HORIZONRISK_GLUE_H_
