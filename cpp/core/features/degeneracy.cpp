#include "core/features/degeneracy.hpp"

#include <algorithm>

#include "core/features/whitening.hpp"
#include "core/support/require.hpp"

namespace clusterscan {

std::size_t Degeneracy::n_varying() const {
  return static_cast<std::size_t>(std::count(constant.begin(), constant.end(), false));
}

std::vector<bool> constant_variables(MatrixView<double> x, std::size_t n_variables) {
  std::vector<bool> constant(n_variables, true);
  for (std::size_t column = 0; column < x.cols; ++column) {
    if (varies(x, column)) constant[column % n_variables] = false;
  }
  return constant;
}

std::vector<std::string> degeneracy_warnings(const std::vector<Degeneracy>& blocks,
                                             const std::vector<std::string>& variables) {
  std::vector<std::string> warnings;
  const auto report = [&](const std::string& finding, const std::string& consequence, auto holds) {
    const auto count = std::count_if(blocks.begin(), blocks.end(), [&](const Degeneracy& block) {
      return block.rank > 0 && holds(block);
    });
    const std::string when = blocks.size() == 1 ? ""
                                                : " at " + std::to_string(count) + " of " +
                                                      std::to_string(blocks.size()) + " times";
    if (count > 0) warnings.push_back(finding + when + consequence);
  };
  for (std::size_t v = 0; v < variables.size(); ++v) {
    report("variable '" + variables[v] + "' is constant over the sites",
           ", so it adds no information",
           [&](const Degeneracy& block) { return block.constant[v]; });
  }
  report("the variables are collinear", ": the scan uses the subspace in which they vary",
         [](const Degeneracy& block) { return block.rank < block.n_varying(); });
  report("the standardization of the ranks does not converge",
         ", as when most values of a variable are equal: plain whitening takes its place, and the "
         "test is still valid",
         [](const Degeneracy& block) { return !block.converged; });
  return warnings;
}

void require_sites(std::size_t n_sites, std::size_t needed, std::size_t n_variables) {
  require(n_sites >= needed, "too few sites: this method needs at least " + std::to_string(needed) +
                                 " sites for " + std::to_string(n_variables) +
                                 (n_variables == 1 ? " variable" : " variables") +
                                 ", and there are " + std::to_string(n_sites));
}

}  // namespace clusterscan
