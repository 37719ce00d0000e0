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

// Hides how a row's address came about. The compiler would repeat its two parts in each load, and
// Intel's cores split such a load from its addition.
template <std::size_t kRowVectors>
inline const Vector* row_at(const Vector* batch, std::size_t site) {
  const Vector* row = batch + site * kRowVectors;
  asm("" : "+r"(row));
  return row;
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

// A walk is the state of one path in every lane: `step` takes it from `begin` to `end`.
template <std::size_t kVectors, bool kOneSided>
struct SingleWalk {
  Vector sums[kVectors], peak[kVectors];
  std::size_t n_weights;

  void step(const Vector* batch, ScreenPath path, std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end;) {
      const Vector weight = broadcast(path.weights[n_weights]);
      if (path.weights[n_weights++] >= 0) {
        const Vector* row = row_at<kVectors>(batch, path.sites[k++]);
#pragma GCC unroll 8
        for (std::size_t v = 0; v < kVectors; ++v) {
          sums[v] += row[v];
          peak[v] = raised<kOneSided>(peak[v], sums[v] * weight);
        }
        continue;
      }
      Vector farthest[kVectors] = {};
#pragma GCC unroll 8
      for (std::size_t taken = 0; taken < kRunSteps; ++taken) {
        const Vector* row = row_at<kVectors>(batch, path.sites[k++]);
#pragma GCC unroll 8
        for (std::size_t v = 0; v < kVectors; ++v) {
          sums[v] += row[v];
          farthest[v] = raised<kOneSided>(farthest[v], sums[v]);
        }
      }
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) peak[v] = larger(peak[v], farthest[v] * -weight);
    }
  }
  void finish(const ScreenTask& task, std::size_t path) {
    for (Vector& value : peak) value *= value;
    record<kVectors>(task, path, peak);
  }
};

template <std::size_t kWidth, std::size_t kVectors>
struct SeveralWalk {
  Vector sums[kVectors][kWidth], peak[kVectors];

  void step(const Vector* batch, ScreenPath path, std::size_t begin, std::size_t end) {
#pragma GCC unroll 2
    for (std::size_t k = begin; k < end; ++k) {
      const Vector* row = row_at<kWidth * kVectors>(batch, path.sites[k]);
      const Vector weight = broadcast(path.weights[k]);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < kVectors; ++v) {
        const Vector first = sums[v][0] += row[v];
        const Vector norm =
            add_row<kWidth - 1, kVectors>(sums[v] + 1, row + kVectors + v, first * first);
        peak[v] = larger(peak[v], norm * weight);
      }
    }
  }
  void finish(const ScreenTask& task, std::size_t path) { record<kVectors>(task, path, peak); }
};

// Adds one panel's share of the squared norm at each step.
struct PanelWalk {
  Vector sums[kPanelWidth];
  Vector* norms;

  void step(const Vector* batch, ScreenPath path, std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      const Vector* row = row_at<kPanelWidth>(batch, path.sites[k]);
      norms[k] = add_row<kPanelWidth, 1>(sums, row, norms[k]);
    }
  }
};

// Neighbouring centres meet the same sites at about the same steps. Their paths take turns, a
// stretch at a time, so that those sites are still in cache however long the paths are.
template <class Walk>
inline void walk_abreast(Walk* walks, const Vector* batch, const ScreenPath* paths,
                         std::size_t count) {
  constexpr std::size_t kStretch = 64 * kRunSteps;
  for (std::size_t begin = 0, unfinished = count; unfinished > 0; begin += kStretch) {
    for (std::size_t p = 0; p < count; ++p) {
      if (paths[p].length < begin) continue;
      std::size_t end = begin + kStretch;
      if (paths[p].length < end) end = paths[p].length, --unfinished;
      Walk walk = walks[p];  // a copy stays in registers
      walk.step(batch, paths[p], begin, end);
      walks[p] = walk;
    }
  }
}

inline std::size_t abreast(std::size_t first, std::size_t end) {
  return end - first < kPathsAbreast ? end - first : kPathsAbreast;
}

template <class Walk>
void screen_rows(const ScreenTask& task) {
  for (std::size_t first = 0; first < task.n_paths; first += kPathsAbreast) {
    const std::size_t count = abreast(first, task.n_paths);
    Walk walks[kPathsAbreast] = {};
    walk_abreast(walks, reinterpret_cast<const Vector*>(task.batch), task.paths + first, count);
    for (std::size_t p = 0; p < count; ++p) walks[p].finish(task, first + p);
  }
}

// Rows too wide for the registers. Several paths take each panel in turn, so that it stays in
// cache.
void screen_panels(const ScreenTask& task) {
  Vector* const scratch = reinterpret_cast<Vector*>(task.scratch);
  for (std::size_t begin = 0, end = 0; begin < task.n_paths; begin = end) {
    std::size_t steps = 0;
    while (end < task.n_paths &&
           (end - begin < kPathsAbreast || steps + task.paths[end].length <= kPanelSteps)) {
      steps += task.paths[end++].length;
    }
    for (std::size_t k = 0; k < steps; ++k) scratch[k] = Vector{};
    for (std::size_t panel = 0; panel < task.n_panels; ++panel) {
      const Vector* batch =
          reinterpret_cast<const Vector*>(task.batch) + panel * task.n_sites * kPanelWidth;
      task.job.checkpoint();
      Vector* norms = scratch;
      for (std::size_t first = begin; first < end; first += kPathsAbreast) {
        PanelWalk walks[kPathsAbreast] = {};
        for (std::size_t p = 0; p < abreast(first, end); ++p) {
          walks[p].norms = norms;
          norms += task.paths[first + p].length;
        }
        walk_abreast(walks, batch, task.paths + first, abreast(first, end));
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
  return {kVectors * kVectorLanes, one_sided ? screen_rows<SingleWalk<kVectors, true>>
                                             : screen_rows<SingleWalk<kVectors, false>>};
}

// Two vectors where the sums still fit sixteen registers and one would not fill a cache line.
template <std::size_t kWidth>
Screen several(std::size_t max_lanes) {
  constexpr std::size_t kVectors = kWidth == 2 || (sizeof(Vector) < 64 && kWidth <= 5) ? 2 : 1;
  if (max_lanes < kVectors * kVectorLanes)
    return {kVectorLanes, screen_rows<SeveralWalk<kWidth, 1>>};
  return {kVectors * kVectorLanes, screen_rows<SeveralWalk<kWidth, kVectors>>};
}

Screen choose(std::size_t width, bool one_sided, std::size_t max_lanes) {
  constexpr Screen (*kSeveral[])(std::size_t) = {several<2>, several<3>, several<4>, several<5>,
                                                 several<6>, several<7>, several<8>};
  if (width == 1) return max_lanes < 4 * kVectorLanes ? single<1>(one_sided) : single<4>(one_sided);
  return width <= kPanelWidth ? kSeveral[width - 2](max_lanes)
                              : Screen{kVectorLanes, screen_panels};
}
