#include "core/scan/replicates.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <optional>
#include <utility>

#include "core/scan/weights.hpp"
#include "core/support/aligned.hpp"
#include "core/support/memory.hpp"
#include "core/support/require.hpp"

namespace clusterscan {
namespace {

constexpr double kBatchBytes = 64e6;  // beyond this a batch gets fewer lanes
constexpr double kTeamBytes = 1e9;    // and beyond this for all batches, fewer threads work

// How batches are laid out for one model on one map.
struct Plan {
  Model::Shape shape;
  std::size_t n_sites, panel_width, n_panels;
  Screen screen;

  Plan(const Model& model, std::size_t sites, Simd simd)
      : shape(model.shape()),
        n_sites(sites),
        panel_width(std::min(shape.width, kPanelWidth)),
        n_panels((shape.width + kPanelWidth - 1) / kPanelWidth),
        screen(choose_screen(simd, shape.width, shape.one_sided, false)) {
    if (batch_bytes() > kBatchBytes)
      screen = choose_screen(simd, shape.width, shape.one_sided, true);
  }
  std::size_t batch_floats() const { return n_panels * n_sites * panel_width * screen.lanes; }
  double batch_bytes() const {
    return static_cast<double>(batch_floats() * sizeof(float) +
                               n_sites * screen.lanes * shape.bytes_per_site);
  }
};

// One thread's batch of replicates, and the best index that each has reached.
class Worker {
 public:
  Worker(const Model& model, const Layout& layout, const Plan& plan)
      : model_(model),
        layout_(layout),
        plan_(plan),
        batch_(model.batch(plan.screen.lanes)),
        scores_(layout.penalties().size(), plan.screen.lanes),
        rows_(plan.batch_floats()),
        top_(plan.screen.lanes) {}

  void start(ReplicateRange range, const std::int64_t* permutations, const Job& job) {
    n_live_ = range.count;
    for (std::size_t lane = 0; lane < n_live_; ++lane) {
      job.checkpoint();
      if (permutations) {
        batch_->permute(lane, permutations + lane * plan_.n_sites);
      } else {
        batch_->draw(lane, Random(range.seed, range.first + lane));
      }
    }
    std::fill(scores_.values.begin(), scores_.values.end(), 0.0);
  }

  void load(std::size_t block) {
    block_ = block;
    batch_->fill(block, {rows_.data(), plan_.n_sites, plan_.panel_width, plan_.screen.lanes});
  }

  void scan(const PathGroup& group, const WeightedGroup& weighted, const Job& job) {
    peaks_.grow(group.size() * plan_.screen.lanes);
    if (plan_.n_panels > 1)
      scratch_.grow(std::max(kPanelSteps, weighted.longest()) * plan_.screen.lanes);
    plan_.screen.run({rows_.data(), plan_.n_sites, plan_.n_panels, weighted.paths().data(),
                      group.size(), peaks_.data(), top_.data(), scratch_.data()});
    double* scores = scores_.row(layout_.orientation(group.first()).shape);
    for (std::size_t lane = 0; lane < n_live_; ++lane) {
      job.checkpoint();
      decide(group, weighted, lane, scores[lane]);
    }
  }

  void merge_into(double* maxima) const {
    for (std::size_t lane = 0; lane < n_live_; ++lane) {
      for (std::size_t shape = 0; shape < scores_.rows; ++shape) {
        const double index = model_.index(scores_(shape, lane)) * layout_.penalties()[shape];
        maxima[lane] = std::max(maxima[lane], index);
      }
    }
  }

 private:
  // Evaluates every path that the screen cannot rule out. The highest peak goes first, since it
  // mostly rules out all the rest.
  void decide(const PathGroup& group, const WeightedGroup& weighted, std::size_t lane,
              double& score) {
    const auto bar = [&] {
      if (std::isinf(score)) return INFINITY;
      return weighted.least_peak(model_.screen_value(score), batch_->spread(lane, block_));
    };
    const float top = top_.data()[lane];
    if (top < bar()) return;

    const auto peak = [&](std::size_t path) {
      return peaks_.data()[path * plan_.screen.lanes + lane];
    };
    const auto evaluate = [&](std::size_t path) {
      Best best{score, score};
      batch_->evaluate(lane, block_, group[path], best);
      score = best.score;
      return bar();
    };
    std::size_t highest = 0;
    while (highest + 1 < group.size() && peak(highest) != top) ++highest;
    float least = evaluate(highest);
    for (std::size_t path = 0; path < group.size(); ++path) {
      if (peak(path) >= least && path != highest) least = evaluate(path);
    }
  }

  const Model& model_;
  const Layout& layout_;
  const Plan& plan_;
  std::unique_ptr<Batch> batch_;
  Matrix<double> scores_;  // by shape and lane
  AlignedFloats rows_, top_, peaks_, scratch_;
  std::size_t n_live_ = 0, block_ = 0;
};

void require_permutations(MatrixView<std::int64_t> permutations, std::size_t count, std::size_t n) {
  require(permutations.rows == count && permutations.cols == n,
          "permutations must have a row for each replicate and a column for each site");
  std::vector<std::size_t> seen_in(n, count);
  for (std::size_t m = 0; m < count; ++m) {
    for (std::size_t i = 0; i < n; ++i) {
      const auto site = static_cast<std::size_t>(permutations(m, i));
      require(site < n && std::exchange(seen_in[site], m) != m,
              "each row of permutations must hold every site once");
    }
  }
}

}  // namespace

std::vector<double> null_maxima(const Windows& windows, const Model& model, ReplicateRange range,
                                MatrixView<std::int64_t> permutations, Job& job) {
  const Layout& layout = windows.layout();
  std::vector<double> maxima(range.count);
  if (range.count == 0 || model.shape().n_blocks == 0) return maxima;
  if (permutations.rows > 0) require_permutations(permutations, range.count, layout.n_sites());

  const Plan plan(model, layout.n_sites(), job.simd());
  require_memory(plan.batch_bytes(), "a batch of replicates");
  const auto team = static_cast<std::size_t>(
      std::clamp(kTeamBytes / plan.batch_bytes(), 1.0, static_cast<double>(job.threads())));
  const std::size_t lanes = plan.screen.lanes, n_batches = (range.count + lanes - 1) / lanes;
  const std::size_t n_weightings = plan.shape.n_weightings;
  std::vector<std::optional<Worker>> workers(team);
  std::mutex merging;
  job.expect(n_batches * plan.shape.n_blocks * layout.n_paths());

  windows.sweep(job, [&](const Tile& tile) {
    std::vector<WeightedGroup> weighted(tile.size() * n_weightings);
    job.parallel_for(weighted.size(), [&](std::size_t i, int) {
      weighted[i] = WeightedGroup(tile[i / n_weightings], model, i % n_weightings);
    });
    // With too few batches to keep the threads busy, several share one and split the tile.
    const std::size_t n_slices =
        team == 1 ? 1 : std::min(tile.size(), (4 * team - 1) / n_batches + 1);
    const auto run = [&](std::size_t task, int thread) {
      const std::size_t first = task / n_slices * lanes, slice = task % n_slices;
      Worker& worker =
          workers[thread] ? *workers[thread] : workers[thread].emplace(model, layout, plan);
      worker.start({range.seed, range.first + first, std::min(lanes, range.count - first)},
                   permutations.rows ? permutations.row(first) : nullptr, job);
      for (std::size_t block = 0; block < plan.shape.n_blocks; ++block) {
        worker.load(block);
        for (std::size_t g = slice * tile.size() / n_slices;
             g < (slice + 1) * tile.size() / n_slices; ++g) {
          worker.scan(tile[g], weighted[g * n_weightings + block % n_weightings], job);
          job.advance(tile[g].size());
        }
      }
      const std::lock_guard<std::mutex> lock(merging);
      worker.merge_into(&maxima[first]);
    };
    job.parallel_for(n_batches * n_slices, run, team);
  });
  return maxima;
}

}  // namespace clusterscan
