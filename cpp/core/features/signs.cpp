// A fused multiply-add rounds differently, and only the wider instruction sets have one.
#if defined(__clang__)
#pragma clang fp contract(off)
#else
#pragma GCC optimize("fp-contract=off")
#endif

#include "core/features/signs.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/features/svd.hpp"
#include "core/support/aligned.hpp"
#include "core/support/per_worker.hpp"

namespace clusterscan {
namespace {

constexpr std::size_t kSitesPerTask = 8;  // the widest vector

struct SignTask {
  MatrixView<double> x, map;
  bool complete;  // nothing is missing, and there is no map
  std::size_t first;
  double* scratch;  // four vectors for each column, aligned
  double* sums;
};

namespace baseline {
constexpr std::size_t kBytes = 16;
#include "core/features/signs_kernel.hpp"
}  // namespace baseline

#ifdef CLUSTERSCAN_X86
CLUSTERSCAN_BEGIN_AVX2
namespace avx2 {
constexpr std::size_t kBytes = 32;
#include "core/features/signs_kernel.hpp"
}  // namespace avx2
CLUSTERSCAN_END_TARGET

CLUSTERSCAN_BEGIN_AVX512
namespace avx512 {
constexpr std::size_t kBytes = 64;
#include "core/features/signs_kernel.hpp"
}  // namespace avx512
CLUSTERSCAN_END_TARGET
#endif

}  // namespace

Matrix<double> sign_sums(MatrixView<double> x, MatrixView<double> map, const Job& job) {
  const bool complete =
      std::none_of(x.data, x.data + x.size(), [](double value) { return std::isnan(value); });
  if (complete && map.rows > 0) return sign_sums(map_rows(x, map), {}, job);

  const auto kernel = CLUSTERSCAN_FOR_SIMD(job.simd(), sum_signs);
  Matrix<double> sums(x.rows, map.rows ? map.rows : x.cols);
  PerWorker<Aligned<double>> scratch(job);
  const bool small = x.rows * x.size() < 200'000;  // less work than waking a team
  job.parallel_for((x.rows + kSitesPerTask - 1) / kSitesPerTask,
                   [&](std::size_t task, int worker) {
                     double* space = scratch.get(worker, 4 * kSitesPerTask * x.cols).data();
                     kernel({x, map, complete, task * kSitesPerTask, space, sums.values.data()});
                     job.advance(kSitesPerTask * x.cols);
                   },
                   small ? 1 : 0);
  return sums;
}

}  // namespace clusterscan
