#include "core/events/satscan_export.hpp"

#include <cmath>
#include <iomanip>

#include "core/events/input.hpp"

namespace clusterscan::events {
namespace {

// A number as R writes it to a table: the fewest digits, up to 15, and an exponent where shorter.
std::string as_r_writes(double value) {
  if (value == 0) return "0";
  const std::string full = text(std::scientific, std::setprecision(14), std::abs(value));
  const std::size_t e = full.find('e');
  const std::size_t last = full.find_last_not_of("0.", e - 1);
  const std::string scientific = full.substr(0, last + 1) + full.substr(e);
  const int decimals = static_cast<int>(last ? last - 1 : 0) - std::stoi(full.substr(e + 1));
  const std::string fixed =
      text(std::fixed, std::setprecision(decimals > 0 ? decimals : 0), std::abs(value));
  return (value < 0 ? "-" : "") + (fixed.size() <= scientific.size() ? fixed : scientific);
}

}  // namespace

std::vector<ExportedFile> satscan_files(MatrixView<double> pool, const std::vector<bool>& is_case) {
  std::string cases, controls, people, places;
  for (std::size_t row = 0; row < pool.rows; ++row) {
    const std::string id = std::to_string(row + 1);
    cases += id + (is_case[row] ? "\t1\n" : "\t0\n");
    controls += id + (is_case[row] ? "\t0\n" : "\t1\n");
    people += id + "\t2004\t1\n";  // SaTScan needs a census year, and this is the original's
    places += id;
    for (std::size_t axis = 0; axis < pool.cols; ++axis) {
      places += '\t' + as_r_writes(pool(row, axis));
    }
    places += '\n';
  }
  return {{"cas.cas", cases}, {"ctl.ctl", controls}, {"popk.pop", people}, {"geo.geo", places}};
}

}  // namespace clusterscan::events
