#include "bindings/convert.hpp"
#include "core/support/memory.hpp"
#include "core/support/pvalue.hpp"
#include "core/support/simd.hpp"

namespace clusterscan::bindings {

void register_support(py::module_ module) {
  module.attr("compiler") = __VERSION__;
  module.def("has_openmp", has_openmp);
  module.def("default_threads", default_threads);
  module.def("supported_simd", [] { return simd_name(supported_simd()); });
  module.def("active_simd", [] { return simd_name(active_simd()); });
  module.def("require_memory", require_memory, "n_bytes"_a, "what"_a);
  module.def(
      "pvalue",
      [](double index, const Array<double>& null) {
        return NullDistribution(to_vector(null)).pvalue(index);
      },
      "index"_a, "null"_a);
}

}  // namespace clusterscan::bindings
