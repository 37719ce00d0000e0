// The screen, compiled once per instruction set (see support/simd.hpp). The including file defines
// Vector, multiply_add, larger, and larger_magnitude(peak, x) = max(peak, |x|) for peak >= 0.

constexpr std::size_t kVectorLanes = sizeof(Vector) / sizeof(float);

inline Vector broadcast(float x) { return x - Vector{}; }

// A row of lanes is kVectors vectors: enough separate sums to hide the latency of an addition.
template <std::size_t kVectors>
inline void record(const ScreenTask& task, std::size_t path, const Vector* peak) {
  for (std::size_t v = 0; v < kVectors; ++v) {
    reinterpret_cast<Vector*>(task.peaks)[path * kVectors + v] = peak[v];
    Vector& top = reinterpret_cast<Vector*>(task.top)[v];
    top = path == 0 ? peak[v] : larger(top, peak[v]);
  }
}

// Adds a site's row to the sums, and returns `norm` plus their squared norm.
template <std::size_t kWidth, std::size_t kVectors>
inline Vector add_row(Vector* sums, const Vector* row, Vector norm) {
#pragma GCC unroll 8
  for (std::size_t f = 0; f < kWidth; ++f) {
    sums[f] += row[f * kVectors];
    norm = multiply_add(sums[f], sums[f], norm);
  }
  return norm;
}

template <bool kOneSided>
inline Vector raised(Vector peak, Vector x) {
  return kOneSided ? larger(peak, x) : larger_magnitude(peak, x);
}

template <std::size_t kVectors, bool kOneSided>
void screen_single(const ScreenTask& task) {
  const Vector* batch = reinterpret_cast<const Vector*>(task.batch);
  for (std::size_t p = 0; p < task.n_paths; ++p) {
    const ScreenPath path = task.paths[p];
    Vector sums[kVectors] = {}, peak[kVectors] = {};
    for (std::size_t k = 0; k < path.length;) {
      const Vector weight = broadcast(path.weights[k]);
      if (path.weights[k] >= 0) {
        const Vector* row = batch + std::size_t{path.sites[k++]} * kVectors;
#pragma GCC unroll 8
        for (std::size_t v = 0; v < kVectors; ++v) {
          sums[v] += row[v];
          peak[v] = raised<kOneSided>(peak[v], sums[v] * weight);
        }
        continue;
      }
      Vector farthest[kVectors] = {};
#pragma GCC unroll 8
      for (std::size_t step = 0; step < kRunSteps; ++step) {
        const Vector* row = batch + std::size_t{path.sites[k++]} * kVectors;
#pragma GCC unroll 8
        for (std::size_t v = 0; v < kVectors; ++v) {
          sums[v] += row[v];
          farthest[v] = raised<kOneSided>(farthest[v], sums[v]);
        }
      }
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) peak[v] = larger(peak[v], farthest[v] * -weight);
    }
    for (Vector& value : peak) value *= value;
    record<kVectors>(task, p, peak);
  }
}

template <std::size_t kWidth, std::size_t kVectors>
void screen_several(const ScreenTask& task) {
  const Vector* batch = reinterpret_cast<const Vector*>(task.batch);
  for (std::size_t p = 0; p < task.n_paths; ++p) {
    const ScreenPath path = task.paths[p];
    Vector sums[kVectors][kWidth] = {}, peak[kVectors] = {};
    for (std::size_t k = 0; k < path.length; ++k) {
      const Vector* row = batch + std::size_t{path.sites[k]} * kWidth * kVectors;
      const Vector weight = broadcast(path.weights[k]);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) {
        peak[v] = larger(peak[v], add_row<kWidth, kVectors>(sums[v], row + v, Vector{}) * weight);
      }
    }
    record<kVectors>(task, p, peak);
  }
}

// Rows too wide for the registers. Several paths take each panel in turn, so that it stays in
// cache.
void screen_panels(const ScreenTask& task) {
  Vector* const scratch = reinterpret_cast<Vector*>(task.scratch);
  for (std::size_t begin = 0, end = 0; begin < task.n_paths; begin = end) {
    std::size_t steps = task.paths[end++].length;
    while (end < task.n_paths && steps + task.paths[end].length <= kPanelSteps) {
      steps += task.paths[end++].length;
    }
    for (std::size_t k = 0; k < steps; ++k) scratch[k] = Vector{};
    for (std::size_t panel = 0; panel < task.n_panels; ++panel) {
      const Vector* batch =
          reinterpret_cast<const Vector*>(task.batch) + panel * task.n_sites * kPanelWidth;
      task.job.checkpoint();
      Vector* norm = scratch;
      for (std::size_t p = begin; p < end; ++p) {
        const ScreenPath path = task.paths[p];
        Vector sums[kPanelWidth] = {};
        for (std::size_t k = 0; k < path.length; ++k, ++norm) {
          *norm = add_row<kPanelWidth, 1>(sums, batch + std::size_t{path.sites[k]} * kPanelWidth,
                                          *norm);
        }
      }
    }
    const Vector* norm = scratch;
    for (std::size_t p = begin; p < end; ++p) {
      Vector peak{};
      for (std::size_t k = 0; k < task.paths[p].length; ++k) {
        peak = larger(peak, *norm++ * broadcast(task.paths[p].weights[k]));
      }
      record<1>(task, p, &peak);
    }
  }
}

template <std::size_t kVectors>
Screen single(bool one_sided) {
  return {kVectors * kVectorLanes,
          one_sided ? screen_single<kVectors, true> : screen_single<kVectors, false>};
}

// Two vectors where the sums still fit sixteen registers and one would not fill a cache line.
template <std::size_t kWidth>
Screen several(bool narrow) {
  constexpr std::size_t kVectors = kWidth == 2 || (sizeof(Vector) < 64 && kWidth <= 5) ? 2 : 1;
  if (narrow) return {kVectorLanes, screen_several<kWidth, 1>};
  return {kVectors * kVectorLanes, screen_several<kWidth, kVectors>};
}

Screen choose(std::size_t width, bool one_sided, bool narrow) {
  constexpr Screen (*kSeveral[])(bool) = {several<2>, several<3>, several<4>, several<5>,
                                          several<6>, several<7>, several<8>};
  if (width == 1) return narrow ? single<1>(one_sided) : single<4>(one_sided);
  return width <= kPanelWidth ? kSeveral[width - 2](narrow) : Screen{kVectorLanes, screen_panels};
}
