#pragma once

#include <sstream>
#include <string>

namespace clusterscan {

// The parts in a row, as a message. Numbers have up to fifteen digits.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  stream.precision(15);
  (stream << ... << parts);
  return stream.str();
}

}  // namespace clusterscan
