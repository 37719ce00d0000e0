// From the caller's cases, population and bounds to the pool that a scan draws from.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/events/space.hpp"

namespace clusterscan::events {

struct EventData {
  MatrixView<double> cases;
  std::optional<MatrixView<double>> population;  // without the cases; absent: uniform
  std::optional<MatrixView<double>> bounds;      // a row (min, max) per axis; absent: the pool's
  std::string metric = "euclidean";              // or "wgs84" or "sphere", for degrees
  std::size_t first_row = 0;                     // how messages count rows: from 1 in R
};

struct StudyArea {
  Space space;
  Matrix<double> pool;  // the cases, then the population; longitudes are within the bounds
  std::vector<std::string> warnings;
};

StudyArea study_area(const EventData& data);

}  // namespace clusterscan::events
