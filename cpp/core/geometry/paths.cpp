#include "core/geometry/paths.hpp"

#include <algorithm>

namespace clusterscan {

void PathGroup::append(const Neighbour* neighbours, const std::uint8_t* closes,
                       std::size_t length) {
  const std::size_t start = sites_.size();
  sites_.resize(start + length);
  for (std::size_t k = 0; k < length; ++k) sites_[start + k] = neighbours[k].site;
  starts_.push_back(sites_.size());

  // Without ties every path closes its windows at the same steps, so the pattern is kept once.
  const std::size_t last = pattern_starts_.empty() ? 0 : pattern_starts_.back();
  if (closes_.size() - last >= length &&
      std::equal(closes, closes + length, closes_.data() + last)) {
    pattern_starts_.push_back(last);
  } else {
    pattern_starts_.push_back(closes_.size());
    closes_.insert(closes_.end(), closes, closes + length);
  }
}

void PathGroup::shrink() {
  if (sites_.capacity() > sites_.size() + sites_.size() / 4) sites_.shrink_to_fit();
}

PathGroup Tracer::trace(std::size_t first, std::size_t count, const Job& job) {
  PathGroup group(first);
  double reach = first_reach(first);
  for (std::size_t path = first; path < first + count; ++path) {
    job.checkpoint();
    const double needed = append(group, path, layout_.limits().max_sites, reach);
    if (path == first) {
      group.reserve(count * std::min(layout_.limits().max_sites, group.n_steps() * 9 / 8));
    }
    // By the triangle inequality the next centre needs at most its distance more; mostly far less.
    if (path + 1 < first + count) {
      reach = needed + std::min(layout_.distance(path, layout_.center(path + 1)), needed / 4);
    }
  }
  group.shrink();
  return group;
}

PathGroup Tracer::retrace(std::size_t path, std::size_t length, std::uint32_t last) {
  PathGroup group(path);
  append(group, path, length, layout_.distance(path, last));
  return group;
}

// A guess from below: half the reach of the smallest node round the centre with enough sites.
double Tracer::first_reach(std::size_t path) const {
  const KdTree& tree = layout_.tree();
  const std::uint32_t center = layout_.center(path);
  std::uint32_t node = 0;
  while (const std::uint32_t right = tree.nodes()[node].right) {
    const std::uint32_t child = center < tree.nodes()[right].begin ? node + 1 : right;
    if (tree.nodes()[child].end - tree.nodes()[child].begin <= layout_.limits().max_sites) break;
    node = child;
  }
  return std::sqrt(tree.farthest_squared(node, tree.points().row(center))) / 2;
}

// Puts the sites within `reach` in neighbours_, in order of site, and returns their number.
std::size_t Tracer::gather(std::size_t path, double reach) {
  return layout_.with_distance(path, [&](auto distance) {
    std::size_t count = 0;
    const auto measure = [&](std::uint32_t begin, std::uint32_t end) {
      if (neighbours_.size() <= count + end - begin) neighbours_.resize(2 * (count + end - begin));
      Neighbour* next = neighbours_.data() + count;
      for (std::uint32_t site = begin; site < end; ++site) {
        const double d = distance(site);
        *next = {d, site, 0};
        next += d <= reach;
      }
      count = static_cast<std::size_t>(next - neighbours_.data());
    };
    const KdTree& tree = layout_.tree();
    tree.cover(tree.points().row(layout_.center(path)), layout_.covering_radius(path, reach),
               measure);
    return count;
  });
}

// Appends a path, and returns the distance at which a limit stopped it. `reach` is a guess at that
// distance, which grows until it is enough: it affects the time taken, never the path.
double Tracer::append(PathGroup& group, std::size_t path, std::size_t max_sites, double reach) {
  const Layout::Limits limits = layout_.limits();
  const double tolerance = layout_.tolerance();
  const double* mass = layout_.mass().empty() ? nullptr : layout_.mass().data();
  reach = std::min(reach, limits.max_distance) + 4 * tolerance;
  for (double growth = 1.25;; reach *= growth, growth = std::min(2.0, growth * growth)) {
    const std::size_t count = gather(path, reach);
    Neighbour* near = neighbours_.data();
    sort_neighbours(near, count, reach, spare_);
    near[count].distance = reach;  // every other site is beyond this

    if (closes_.size() < count) closes_.resize(count);
    std::uint8_t* closes = closes_.data();
    std::size_t length = 0, k = 0;
    double held = 0;
    for (bool opens = true; k < std::min(count, max_sites); ++k) {
      if (opens && near[k].distance > limits.max_distance) break;
      if (mass && (held += mass[near[k].site]) > limits.max_mass) break;
      opens = near[k + 1].distance - near[k].distance > tolerance;
      closes[k] = opens && k + 1 >= limits.min_sites;
      if (closes[k]) length = k + 1;
    }
    const bool settled = k < count || (reach - near[count - 1].distance > tolerance &&
                                       (count == max_sites || reach > limits.max_distance));
    if (settled) {
      group.append(near, closes, length);
      return near[k].distance;
    }
  }
}

}  // namespace clusterscan
