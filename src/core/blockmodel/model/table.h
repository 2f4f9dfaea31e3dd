// A small dense matrix, row by row.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_TABLE_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_TABLE_H

#include <algorithm>
#include <cstddef>
#include <vector>

namespace jointsbm::blockmodel {

// Rows of k numbers are padded with zeros to a whole number of vector registers.
inline std::size_t padded(std::size_t k) { return k <= 4 ? 4 : (k + 7) / 8 * 8; }

class Table {
 public:
  Table() = default;
  Table(std::size_t rows, std::size_t columns, double value = 0.0) { reset(rows, columns, value); }

  // Keeps the memory, so that a reused table costs no allocation.
  void reset(std::size_t rows, std::size_t columns, double value = 0.0) {
    rows_ = rows;
    columns_ = columns;
    cells_.assign(rows * columns, value);
  }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  double* row(std::size_t r) { return cells_.data() + r * columns_; }
  const double* row(std::size_t r) const { return cells_.data() + r * columns_; }
  double& operator()(std::size_t r, std::size_t c) { return cells_[r * columns_ + c]; }
  double operator()(std::size_t r, std::size_t c) const { return cells_[r * columns_ + c]; }
  std::vector<double> column(std::size_t c) const {
    std::vector<double> values(rows_);
    for (std::size_t r = 0; r < rows_; ++r) values[r] = (*this)(r, c);
    return values;
  }
  std::size_t largest_in_row(std::size_t r) const {
    return static_cast<std::size_t>(std::max_element(row(r), row(r) + columns_) - row(r));
  }
  std::vector<double>& cells() { return cells_; }
  const std::vector<double>& cells() const { return cells_; }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> cells_;
};

}  // namespace jointsbm::blockmodel

#endif
