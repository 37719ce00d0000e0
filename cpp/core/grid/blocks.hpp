// The sum of 1 / C over all the blocks of positions that contain a planted window, where C counts
// the windows in the block that exceed the threshold. Times the tail of one window, its mean is the
// tail of S on one block. Blocks are 1 or 2 strides high and wide; a stride is the mask's side
// less 1.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "core/grid/window.hpp"

namespace clusterscan::grid {

class BlockSums {
 public:
  explicit BlockSums(Shape mask);

  // For blocks of 1 x 1, 1 x 2, 2 x 1 and 2 x 2 strides. `hits` includes `planted`.
  std::array<double, 4> operator()(const std::vector<Position>& hits, Position planted);

 private:
  // A block can lie in `size` ways along an axis. They fall into a few stretches, over each of
  // which it holds the same hits.
  struct Axis {
    explicit Axis(std::size_t n_ways) : size(n_ways), stretch_at(n_ways + 1) {}
    void divide(const std::vector<std::ptrdiff_t>& offsets);

    std::size_t size;
    std::vector<std::size_t> stretch_at;
    std::vector<double> lengths;
    std::vector<std::array<std::size_t, 2>> spans;  // for each hit, the stretches that hold it
  };

  double sum(const Axis& rows, const Axis& cols);

  std::array<Axis, 2> rows_, cols_;
  std::vector<std::ptrdiff_t> row_offsets_, col_offsets_;
  std::vector<int> counts_;
};

}  // namespace clusterscan::grid
