// Floats that start on a cache line, for vector loads.
#pragma once

#include <cstdint>
#include <vector>

namespace clusterscan {

class AlignedFloats {
 public:
  explicit AlignedFloats(std::size_t size = 0) { grow(size); }

  // Makes room for at least `size` floats. What they held is lost.
  void grow(std::size_t size) {
    if (storage_.size() < size + kLine) storage_.assign(size + kLine, 0.0f);
  }
  float* data() {
    const auto address = reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(float);
    return storage_.data() + (kLine - address % kLine) % kLine;
  }

 private:
  static constexpr std::size_t kLine = 64 / sizeof(float);
  std::vector<float> storage_;
};

}  // namespace clusterscan
