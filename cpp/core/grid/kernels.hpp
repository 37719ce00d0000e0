// The vector loops of a grid scan, for cells of type uint16_t, float or double.
#pragma once

#include <cstddef>
#include <vector>

namespace clusterscan::grid {

// The loops work in whole blocks, so every array must go on for this many bytes past its count.
constexpr std::size_t kBlockBytes = 256;

template <class T>
struct Kernels {
  // out[x] = sources[0][x] + sources[1][x] + ..., in that order on every instruction set.
  // `out` may be the first source.
  void (*add)(T* out, const T* const* sources, std::size_t n_sources, std::size_t count);

  // These two read past `count` too: the caller fills that block with the lowest value.
  T (*largest)(const T* values, std::size_t count);
  void (*find_above)(const T* values, std::size_t count, T limit, std::vector<std::size_t>& found);
};

// For the active instruction set.
template <class T>
Kernels<T> kernels();

}  // namespace clusterscan::grid
