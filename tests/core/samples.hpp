#pragma once

#include <cstdlib>
#include <vector>

#include "core/support/matrix.hpp"
#include "core/support/random.hpp"
#include "core/support/simd.hpp"

namespace clusterscan {

inline Matrix<double> uniform(std::size_t rows, std::size_t cols, std::uint64_t seed) {
  Matrix<double> values(rows, cols);
  Random random(seed, 0);
  for (double& value : values.values) value = random.uniform();
  return values;
}

// What run(threads) returns under each instruction set, on one thread and on three.
template <class Run>
auto everywhere(Run run) {
  std::vector<decltype(run(1))> answers;
  for (const Simd simd : {Simd::baseline, Simd::avx2, Simd::avx512}) {
    if (simd > supported_simd()) continue;
    setenv("CLUSTERSCAN_SIMD", simd_name(simd), 1);
    for (const int threads : {1, 3}) answers.push_back(run(threads));
  }
  unsetenv("CLUSTERSCAN_SIMD");
  return answers;
}

}  // namespace clusterscan
