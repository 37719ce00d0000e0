// Sorting sites by distance, in time linear in their number.
#pragma once

#include <cstdint>
#include <vector>

namespace clusterscan {

struct Neighbour {
  double distance;
  std::uint32_t site;
  std::uint32_t key;  // the sort's own
};

// Sorts the first `count`, given in order of site, by distance and then site. No distance may
// exceed `reach`, which is positive.
// `spare` is scratch space.
void sort_neighbours(Neighbour* neighbours, std::size_t count, double reach,
                     std::vector<Neighbour>& spare);

}  // namespace clusterscan
