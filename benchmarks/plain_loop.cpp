// The scan as one would first write it: double precision, one replicate at a time.
// With BLOCKS and WIDTH defined, the compiler knows the shape of the data, as if the loop had been
// written for this one data set.
#include <algorithm>
#include <cstdint>
#include <vector>

// `features` is [site][block][width], and `neighbours` is [centre][length], nearest first.
extern "C" void plain_loop(const double* features, const std::int32_t* neighbours,
                           const std::int64_t* permutations, int n_sites, int n_blocks, int width,
                           int length, int n_replicates, double* maxima) {
#ifdef WIDTH
  n_blocks = BLOCKS;
  width = WIDTH;
#endif
  const std::size_t n = n_sites, columns = n_blocks * width;
  std::vector<double> rows(n * columns), sum(columns), factor(length);
  for (int k = 1; k <= length; ++k) factor[k - 1] = n_sites / (1.0 * k * (n_sites - k));
  for (int m = 0; m < n_replicates; ++m) {
    for (std::size_t i = 0; i < n; ++i) {
      std::copy_n(features + permutations[m * n + i] * columns, columns, &rows[i * columns]);
    }
    double best = 0;
    for (std::size_t center = 0; center < n; ++center) {
      std::fill(sum.begin(), sum.end(), 0.0);
      for (int k = 0; k < length; ++k) {
        const double* row = &rows[neighbours[center * length + k] * columns];
        for (int block = 0; block < n_blocks; ++block) {
          double squares = 0;
          for (int f = block * width; f < (block + 1) * width; ++f) {
            sum[f] += row[f];
            squares += sum[f] * sum[f];
          }
          best = std::max(best, squares * factor[k]);
        }
      }
    }
    maxima[m] = best;
  }
}
