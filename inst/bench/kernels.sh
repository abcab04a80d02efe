#!/bin/sh
# sh inst/bench/kernels.sh, from the top of a checkout: cycles and flops of the main kernels.
set -e
program=$(mktemp)
trap 'rm -f "$program"' EXIT
includes=$(Rscript -e 'cat(paste0("-I", file.path(find.package(c("BH", "RcppEigen")), "include")))')
cd src
# shellcheck disable=SC2086
${CXX:-g++} -std=gnu++17 -O2 -DNDEBUG -w -I. $includes -o "$program" ../inst/bench/kernels.cpp \
  numerics/simd.cpp numerics/sobol.cpp numerics/elementwise.cpp paths/*.cpp \
  multiscale/simulation.cpp multiscale/shocks.cpp portfolio/simulation.cpp \
  garch/convolution/step.cpp garch/convolution/shocks.cpp garch/convolution/lattice.cpp \
  garch/convolution/innovations.cpp \
  realized/process.cpp realized/convolution/directions.cpp realized/convolution/paths.cpp
"$program"
