// Bad input is std::invalid_argument, whose message reaches the user in Python and in R.
#pragma once

#include <stdexcept>
#include <string>

namespace clusterscan {

template <class Message>
void require(bool condition, const Message& message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace clusterscan
