// Rows of numbers for the kernels, laid out so that no register's worth straddles two cache lines.
#ifndef JOINTSBM_CORE_BLOCKMODEL_MODEL_ROWS_H
#define JOINTSBM_CORE_BLOCKMODEL_MODEL_ROWS_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/blockmodel/model/table.h"

namespace jointsbm::blockmodel {

class Rows {
 public:
  Rows() = default;
  Rows(const Rows& other) { *this = other; }
  Rows(Rows&&) = default;
  Rows& operator=(Rows&&) = default;
  ~Rows() = default;

  Rows& operator=(const Rows& other) {
    if (this == &other) return *this;
    reset(other.rows_, other.stride_);
    std::copy(other.row(0), other.row(rows_), row(0));
    return *this;
  }

  // Zeros, with each row padded. Keeps the memory.
  void reset(std::size_t rows, std::size_t columns) {
    constexpr std::size_t kLine = 64;
    rows_ = rows;
    stride_ = padded(columns);
    store_.assign(rows * stride_ + kLine / sizeof(double), 0.0);
    first_ = (kLine - reinterpret_cast<std::uintptr_t>(store_.data()) % kLine) / sizeof(double);
  }

  std::size_t rows() const { return rows_; }
  std::size_t stride() const { return stride_; }
  double* row(std::size_t r) { return store_.data() + first_ + r * stride_; }
  const double* row(std::size_t r) const { return store_.data() + first_ + r * stride_; }
  double& operator()(std::size_t r, std::size_t c) { return row(r)[c]; }
  double operator()(std::size_t r, std::size_t c) const { return row(r)[c]; }

 private:
  std::size_t rows_ = 0;
  std::size_t stride_ = 0;
  std::size_t first_ = 0;
  std::vector<double> store_;
};

}  // namespace jointsbm::blockmodel

#endif
