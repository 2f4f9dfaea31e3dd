// In a two-mode graph each node and block is of the rows or of the columns, and only pairs of a
// row and a column exist.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_MODES_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_MODES_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace jointsbm::blockmodel {

// 0 for rows and 1 for columns. It is empty in a model of one mode, where all count as rows.
struct Modes {
  std::vector<std::uint8_t> of;

  bool two() const { return !of.empty(); }
  std::size_t n_modes() const { return two() ? 2 : 1; }
  std::size_t operator[](std::size_t at) const { return two() ? of[at] : 0; }
  bool pair_up(std::size_t a, std::size_t b) const { return !two() || of[a] != of[b]; }
  bool alike(std::size_t a, std::size_t b) const { return (*this)[a] == (*this)[b]; }
  std::size_t count(std::size_t mode) const {
    return static_cast<std::size_t>(std::count(of.begin(), of.end(), mode));
  }

  // Those of the first n that are in this mode.
  std::vector<std::size_t> members(std::size_t mode, std::size_t n) const {
    std::vector<std::size_t> found;
    for (std::size_t at = 0; at < n; ++at) {
      if ((*this)[at] == mode) found.push_back(at);
    }
    return found;
  }
};

}  // namespace jointsbm::blockmodel

#endif
