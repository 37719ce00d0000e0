#include <doctest/doctest.h>

#include "core/events/clus.hpp"
#include "core/events/event_scan.hpp"
#include "samples.hpp"

namespace clusterscan::events {
namespace {

// The first 30 of 70 cases are crowded into a corner, and two share an address.
Matrix<double> crowded_cases(std::size_t dimensions) {
  Matrix<double> cases = uniform(70, dimensions, 1);
  for (std::size_t i = 0; i < 30 * dimensions; ++i) cases.values[i] /= 20;
  std::copy_n(cases.row(0), dimensions, cases.row(1));
  return cases;
}

}  // namespace

TEST_CASE("scan_events finds crowded cases, on any threads") {
  for (const std::size_t dimensions : {2, 3}) {
    const Matrix<double> cases = crowded_cases(dimensions), people = uniform(900, dimensions, 2);
    EventData data;
    data.cases = cases;
    data.population = people;
    const EventScan scan(data, {});
    Job one(1), three(3);
    const Matrix<double> null = scan.replicates({1, 0, 19}, one);
    CHECK(scan.replicates({1, 0, 19}, three).values == null.values);
    const EventResult result = scan.result(null, 0.05, 10, three);
    CHECK(result.pvalue == 0.05);
    CHECK(result.most_likely.cases.front() < 30);
    CHECK(result.most_likely.center[0] < 0.2);
  }
}

TEST_CASE("clus finds them by breaks and by a circle") {
  Matrix<double> cases = crowded_cases(2), people = uniform(300, 2, 2);
  for (double& x : cases.values) x *= 100;
  for (double& x : people.values) x *= 100;
  ClusArguments arguments;
  arguments.data = cases;
  arguments.pop = people;
  arguments.limx = arguments.limy = {0, 100};
  arguments.method = 3;
  arguments.export_files = "y";
  arguments.repexport = "";
  Job job(2);
  const ClusResult result = clus(arguments, job);
  CHECK(result.breaks.value().signif);
  CHECK(result.circles.has_value());
  CHECK(result.files.size() == 4);
}

}  // namespace clusterscan::events
