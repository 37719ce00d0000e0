#include "core/grid/field.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/support/require.hpp"
#include "core/support/text.hpp"

namespace clusterscan::grid {
namespace {

constexpr double kHuge = 1e150;  // sums of squares stay finite

bool is_whole(double value) {
  return std::abs(value) >= 0x1p52 ||
         value == static_cast<double>(static_cast<std::int64_t>(value));
}

template <class Bad>
[[noreturn]] void refuse(FieldView field, Bad bad, const std::string& reason) {
  const auto at = static_cast<std::size_t>(
      std::find_if(field.data, field.data + field.size(), bad) - field.data);
  const std::string value = std::isnan(field.data[at]) ? "a missing value" : text(field.data[at]);
  throw std::invalid_argument("field has " + value + " at row " + std::to_string(at / field.cols) +
                              ", column " + std::to_string(at % field.cols) +
                              " (counting from 0), but " + reason);
}

FieldSummary summarize(FieldView field) {
  std::size_t n_observed = 0;
  double total = 0, least = std::numeric_limits<double>::infinity(), most = -least;
  bool whole = true;
  for (std::size_t row = 0; row < field.rows; ++row) {
    double row_total = 0;
    for (const double* cell = field.row(row); cell < field.row(row + 1); ++cell) {
      if (std::isnan(*cell)) continue;
      ++n_observed;
      row_total += *cell;
      least = std::min(least, *cell);
      most = std::max(most, *cell);
      whole = whole && is_whole(*cell);
    }
    total += row_total;
  }
  return {n_observed, total / static_cast<double>(n_observed), least, most, whole};
}

void require_counts(FieldView field, const FieldSummary& summary, const Model& model) {
  const bool binomial = model.family() == Family::binomial;
  const double least = model.sd() == 0 ? model.mean() : 0;
  const double most = model.sd() == 0 ? model.mean() : binomial ? model.trials() : kHuge;
  if (summary.whole && summary.least >= least && summary.most <= most) return;
  refuse(
      field, [&](double cell) { return cell < least || cell > most || !is_whole(cell); },
      least == most ? "the model gives only " + text(most)
      : !binomial   ? "a Poisson model gives only whole numbers from 0 up"
      : most == 1   ? "a Bernoulli model gives only 0 and 1"
                    : "the binomial model gives only whole numbers from 0 to " + text(most));
}

void require_variation(const FieldSummary& summary) {
  require(summary.least < summary.most, "field does not vary: every observed cell is " +
                                            text(summary.least) +
                                            ", so it can only be tested against a given model");
}

}  // namespace

FieldSummary check_field(FieldView field, const std::optional<Model>& model) {
  require(field.size() <= 0xffffffff, "field must have fewer than 2^32 cells");
  const FieldSummary summary = summarize(field);
  require(summary.n_observed > 0, "field has no observed cell");
  if (std::max(-summary.least, summary.most) > kHuge) {
    refuse(
        field, [](double cell) { return std::abs(cell) > kHuge; },
        "its values must be finite, and at most 1e150 in size");
  }
  if (!model) {
    require_variation(summary);
  } else if (summary.n_observed < field.size()) {
    refuse(
        field, [](double cell) { return std::isnan(cell); },
        "only the permutation test allows missing cells: give no model");
  } else if (model->is_count()) {
    require_counts(field, summary, *model);
  }
  return summary;
}

std::vector<double> fit_model(FieldView field, const std::string& family) {
  require(family == "bernoulli" || family == "poisson" || family == "normal",
          "only a 'bernoulli', 'poisson' or 'normal' model can be fitted, not '" + family + "'");
  // Any member of the family has the same possible values.
  const Model member = family == "normal" ? Model::normal(0, 1) : Model::named(family, {0.5});
  const FieldSummary summary = check_field(field, member);
  require_variation(summary);
  if (member.is_count()) return {summary.mean};
  const double range = summary.most - summary.least;  // tiny values would underflow when squared
  double squares = 0;
  for (std::size_t at = 0; at < field.size(); ++at) {
    const double deviation = (field.data[at] - summary.mean) / range;
    squares += deviation * deviation;
  }
  return {summary.mean, range * std::sqrt(squares / static_cast<double>(field.size()))};
}

}  // namespace clusterscan::grid
