#include <Rcpp/Lightest>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "glue.h"
#include "path_matrix.h"
#include "paths/draws.h"
#include "paths/null_breaches.h"
#include "paths/parts.h"
#include "paths/plain.h"
#include "paths/sample_tail.h"
#include "paths/tails.h"

namespace {

using horizonrisk::kBlockPaths;
using horizonrisk::PathTail;

bool is(const Rcpp::List& exposure, const char* name, const char* value) {
  return Rcpp::as<std::string>(exposure[name]) == value;
}

horizonrisk::Exposure as_exposure(const Rcpp::List& exposure) {
  const horizonrisk::Measure measure = is(exposure, "measure", "end")      ? horizonrisk::kEnd
                                       : is(exposure, "measure", "within") ? horizonrisk::kWithin
                                                                           : horizonrisk::kDrawdown;
  return {is(exposure, "side", "short"), is(exposure, "loss", "simple"), measure};
}

struct StepInR {
  Rcpp::Function advance;
  Rcpp::RObject start;
  int shocks;
  double shift;
};

class WalkInR : public horizonrisk::Walk {
 public:
  explicit WalkInR(const StepInR& step) : step_(step), state_(step.start) {}

  void advance(std::size_t /*day*/, horizonrisk::PathBlock& block) override {
    Rcpp::NumericMatrix z(kBlockPaths, step_.shocks);
    horizonrisk::Row normals;
    for (int shock = 0; shock < step_.shocks; ++shock) {
      horizonrisk::draw_normals(block, shock == 0 ? step_.shift : 0, normals);
      std::copy(normals.begin(), normals.end(), z.column(shock).begin());
    }
    const Rcpp::List day = step_.advance(state_, z);
    const auto take = [&](const char* name, horizonrisk::Row& row) {
      const Rcpp::NumericVector values = day[name];
      if (values.size() != z.nrow()) Rcpp::stop("A step must give one value for each path.");
      std::copy(values.begin(), values.end(), row.begin());
    };
    take("ret", block.ret[0]);
    if (day.containsElementNamed("variance")) take("variance", block.variance);
    if (day.containsElementNamed("state")) state_ = day["state"];
  }

 private:
  const StepInR& step_;
  Rcpp::RObject state_;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_process_in_r(const Rcpp::Function& advance, const Rcpp::RObject& start, int shocks) {
  horizonrisk::PathProcess process{[=](const horizonrisk::Tilt& tilt) {
    return horizonrisk::walks_sharing<WalkInR>(StepInR{advance, start, shocks, tilt.shift});
  }};
  process.cost = 30;
  process.threaded = false;
  return wrap_process(std::move(process));
}

// Matrices with a column for each alpha, and a row for each start and horizon, which varies
// fastest.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_path_tails(SEXP process, const std::vector<std::size_t>& days,
                          const std::vector<double>& alphas, const Rcpp::List& exposure,
                          double tolerance, double seed) {
  const horizonrisk::TailRequest request{days, alphas, as_exposure(exposure), tolerance,
                                         static_cast<std::uint64_t>(seed)};
  const horizonrisk::PathTails tails = horizonrisk::path_tails(as_path_process(process), request);
  const auto matrix = [&](auto part) {
    const std::size_t rows = tails.size() / alphas.size();
    Rcpp::NumericMatrix values(static_cast<int>(rows), static_cast<int>(alphas.size()));
    for (std::size_t cell = 0; cell < tails.size(); ++cell) {
      values(cell / alphas.size(), cell % alphas.size()) = tails[cell].*part;
    }
    return values;
  };
  return Rcpp::List::create(Rcpp::Named("var") = matrix(&PathTail::var),
                            Rcpp::Named("es") = matrix(&PathTail::es),
                            Rcpp::Named("error") = matrix(&PathTail::error),
                            Rcpp::Named("near_end") = matrix(&PathTail::near_end));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tail_parts(SEXP process, std::size_t days, double alpha, const Rcpp::List& exposure,
                          double tolerance, double seed) {
  const horizonrisk::TailParts parts = horizonrisk::tail_parts(
      as_path_process(process),
      {{days}, {alpha}, as_exposure(exposure), tolerance, static_cast<std::uint64_t>(seed)});
  return Rcpp::List::create(
      Rcpp::Named("var") = parts.whole.var, Rcpp::Named("es") = parts.whole.es,
      Rcpp::Named("error") = parts.whole.error, Rcpp::Named("var_parts") = parts.var,
      Rcpp::Named("es_parts") = parts.es, Rcpp::Named("es_part_errors") = parts.es_error);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_paths(SEXP process, int days, int paths, double seed) {
  Rcpp::NumericMatrix returns = path_matrix(days, paths);
  Rcpp::NumericMatrix variances = path_matrix(days, paths);
  horizonrisk::draw_paths(as_path_process(process), static_cast<std::uint64_t>(seed),
                          static_cast<std::size_t>(days), static_cast<std::size_t>(paths),
                          returns.begin(), variances.begin());
  return Rcpp::List::create(Rcpp::Named("ret") = returns, Rcpp::Named("variance") = variances);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_draw_gains(SEXP process, const std::vector<std::size_t>& days, int paths,
                                   const Rcpp::List& exposure, double seed) {
  Rcpp::NumericMatrix gains = path_matrix(paths, static_cast<int>(days.size()));
  horizonrisk::draw_gains(as_path_process(process), as_exposure(exposure),
                          static_cast<std::uint64_t>(seed), days, static_cast<std::size_t>(paths),
                          gains.begin());
  return gains;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_draw_variance_sums(SEXP process, const std::vector<std::size_t>& days,
                                           int paths, double seed) {
  Rcpp::NumericMatrix sums = path_matrix(paths, static_cast<int>(days.size()));
  horizonrisk::draw_variance_sums(as_path_process(process), static_cast<std::uint64_t>(seed), days,
                                  static_cast<std::size_t>(paths), sums.begin());
  return sums;
}

// For each horizon its bins, the largest losses first, or NULL if a path overflowed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_histograms(SEXP process, const std::vector<std::size_t>& days,
                               std::size_t blocks, const Rcpp::List& exposure, double seed) {
  using Bin = horizonrisk::LossHistogram::Bin;
  const auto histograms =
      horizonrisk::draw_histograms(as_path_process(process), as_exposure(exposure),
                                   static_cast<std::uint64_t>(seed), days, blocks * kBlockPaths);
  Rcpp::List laws(histograms.size());
  for (std::size_t i = 0; i < histograms.size(); ++i) {
    if (histograms[i].spoiled()) continue;
    const std::vector<Bin>& bins = histograms[i].bins();
    laws[static_cast<R_xlen_t>(i)] = Rcpp::List::create(
        Rcpp::Named("exact") = days[i] == 1 && as_path_process(process).first_day,
        Rcpp::Named("count") = column(bins, &Bin::weight),
        Rcpp::Named("mean") = column(bins, &Bin::mean),
        Rcpp::Named("least") = column(bins, &Bin::least),
        Rcpp::Named("most") = column(bins, &Bin::most));
  }
  return laws;
}

// Turns losses from the scale that paths are ranked by into those asked for. `most` is the largest
// that ES counts beside each as a VaR.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scale_losses(SEXP process, const Rcpp::List& exposure,
                            const std::vector<double>& ranked) {
  const horizonrisk::LossScale scale(
      Rf_isNull(process) ? horizonrisk::PathProcess{} : as_path_process(process),
      as_exposure(exposure));
  return Rcpp::List::create(
      Rcpp::Named("loss") = column(ranked, [&](double x) { return scale.loss(x); }),
      Rcpp::Named("slope") = column(ranked, [&](double x) { return scale.slope(x); }),
      Rcpp::Named("most") =
          column(ranked, [&](double x) { return scale.most_counted(scale.loss(x)); }));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_null_breaches(int samples, int forecasts, double overlap, double threshold) {
  const auto backtests = horizonrisk::null_breaches(
      static_cast<std::size_t>(samples), static_cast<std::size_t>(forecasts), overlap, threshold);
  std::vector<int> sample;
  std::vector<int> forecast;
  std::vector<double> loss;
  for (std::size_t index = 0; index < backtests.size(); ++index) {
    for (const horizonrisk::Breach& breach : backtests[index]) {
      sample.push_back(static_cast<int>(index) + 1);
      forecast.push_back(static_cast<int>(breach.forecast) + 1);
      loss.push_back(breach.loss);
    }
  }
  return Rcpp::List::create(Rcpp::Named("sample") = sample, Rcpp::Named("forecast") = forecast,
                            Rcpp::Named("loss") = loss);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_tail(const Rcpp::NumericMatrix& samples, const std::vector<double>& p) {
  const auto tails =
      horizonrisk::sample_tails(samples.begin(), static_cast<std::size_t>(samples.nrow()),
                                static_cast<std::size_t>(samples.ncol()), p);
  return tail_matrices(tails, p.size(), Fastest::kHorizon);
}
