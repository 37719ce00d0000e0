// clus() of the R package spatclus 1.0-3, quirks included. docs/from-spatclus.md lists where it
// departs from the original.
#pragma once

#include <optional>

#include "core/events/breaks.hpp"
#include "core/events/circle.hpp"
#include "core/events/satscan_export.hpp"
#include "core/events/trajectory.hpp"

namespace clusterscan::events {

// Named as in the original. A vector that was not given is empty. Messages count rows from 1.
struct ClusArguments {
  MatrixView<double> data, pop;
  std::string dataincyn = "n";
  std::vector<double> rndm;  // rows of pop, from 1; a single NaN also means not given
  double m = 9;
  double eps = 0.1;
  std::vector<double> limx, limy, limz;
  double method = 1;
  double methk = 3;
  double start = 1;
  std::string export_files = "n";        // `export`
  std::optional<std::string> repexport;  // a plain prefix of the file names
};

struct ClusBreaks {
  Trajectory trajectory;  // res
  BreakFit fit;           // bc, and F, wdm and kmax of stat
  double wdms = 0;
  bool signif = false;
};

struct ClusResult {
  Matrix<double> pop;                // the pool without its first n rows, and a column of ones
  std::optional<ClusBreaks> breaks;  // methods 1 and 3
  std::optional<Circles> circles;    // methods 2 and 3
  std::vector<ExportedFile> files;   // for the caller to write; the names start with repexport
  std::vector<std::string> notices;  // what the original prints
  std::vector<std::string> warnings;
};

ClusResult clus(const ClusArguments& arguments, Job& job);

}  // namespace clusterscan::events
