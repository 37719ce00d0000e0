#include "core/scan/screen.hpp"

#ifdef CLUSTERSCAN_X86
#include <immintrin.h>
#endif

namespace clusterscan {
namespace {

namespace baseline {
using Vector = float __attribute__((vector_size(16), may_alias));
using Bits = std::int32_t __attribute__((vector_size(16)));
inline Vector multiply_add(Vector a, Vector b, Vector c) { return a * b + c; }
#ifdef CLUSTERSCAN_X86
inline Vector larger(Vector a, Vector b) { return _mm_max_ps(a, b); }
#else
inline Vector larger(Vector a, Vector b) {
  const Bits first = a > b;
  return reinterpret_cast<Vector>((first & reinterpret_cast<Bits>(a)) |
                                  (~first & reinterpret_cast<Bits>(b)));
}
#endif
inline Vector larger_magnitude(Vector peak, Vector x) {
  return larger(peak, reinterpret_cast<Vector>(reinterpret_cast<Bits>(x) & 0x7fffffff));
}
#include "core/scan/screen_kernel.hpp"
}  // namespace baseline

#ifdef CLUSTERSCAN_X86
CLUSTERSCAN_BEGIN_AVX2
namespace avx2 {
using Vector = float __attribute__((vector_size(32), may_alias));
inline Vector multiply_add(Vector a, Vector b, Vector c) { return _mm256_fmadd_ps(a, b, c); }
inline Vector larger(Vector a, Vector b) { return _mm256_max_ps(a, b); }
inline Vector larger_magnitude(Vector peak, Vector x) {
  return larger(peak, _mm256_andnot_ps(_mm256_set1_ps(-0.0f), x));
}
#include "core/scan/screen_kernel.hpp"
}  // namespace avx2
CLUSTERSCAN_END_TARGET

CLUSTERSCAN_BEGIN_AVX512
namespace avx512 {
using Vector = float __attribute__((vector_size(64), may_alias));
inline Vector multiply_add(Vector a, Vector b, Vector c) { return _mm512_fmadd_ps(a, b, c); }
inline Vector larger(Vector a, Vector b) { return _mm512_mask_max_ps(a, 0xffff, a, b); }
inline Vector larger_magnitude(Vector peak, Vector x) {
  return _mm512_range_ps(peak, x, 0b1011);  // the larger magnitude, with its sign cleared
}
#include "core/scan/screen_kernel.hpp"
}  // namespace avx512
CLUSTERSCAN_END_TARGET
#endif

}  // namespace

Screen choose_screen(Simd simd, std::size_t width, bool one_sided, std::size_t max_lanes) {
  return CLUSTERSCAN_FOR_SIMD(simd, choose)(width, one_sided, max_lanes);
}

}  // namespace clusterscan
