// Vectors of hundreds of megabytes, which take longer to get from the system than to fill.
#ifndef JOINTSBM_LARGE_VECTORS_H
#define JOINTSBM_LARGE_VECTORS_H

#include <Rcpp/Lightest>
#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace jointsbm {

// Not yet filled. On Linux it asks for huge pages, and does without them if it is refused.
template <typename Vector>
Vector large_vector(R_xlen_t size) {
  Vector vector = Rcpp::no_init(size);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21U;
  char* start = reinterpret_cast<char*>(vector.begin());
  const std::size_t n_bytes = static_cast<std::size_t>(size) * sizeof(*vector.begin());
  const std::size_t skipped = kHugePage - reinterpret_cast<std::uintptr_t>(start) % kHugePage;
  if (n_bytes > 2 * kHugePage) madvise(start + skipped, n_bytes - kHugePage, MADV_HUGEPAGE);
#endif
  return vector;
}

}  // namespace jointsbm

#endif
