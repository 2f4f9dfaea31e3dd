// What a check of fit measures of graphs.
#include "bindings.h"
#include "core/goodness/fingerprint.h"
#include "core/goodness/structure.h"

// `places` is empty, or has each node's position in its graph, for all the graphs in turn.
// [[Rcpp::export(rng = false)]]
std::vector<double> collection_fingerprints(SEXP handle, const Rcpp::IntegerVector& places) {
  const jointsbm::Collection& graphs = jointsbm::collection_of(handle);
  const std::vector<std::size_t> offsets = jointsbm::node_offsets(graphs);
  const std::vector<jointsbm::Label> own = jointsbm::labels_from_r(places);
  if (!own.empty() && own.size() != offsets.back()) Rcpp::stop("Each node needs a place.");
  std::vector<double> found(graphs.size());
  for (std::size_t g = 0; g < graphs.size(); ++g) {
    found[g] = static_cast<double>(
        jointsbm::check::fingerprint(graphs[g], own.empty() ? nullptr : own.data() + offsets[g]));
  }
  return found;
}

// `rows` are the nodes of the first mode, or empty if there is one mode. Partners and distances are
// found only if they are wanted.
// [[Rcpp::export(rng = false)]]
Rcpp::List measure_structure(const Rcpp::IntegerVector& from, const Rcpp::IntegerVector& to,
                             int n_nodes, const Rcpp::IntegerVector& rows, bool partners,
                             bool distances, const Rcpp::List& run) {
  namespace check = jointsbm::check;
  const auto is_node = [n_nodes](int node) { return node >= 1 && node <= n_nodes; };
  for (const Rcpp::IntegerVector* nodes : {&from, &to, &rows}) {
    if (!std::all_of(nodes->begin(), nodes->end(), is_node)) Rcpp::stop("A node is out of range.");
  }
  if (n_nodes < 0 || from.size() != to.size()) Rcpp::stop("Each edge needs two ends.");
  const jointsbm::Runner interrupts = jointsbm::runner_of(run);
  const check::Skeleton graph(static_cast<std::size_t>(n_nodes), jointsbm::labels_from_r(from),
                              jointsbm::labels_from_r(to));
  const bool two_modes = rows.size() > 0;
  std::vector<double> shared;
  if (partners) {
    shared = two_modes ? check::partners_of_pairs(graph, jointsbm::labels_from_r(rows))
                       : check::partners_of_edges(graph);
  }
  return Rcpp::List::create(
      Rcpp::Named("joined_pairs") = static_cast<double>(graph.n_joined_pairs()),
      Rcpp::Named("partners") = shared,
      Rcpp::Named("short_paths") = check::count_short_paths(graph, two_modes),
      Rcpp::Named("distance") = distances ? check::mean_distance(graph) : NA_REAL);
}
