// Laying rows of features out for the screen.
#pragma once

#include <cstddef>

namespace clusterscan {

// The float32 rows of one block of a batch, as the screen reads them.
struct LaneRows {
  float* values;                            // aligned
  std::size_t n_sites, panel_width, lanes;  // the lanes are a multiple of four

  float* at(std::size_t site, std::size_t panel = 0) const {
    return values + (panel * n_sites + site) * panel_width * lanes;
  }

  // Gives a site the row of `width` features at rows[lane], in each lane.
  void put(std::size_t site, const float* const* rows, std::size_t width) const;
};

}  // namespace clusterscan
