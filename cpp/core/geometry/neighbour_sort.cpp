#include "core/geometry/neighbour_sort.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace clusterscan {
namespace {

bool nearer(const Neighbour& a, const Neighbour& b) {
  return a.distance != b.distance ? a.distance < b.distance : a.site < b.site;
}

// Two radix passes on the distance as a fraction of `reach`. There are many more keys than
// neighbours, so few are left for comparisons to put in order.
template <unsigned kBits>
void radix_sort(Neighbour* neighbours, std::size_t count, double reach, Neighbour* spare) {
  constexpr std::uint32_t kDigits = 1u << kBits;
  std::array<std::uint32_t, kDigits> low{}, high{};
  const double scale = (kDigits * kDigits - 1) / reach;
  for (std::size_t i = 0; i < count; ++i) {
    const auto key = static_cast<std::uint32_t>(neighbours[i].distance * scale);
    neighbours[i].key = key;
    ++low[key % kDigits];
    ++high[key / kDigits];
  }
  for (std::uint32_t digit = 0, low_sum = 0, high_sum = 0; digit < kDigits; ++digit) {
    low_sum += std::exchange(low[digit], low_sum);
    high_sum += std::exchange(high[digit], high_sum);
  }
  for (std::size_t i = 0; i < count; ++i) spare[low[neighbours[i].key % kDigits]++] = neighbours[i];
  for (std::size_t i = 0; i < count; ++i) neighbours[high[spare[i].key / kDigits]++] = spare[i];

  for (std::size_t i = 1; i < count; ++i) {
    if (neighbours[i - 1].distance <= neighbours[i].distance) continue;
    std::size_t begin = i - 1, end = i + 1;
    while (begin > 0 && neighbours[begin - 1].key == neighbours[i].key) --begin;
    while (end < count && neighbours[end].key == neighbours[i].key) ++end;
    std::sort(neighbours + begin, neighbours + end, nearer);
    i = end;
  }
}

}  // namespace

void sort_neighbours(Neighbour* neighbours, std::size_t count, double reach,
                     std::vector<Neighbour>& spare) {
  if (spare.size() < count) spare.resize(count);
  if (count < 24) {
    std::sort(neighbours, neighbours + count, nearer);
  } else if (count < 300) {
    radix_sort<6>(neighbours, count, reach, spare.data());
  } else if (count < 6000) {
    radix_sort<9>(neighbours, count, reach, spare.data());
  } else {
    radix_sort<11>(neighbours, count, reach, spare.data());
  }
}

}  // namespace clusterscan
