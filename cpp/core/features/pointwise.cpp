// Features that treat each time by itself.
#include <algorithm>
#include <cmath>

#include "core/features/degeneracy.hpp"
#include "core/features/features.hpp"
#include "core/features/midranks.hpp"
#include "core/features/whitening.hpp"

namespace clusterscan {
namespace {

Matrix<double> at_time(const Observations& observations, std::size_t time) {
  const std::size_t p = observations.n_variables();
  Matrix<double> x(observations.n_sites(), p);
  for (std::size_t i = 0; i < x.rows; ++i) {
    std::copy_n(observations.data.row(i) + time * p, p, x.row(i));
  }
  return x;
}

// build(x, degeneracy) returns the features of one time's data, in as many columns as vary.
template <class Build>
Features at_each_time(const Observations& observations, const Job& job, Build build) {
  const std::size_t n = observations.n_sites(), p = observations.n_variables();
  Features features;
  features.n_blocks = observations.n_times();
  features.n_variables = p;
  features.rows = Matrix<double>(features.n_blocks * n, p);
  std::vector<Degeneracy> blocks(features.n_blocks);
  const bool few_times = blocks.size() < static_cast<std::size_t>(job.threads());
  job.parallel_for(
      blocks.size(),
      [&](std::size_t time, int) {
        const Matrix<double> x = at_time(observations, time);
        blocks[time].constant = constant_variables(x, p);
        if (blocks[time].n_varying() == 0) return;
        const Matrix<double> block = build(x, blocks[time]);
        blocks[time].rank = block.cols;
        for (std::size_t i = 0; i < n; ++i) {
          std::copy_n(block.row(i), block.cols, features.rows.row(time * n + i));
        }
      },
      few_times ? 1 : 0);  // one at a time leaves the threads to the builder
  features.warnings = degeneracy_warnings(blocks, observations.variables);
  return features;
}

// n sites span at most n - 1 directions, and when they do all windows of a size score the same.
Matrix<double> with_sites_to_spare(Matrix<double> block, const Degeneracy& degeneracy) {
  if (block.cols + 2 > block.rows) {
    require_sites(block.rows, degeneracy.n_varying() + 2, degeneracy.n_varying());
  }
  return block;
}

}  // namespace

Features midrank_features(const Observations& observations, const Job& job) {
  return at_each_time(observations, job,
                      [](const Matrix<double>& x, Degeneracy&) { return scaled_midranks(x); });
}

Features spatial_rank_features(const Observations& observations, const Job& job) {
  return at_each_time(observations, job, [&](const Matrix<double>& x, Degeneracy& degeneracy) {
    SpatialRanks result = spatial_ranks(x, observations.standardization, job);
    degeneracy.converged = result.converged;
    return with_sites_to_spare(std::move(result.ranks), degeneracy);
  });
}

Features whitened_features(const Observations& observations, const Job& job) {
  return at_each_time(observations, job, [&](const Matrix<double>& x, Degeneracy& degeneracy) {
    return with_sites_to_spare(whiten(centered(x), job).scores, degeneracy);
  });
}

}  // namespace clusterscan
