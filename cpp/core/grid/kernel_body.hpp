// The loops of kernels.hpp. kernels.cpp includes this once per instruction set, after kVectorBytes.

template <class T>
struct Loops {
  typedef T Vector __attribute__((vector_size(kVectorBytes), aligned(sizeof(T)), may_alias));
  typedef std::uint64_t Words __attribute__((vector_size(kVectorBytes)));
  static constexpr std::size_t kLanes = kVectorBytes / sizeof(T);

  static void add(T* out, const T* const* sources, std::size_t n_sources, std::size_t count) {
    for (std::size_t x = 0; x < count; x += 4 * kLanes) {
      const Vector* in = reinterpret_cast<const Vector*>(sources[0] + x);
      Vector a = in[0], b = in[1], c = in[2], d = in[3];
      for (std::size_t k = 1; k < n_sources; ++k) {
        in = reinterpret_cast<const Vector*>(sources[k] + x);
        a += in[0], b += in[1], c += in[2], d += in[3];
      }
      Vector* sums = reinterpret_cast<Vector*>(out + x);
      sums[0] = a, sums[1] = b, sums[2] = c, sums[3] = d;
    }
  }

  static T largest(const T* values, std::size_t count) {
    const Vector* in = reinterpret_cast<const Vector*>(values);
    Vector a = in[0], b = in[1];
    for (std::size_t k = 2; k * kLanes < count; k += 2) {
      a = in[k] > a ? in[k] : a;
      b = in[k + 1] > b ? in[k + 1] : b;
    }
    a = b > a ? b : a;
    T best = a[0];
    for (std::size_t lane = 1; lane < kLanes; ++lane) best = a[lane] > best ? a[lane] : best;
    return best;
  }

  static void find_above(const T* values, std::size_t count, T limit,
                         std::vector<std::size_t>& found) {
    constexpr std::size_t kWords = kVectorBytes / 8, kPerWord = kLanes / kWords;
    for (std::size_t x = 0; x < count; x += kLanes) {
      const Words above = (Words)(*reinterpret_cast<const Vector*>(values + x) > limit);
      std::uint64_t any = 0;
      for (std::size_t word = 0; word < kWords; ++word) any |= above[word];
      if (!any) continue;
      for (std::size_t word = 0; word < kWords; ++word) {
        if (!above[word]) continue;
        for (std::size_t at = x + word * kPerWord; at < x + (word + 1) * kPerWord; ++at) {
          if (values[at] > limit) found.push_back(at);
        }
      }
    }
  }
};
