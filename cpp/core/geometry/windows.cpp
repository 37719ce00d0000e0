#include "core/geometry/windows.hpp"

#include <algorithm>
#include <utility>

#include "core/support/require.hpp"

namespace clusterscan {
namespace {

std::size_t steps_in(const Tile& tile) {
  std::size_t steps = 0;
  for (const PathGroup& group : tile) steps += group.n_steps();
  return steps;
}

// Threads share work out by groups, so even a small map has several.
std::size_t paths_in_a_group(const Layout& layout, std::size_t tile_steps) {
  const std::size_t most =
      std::min(tile_steps / 40 / (layout.limits().max_sites + 1), layout.n_paths() / 4);
  return std::clamp<std::size_t>(most / 8 * 8, 16, 256);
}

}  // namespace

// Every tile draws the replicates again, at a cost linear in the sites. So a tile holds at least
// 128 entries a site, which keeps that cost a small share of the whole.
Windows::Windows(Layout layout, Job& job, std::size_t tile_steps)
    : layout_(std::move(layout)),
      tile_steps_(tile_steps ? tile_steps
                             : std::max<std::size_t>(20'000'000, 128 * layout_.n_sites())),
      group_size_(paths_in_a_group(layout_, tile_steps_)),
      groups_per_orientation_((layout_.n_centers() + group_size_ - 1) / group_size_),
      first_tile_(trace(0, job)) {
  // Only the last tile can be short of entries, so an empty first tile is the whole map.
  require(steps_in(first_tile_) > 0,
          "the limits leave no window: none has at least min_sites sites within max_fraction, "
          "max_sites and max_radius (sites at the same distance enter together)");
}

std::size_t Windows::n_groups() const {
  return layout_.n_paths() / layout_.n_centers() * groups_per_orientation_;
}

Tile Windows::trace(std::size_t first_group, const Job& job) const {
  const auto threads = static_cast<std::size_t>(job.threads());
  std::vector<Tracer> tracers(threads, Tracer(layout_));
  Tile tile;
  for (std::size_t steps = 0; steps < tile_steps_ && first_group + tile.size() < n_groups();) {
    const std::size_t done = tile.size();
    const std::size_t fit =
        (tile_steps_ - steps) / (group_size_ * (layout_.limits().max_sites + 1));
    tile.resize(std::min(done + std::max(fit, threads), n_groups() - first_group));
    job.parallel_for(tile.size() - done, [&](std::size_t i, int worker) {
      const std::size_t group = first_group + done + i;
      const std::size_t center = group % groups_per_orientation_ * group_size_;
      tile[done + i] =
          tracers[worker].trace(group / groups_per_orientation_ * layout_.n_centers() + center,
                                std::min(group_size_, layout_.n_centers() - center), job);
    });
    for (std::size_t i = done; i < tile.size(); ++i) steps += tile[i].n_steps();
  }
  return tile;
}

void Windows::sweep(const Job& job, const std::function<void(const Tile&)>& visit) const {
  visit(first_tile_);
  for (std::size_t group = first_tile_.size(); group < n_groups();) {
    const Tile tile = trace(group, job);
    visit(tile);
    group += tile.size();
  }
}

const PathGroup* Windows::kept(std::size_t path) const {
  const std::size_t group = path / layout_.n_centers() * groups_per_orientation_ +
                            path % layout_.n_centers() / group_size_;
  return group < first_tile_.size() ? &first_tile_[group] : nullptr;
}

double Windows::n_steps() const {
  return static_cast<double>(steps_in(first_tile_)) * static_cast<double>(n_groups()) /
         static_cast<double>(first_tile_.size());
}

}  // namespace clusterscan
