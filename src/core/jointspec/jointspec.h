// Algorithm 1 of Gomes, Rao and Neville, as rounds between a driver and the graphs.
#ifndef JOINTSBM_CORE_JOINTSPEC_JOINTSPEC_H
#define JOINTSBM_CORE_JOINTSPEC_JOINTSPEC_H

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/random.h"
#include "core/spectral/embedding.h"
#include "core/sums.h"

namespace jointsbm::jointspec {

// A request is one of these, followed by its values.
enum class Step : std::uint8_t {
  kScatter,  // Draws labels at random. Replies with the k block sizes, as do the next three.
  kCount,
  kReseed,  // Given two blocks, moves a random half of the first to the second.
  kAssign,  // Given the sizes and W. The reply ends with the number of labels that changed.
  kWeigh,   // Given the same. Replies with the weighted sizes, the weighted sums and the loss.
};

// Turns eigenvectors into the paper's Q*: |U D| sqrt(|V| / |V_n|).
void transform(Embedding& embedding, double total_nodes);

// One graph's side of the algorithm.
class GraphRun {
 public:
  GraphRun(Embedding eigenvectors, std::size_t k, double total_nodes, Random random);

  void answer(const std::vector<double>& request, Sums& reply);

  const std::vector<Label>& labels() const { return labels_; }
  void set_labels(std::vector<Label> labels);
  Embedding embedding() const;

 private:
  void shift(std::size_t node, double sign);
  void move(std::size_t node, std::size_t block);
  std::size_t assign(const double* totals, const double* centres);
  void weigh(const double* totals, const double* centres, Sums& reply) const;

  Embedding embedding_;  // Without its rows, which are in `tiles_`.
  std::vector<double> tiles_;
  std::size_t k_;
  double total_nodes_;
  Random random_;
  std::vector<Label> labels_;
  std::vector<double> sizes_;
  std::vector<double> sums_;     // Of the rows in each block.
  std::vector<double> squares_;  // Of each column.
};

struct Settings {
  std::size_t max_iterations = 0;
  double tolerance = 0.0;  // Of the change in the loss, relative to the loss.
  bool scatter = true;     // Otherwise it starts from the labels that the graphs have.
};

enum class Stop : std::uint8_t { kSettled, kTolerance, kMaxIterations };

struct Run {
  std::vector<double> centres;  // W, row by row.
  double loss = 0.0;
  std::size_t iterations = 0;
  Stop stop = Stop::kMaxIterations;
};

// Has every graph answer a request, and adds up the replies.
using Exchange = std::function<Sums(const std::vector<double>& request, std::size_t reply_size)>;

Run iterate(std::size_t k, const Settings& settings, const Exchange& exchange);

}  // namespace jointsbm::jointspec

#endif
