#pragma once

#include <memory>
#include <vector>

#include "core/support/job.hpp"

namespace clusterscan {

// Working space for each thread, made when the thread first needs it.
template <class Space>
class PerWorker {
 public:
  explicit PerWorker(const Job& job) : spaces_(job.threads()) {}

  template <class... Arguments>
  Space& get(int worker, const Arguments&... arguments) {
    if (!spaces_[worker]) spaces_[worker] = std::make_unique<Space>(arguments...);
    return *spaces_[worker];
  }

 private:
  std::vector<std::unique_ptr<Space>> spaces_;
};

}  // namespace clusterscan
