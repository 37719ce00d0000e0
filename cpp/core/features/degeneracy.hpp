// Noticing variables that add no information, and saying so once for all times.
#pragma once

#include <string>
#include <vector>

#include "core/features/features.hpp"

namespace clusterscan {

// What one block's data turned out to be.
struct Degeneracy {
  std::vector<bool> constant;  // by variable
  std::size_t rank = 0;        // the directions that vary
  bool converged = true;

  std::size_t n_varying() const;
};

// Which variables are the same at every site in all of these columns, which are times by variables.
std::vector<bool> constant_variables(MatrixView<double> x, std::size_t n_variables);

// The warnings for these blocks. A block in which all sites agree scores 0 and needs none.
std::vector<std::string> degeneracy_warnings(const std::vector<Degeneracy>& blocks,
                                             const std::vector<std::string>& variables);

// Refuses so few sites that every window would be separated perfectly from the rest.
void require_sites(std::size_t n_sites, std::size_t needed, std::size_t n_variables);

}  // namespace clusterscan
