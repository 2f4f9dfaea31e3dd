// Counts between blocks, and edges drawn from them.
#include "bindings.h"
#include "core/block_counts.h"
#include "core/sampler.h"

// Gives edges and pairs, each k x k x graphs.
// [[Rcpp::export(rng = false)]]
Rcpp::List count_by_block(SEXP handle, const Rcpp::IntegerVector& labels, int k,
                          const Rcpp::List& run) {
  const jointsbm::Collection& graphs = jointsbm::collection_of(handle);
  const std::vector<std::size_t> offsets = jointsbm::node_offsets(graphs);
  const std::vector<jointsbm::Label> blocks = jointsbm::labels_from_r(labels);
  const auto side = static_cast<std::size_t>(k);
  Rcpp::NumericVector edges(static_cast<R_xlen_t>(side * side * graphs.size()));
  Rcpp::NumericVector pairs(edges.size());
  edges.attr("dim") = pairs.attr("dim") = std::vector<int>{k, k, static_cast<int>(graphs.size())};
  double* edge_cells = edges.begin();
  double* pair_cells = pairs.begin();
  jointsbm::Runner runner = jointsbm::runner_of(run);
  jointsbm::for_each_graph(graphs, runner, [&](std::size_t g) {
    jointsbm::count_blocks(graphs[g], blocks.data() + offsets[g], side,
                           edge_cells + g * side * side, pair_cells + g * side * side);
  });
  return Rcpp::List::create(Rcpp::Named("edges") = edges, Rcpp::Named("pairs") = pairs);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List sample_edges(const Rcpp::IntegerVector& labels, const Rcpp::NumericMatrix& rates,
                        const std::vector<double>& out_weights,
                        const std::vector<double>& in_weights, const std::string& family,
                        bool directed, const Rcpp::List& run) {
  const jointsbm::Runner interrupts = jointsbm::runner_of(run);
  jointsbm::Random random(jointsbm::seed_of(run));
  const jointsbm::DrawnEdges drawn =
      jointsbm::draw_edges({jointsbm::labels_from_r(labels), static_cast<std::size_t>(rates.nrow()),
                            std::vector<double>(rates.begin(), rates.end()), out_weights,
                            in_weights, &jointsbm::blockmodel::family_named(family), directed},
                           random);
  Rcpp::NumericVector ends = Rcpp::no_init(static_cast<R_xlen_t>(drawn.ends.size()));
  std::transform(drawn.ends.begin(), drawn.ends.end(), ends.begin(),
                 [](jointsbm::NodeId node) { return node + 1.0; });
  return Rcpp::List::create(Rcpp::Named("ends") = ends, Rcpp::Named("rates") = drawn.rates);
}
