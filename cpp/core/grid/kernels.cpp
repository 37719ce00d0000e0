#include "core/grid/kernels.hpp"

#include <cstdint>

#include "core/support/simd.hpp"

namespace clusterscan::grid {
namespace {

namespace baseline {
constexpr std::size_t kVectorBytes = 16;
#include "core/grid/kernel_body.hpp"
}  // namespace baseline

#ifdef CLUSTERSCAN_X86
CLUSTERSCAN_BEGIN_AVX2
namespace avx2 {
constexpr std::size_t kVectorBytes = 32;
#include "core/grid/kernel_body.hpp"
}  // namespace avx2
CLUSTERSCAN_END_TARGET

CLUSTERSCAN_BEGIN_AVX512
namespace avx512 {
constexpr std::size_t kVectorBytes = 64;
#include "core/grid/kernel_body.hpp"
}  // namespace avx512
CLUSTERSCAN_END_TARGET
#endif

template <template <class> class Loops, class T>
Kernels<T> table() {
  return {Loops<T>::add, Loops<T>::largest, Loops<T>::find_above};
}

}  // namespace

template <class T>
Kernels<T> kernels() {
  switch (active_simd()) {
#ifdef CLUSTERSCAN_X86
    case Simd::avx512:
      return table<avx512::Loops, T>();
    case Simd::avx2:
      return table<avx2::Loops, T>();
#endif
    default:
      return table<baseline::Loops, T>();
  }
}

template Kernels<std::uint16_t> kernels();
template Kernels<float> kernels();
template Kernels<double> kernels();

}  // namespace clusterscan::grid
