#include <Rcpp/Lightest>
#include <vector>

#include "numerics/decaying_sum.h"
#include "numerics/elementwise.h"
#include "numerics/fourier.h"
#include "numerics/parallel.h"
#include "numerics/simd.h"

// [[Rcpp::init]]
void install_interrupt_check(DllInfo* dll) {
  static_cast<void>(dll);
  horizonrisk::set_interrupt_check(Rcpp::checkUserInterrupt);
}

// [[Rcpp::export(rng = false)]]
int cpp_thread_count() { return static_cast<int>(horizonrisk::thread_count()); }

// [[Rcpp::export(rng = false)]]
void cpp_mark_forked() { horizonrisk::mark_forked(); }

// [[Rcpp::export(rng = false)]]
int cpp_widest_vector_path() { return static_cast<int>(horizonrisk::widest_vector_path()); }

// [[Rcpp::export(rng = false)]]
void cpp_set_vector_path(int path) {
  horizonrisk::set_vector_path(static_cast<horizonrisk::VectorPath>(path));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_elementwise(int function_index, const std::vector<double>& values) {
  return horizonrisk::apply_elementwise(static_cast<horizonrisk::Elementwise>(function_index),
                                        values);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_decaying_sum(const Rcpp::NumericVector& x, double rate) {
  Rcpp::NumericVector sums = Rcpp::no_init(x.size());
  horizonrisk::decaying_sum(x.begin(), x.end(), rate, sums.begin());
  return sums;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_convolve(const std::vector<double>& series,
                                 const std::vector<double>& filter) {
  return horizonrisk::convolution_with(series)(filter);
}
