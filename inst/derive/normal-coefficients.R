# Writes src/numerics/normal_coefficients.h. Run from the package's top folder, then clang-format.

# Least squares at Chebyshev nodes on [-1, 1], rewritten in powers of the argument.
fit_polynomial <- function(f, degree) {
  nodes <- cos(pi * (seq_len(4000) - 0.5) / 4000)
  weights <- qr.solve(cos(outer(acos(nodes), 0:degree)), f(nodes))
  powers <- diag(degree + 1)
  for (k in 3:(degree + 1)) {
    powers[, k] <- 2 * c(0, powers[-(degree + 1), k - 1]) - powers[, k - 2]
  }
  drop(powers %*% weights)
}

mills_ratio <- function(x) {
  fraction <- x
  for (k in 400:1) fraction <- x + k / fraction
  ifelse(x > 3, 1 / fraction, pnorm(-x) / dnorm(x))
}

mills <- fit_polynomial(degree = 21, function(t) {
  x <- 4 * (1 + t) / (1 - t)
  mills_ratio(x) * (x + 4)
})

depth_range <- sqrt(4 + c(0, 36.1))
centre <- mean(depth_range)
stretch <- 2 / diff(depth_range)
quantile <- fit_polynomial(degree = 23, function(t) {
  w <- (t / stretch + centre)^2 - 4
  spread <- sqrt(-expm1(-w))
  -qnorm(exp(-w) / (2 * (1 + spread))) / spread
})

as_array <- function(name, x) {
  values <- paste(sprintf("%.17g", x), collapse = ", ")
  sprintf("inline constexpr std::array<double, %d> %s{%s};", length(x), name, values)
}

writeLines(con = "src/numerics/normal_coefficients.h", c(
  "// Written by inst/derive/normal-coefficients.R.",
  "#ifndef HORIZONRISK_NUMERICS_NORMAL_COEFFICIENTS_H_",
  "#define HORIZONRISK_NUMERICS_NORMAL_COEFFICIENTS_H_",
  "", "#include <array>", "", "namespace horizonrisk {", "",
  "// (x + 4) times the Mills ratio, in powers of (x - 4) / (x + 4).",
  as_array("kMillsCoefficients", mills), "",
  "// quantile(u) / (2u - 1), in powers of (sqrt(4 - log(4u(1 - u))) - centre) * stretch.",
  sprintf("inline constexpr double kQuantileCentre = %.17g;", centre),
  sprintf("inline constexpr double kQuantileStretch = %.17g;", stretch),
  as_array("kQuantileCoefficients", quantile),
  "", "}  // namespace horizonrisk", "",
  "#endif  // HORIZONRISK_NUMERICS_NORMAL_COEFFICIENTS_H_"
))
