// A result on its way to R. Making one calls nothing of R's, so it cannot cause a jump.
#pragma once

#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/support/matrix.hpp"

namespace clusterscan::r {

struct Value {
  enum class Kind { list, numbers, matrix, strings };

  Value() = default;
  Value(Matrix<double> matrix) : kind(Kind::matrix), numbers(std::move(matrix)) {}
  Value(std::vector<std::string> texts) : kind(Kind::strings), strings(std::move(texts)) {}
  Value(const std::string& text) : Value(std::vector<std::string>{text}) {}
  Value(const char* text) : Value(std::string(text)) {}

  template <class Number>
  Value(const std::vector<Number>& values) : kind(Kind::numbers), numbers(values.size(), 1) {
    numbers.values.assign(values.begin(), values.end());
  }
  template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
  Value(Number number) : kind(Kind::numbers), numbers(1, 1, static_cast<double>(number)) {}

  // A list's items are all named, or none is.
  void add(Value item) { items.push_back(std::move(item)); }
  void add(const std::string& name, Value item) {
    strings.push_back(name);
    add(std::move(item));
  }

  Kind kind = Kind::list;
  Matrix<double> numbers;
  std::vector<std::string> strings;  // or the names of a list
  std::vector<Value> items;
};

}  // namespace clusterscan::r
