// Which instruction set the vector kernels use.
//
// A kernel is written once, in a header without includes, and compiled once per set by a source
// file that includes it between CLUSTERSCAN_BEGIN_* and CLUSTERSCAN_END_TARGET, in an anonymous
// namespace. Library headers come before that region, so none of their inline functions is built
// for a wide set and then picked by the linker for a narrow one. No file needs a compiler flag.
#pragma once

#if defined(__x86_64__)
#define CLUSTERSCAN_X86 1
#if defined(__clang__)
#define CLUSTERSCAN_PRAGMA(text) _Pragma(#text)
#define CLUSTERSCAN_BEGIN_TARGET(sets) \
  CLUSTERSCAN_PRAGMA(clang attribute push(__attribute__((target(sets))), apply_to = function))
#define CLUSTERSCAN_END_TARGET _Pragma("clang attribute pop")
#else
#define CLUSTERSCAN_PRAGMA(text) _Pragma(#text)
#define CLUSTERSCAN_BEGIN_TARGET(sets) \
  _Pragma("GCC push_options") CLUSTERSCAN_PRAGMA(GCC target(sets))
#define CLUSTERSCAN_END_TARGET _Pragma("GCC pop_options")
#endif
#define CLUSTERSCAN_BEGIN_AVX2 CLUSTERSCAN_BEGIN_TARGET("avx2,fma")
#define CLUSTERSCAN_BEGIN_AVX512 \
  CLUSTERSCAN_BEGIN_TARGET("avx2,fma,avx512f,avx512dq,avx512bw,avx512vl")
// The copy of `name` in the namespace baseline, avx2 or avx512.
#define CLUSTERSCAN_FOR_SIMD(simd, name) \
  ((simd) == Simd::avx512 ? avx512::name : (simd) == Simd::avx2 ? avx2::name : baseline::name)
#else
#define CLUSTERSCAN_FOR_SIMD(simd, name) (static_cast<void>(simd), baseline::name)
#endif

namespace clusterscan {

enum class Simd { baseline, avx2, avx512 };

// The widest set that the processor has.
Simd supported_simd();

// The same, capped by the environment variable CLUSTERSCAN_SIMD as it stands now.
Simd active_simd();

const char* simd_name(Simd simd);

}  // namespace clusterscan
