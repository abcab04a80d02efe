#!/bin/sh
# sh inst/bench/kernels.sh, from the top of a checkout: cycles and flops of the two main kernels.
set -e
program=$(mktemp)
trap 'rm -f "$program"' EXIT
includes=$(Rscript -e 'cat(paste0("-I", file.path(find.package(c("BH", "RcppEigen")), "include")))')
cd src
# shellcheck disable=SC2086
${CXX:-g++} -std=gnu++17 -O2 -DNDEBUG -w -I. $includes -o "$program" ../inst/bench/kernels.cpp \
  numerics/simd.cpp numerics/sobol.cpp \
  convolution/garch_step.cpp convolution/garch_shocks.cpp convolution/garch_lattice.cpp \
  convolution/garch_innovations.cpp \
  convolution/mixture_process.cpp convolution/mixture_directions.cpp convolution/mixture_paths.cpp
"$program"
