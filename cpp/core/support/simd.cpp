#include "core/support/simd.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace clusterscan {

Simd supported_simd() {
#ifdef CLUSTERSCAN_X86
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return Simd::baseline;
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
  return wide ? Simd::avx512 : Simd::avx2;
#else
  return Simd::baseline;
#endif
}

Simd active_simd() {
  const char* setting = std::getenv("CLUSTERSCAN_SIMD");
  const std::string cap = setting ? setting : "";
  if (cap.empty()) return supported_simd();
  for (const Simd simd : {Simd::baseline, Simd::avx2, Simd::avx512}) {
    if (cap == simd_name(simd)) return std::min(simd, supported_simd());
  }
  throw std::invalid_argument("CLUSTERSCAN_SIMD must be baseline, avx2 or avx512, not '" + cap +
                              "'");
}

const char* simd_name(Simd simd) {
  return simd == Simd::avx512 ? "avx512" : simd == Simd::avx2 ? "avx2" : "baseline";
}

}  // namespace clusterscan
