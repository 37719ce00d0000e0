#include "core/scan/lanes.hpp"

#include <algorithm>
#include <cstring>

namespace clusterscan {
namespace {

using Four = float __attribute__((vector_size(16), may_alias));

// Four features of four lanes, turned in registers: a third of the work of moving them singly.
void transpose(const float* const* rows, std::size_t feature, float* to, std::size_t lanes) {
  const auto load = [&](int lane) {
    Four four;
    std::memcpy(&four, rows[lane] + feature, sizeof four);
    return four;
  };
  const Four a = load(0), b = load(1), c = load(2), d = load(3);
  const Four ab_low{a[0], b[0], a[1], b[1]}, ab_high{a[2], b[2], a[3], b[3]};
  const Four cd_low{c[0], d[0], c[1], d[1]}, cd_high{c[2], d[2], c[3], d[3]};
  *reinterpret_cast<Four*>(to) = Four{ab_low[0], ab_low[1], cd_low[0], cd_low[1]};
  *reinterpret_cast<Four*>(to + lanes) = Four{ab_low[2], ab_low[3], cd_low[2], cd_low[3]};
  *reinterpret_cast<Four*>(to + 2 * lanes) = Four{ab_high[0], ab_high[1], cd_high[0], cd_high[1]};
  *reinterpret_cast<Four*>(to + 3 * lanes) = Four{ab_high[2], ab_high[3], cd_high[2], cd_high[3]};
}

}  // namespace

void LaneRows::put(std::size_t site, const float* const* rows, std::size_t width) const {
  const std::size_t n_lanes = lanes;
  for (std::size_t panel = 0, feature = 0; feature < width; ++panel) {
    float* to = at(site, panel);
    const std::size_t end = std::min(width, feature + panel_width);
    for (; feature + 4 <= end; feature += 4, to += 4 * n_lanes) {
      for (std::size_t lane = 0; lane < n_lanes; lane += 4)
        transpose(rows + lane, feature, to + lane, n_lanes);
    }
    for (; feature < end; ++feature, to += n_lanes) {
      for (std::size_t lane = 0; lane < n_lanes; ++lane) to[lane] = rows[lane][feature];
    }
  }
}

}  // namespace clusterscan
