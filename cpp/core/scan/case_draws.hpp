// Counts of cases under the null hypothesis, in time linear in the sites.
#pragma once

#include <optional>
#include <vector>

#include "core/scan/counts.hpp"
#include "core/support/categorical.hpp"
#include "core/support/discrete.hpp"

namespace clusterscan {

class CaseDraws {
 public:
  // Keeps a reference to the counts.
  explicit CaseDraws(const Counts& counts);

  // Sets the cases of each of the caller's rows.
  void draw(Random random, std::vector<std::int64_t>& cases) const;

 private:
  const Counts& counts_;
  std::optional<Categorical> row_of_a_case_;
  std::vector<Binomial> shares_;  // by row: its share of the mass of all rows from it on
};

}  // namespace clusterscan
