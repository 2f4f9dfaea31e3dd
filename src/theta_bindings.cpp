// The estimators of Theta, from each graph's counts.
#include <RcppArmadillo/Light>

// `edges` and `pairs` are k x k x graphs. A cell with no pair anywhere is NA.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix pool_theta(Rcpp::NumericVector edges, Rcpp::NumericVector pairs, int k,
                               bool mean_of_graphs) {
  const auto side = static_cast<arma::uword>(k);
  const arma::uword n_cells = side * side;
  const auto n_graphs = static_cast<arma::uword>(edges.size()) / n_cells;
  const arma::mat seen(edges.begin(), n_cells, n_graphs, false, true);
  const arma::mat possible(pairs.begin(), n_cells, n_graphs, false, true);
  arma::vec top(n_cells, arma::fill::zeros);
  arma::vec bottom(n_cells, arma::fill::zeros);
  for (arma::uword g = 0; g < n_graphs; ++g) {
    if (mean_of_graphs) {
      top += seen.col(g) / arma::clamp(possible.col(g), 1.0, arma::datum::inf);
      bottom += arma::clamp(possible.col(g), 0.0, 1.0);
    } else {
      top += seen.col(g);
      bottom += possible.col(g);
    }
  }
  Rcpp::NumericMatrix theta(k, k);
  for (arma::uword cell = 0; cell < n_cells; ++cell) {
    theta[cell] = bottom[cell] > 0.0 ? top[cell] / bottom[cell] : NA_REAL;
  }
  return theta;
}
