// The hot loop: running sums along paths in float32, a replicate in each lane.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/support/job.hpp"

namespace clusterscan {

// Wider rows are padded to a multiple of this, and summed a panel at a time.
constexpr std::size_t kPanelWidth = 8;

// Paths that are walked side by side.
constexpr std::size_t kPathsAbreast = 8;

// Entries of several paths whose squared norms are carried from panel to panel at once.
constexpr std::size_t kPanelSteps = 4096;

// Far along a path the weights change slowly, so this many steps can share one multiplication.
constexpr std::size_t kRunSteps = 8;

// The weights are by step, and 0 where no window ends. For rows of several features they are
// squared. For rows of one, a negative weight stands for a whole run, with its magnitude.
struct ScreenPath {
  const std::uint32_t* sites;
  const float* weights;
  std::size_t length;
};

struct ScreenTask {
  const float* batch;  // [panel][site][feature][lane], aligned to 64 bytes
  std::size_t n_sites, n_panels;
  const ScreenPath* paths;
  std::size_t n_paths;
  float* peaks;    // out, [path][lane]: the square of the largest weight * |sum| along the path
  float* top;      // out, [lane]: the largest of the peaks
  float* scratch;  // for panels: lanes * max(kPanelSteps, kPathsAbreast * longest path), aligned
  const Job& job;
};

struct Screen {
  std::size_t lanes;
  void (*run)(const ScreenTask&);
};

// The loop for rows of `width` features. If `one_sided` (width 1), only positive sums count.
// It has no more than `max_lanes` lanes, unless one vector has.
Screen choose_screen(Simd simd, std::size_t width, bool one_sided, std::size_t max_lanes);

}  // namespace clusterscan
