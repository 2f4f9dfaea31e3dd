// The likelihood fit's inputs and results, between R lists and the core's types.
#ifndef JOINTSBM_BLOCKMODEL_CONVERSIONS_H
#define JOINTSBM_BLOCKMODEL_CONVERSIONS_H

#include <cstddef>
#include <vector>

#include "bindings.h"
#include "core/blockmodel/search/fit.h"

namespace jointsbm::blockmodel {

inline Table table_from_r(const Rcpp::NumericMatrix& matrix) {
  Table table(static_cast<std::size_t>(matrix.nrow()), static_cast<std::size_t>(matrix.ncol()));
  for (std::size_t r = 0; r < table.rows(); ++r) {
    for (std::size_t c = 0; c < table.columns(); ++c) table(r, c) = matrix(r, c);
  }
  return table;
}

inline Rcpp::NumericMatrix to_r(const Table& table) {
  Rcpp::NumericMatrix matrix(static_cast<int>(table.rows()), static_cast<int>(table.columns()));
  for (std::size_t r = 0; r < table.rows(); ++r) {
    for (std::size_t c = 0; c < table.columns(); ++c) matrix(r, c) = table(r, c);
  }
  return matrix;
}

inline Parameters parameters_from_r(const Rcpp::List& list) {
  return {table_from_r(list["theta"]), Rcpp::as<std::vector<double>>(list["concentration"]),
          table_from_r(list["features"]), table_from_r(list["scatter"]), list["weight_shape"]};
}

inline Rcpp::List to_r(const Parameters& parameters) {
  return Rcpp::List::create(Rcpp::Named("theta") = to_r(parameters.theta),
                            Rcpp::Named("concentration") = parameters.concentration,
                            Rcpp::Named("features") = to_r(parameters.features),
                            Rcpp::Named("scatter") = to_r(parameters.scatter),
                            Rcpp::Named("weight_shape") = parameters.weight_shape);
}

// From core_model().
inline Model model_from_r(const Rcpp::List& list) {
  Model model;
  model.family = &family_named(Rcpp::as<std::string>(list["family"]));
  model.directed = list["directed"];
  model.degree_correct = list["degree_correct"];
  model.per_graph_density = list["per_graph_density"];
  model.n_named = Rcpp::as<std::size_t>(list["n_named"]);
  for (const int n_levels : Rcpp::as<std::vector<int>>(list["n_levels"])) {
    model.attributes.push_back({static_cast<std::size_t>(n_levels), model.n_features()});
  }
  return model;
}

// From new_plan().
inline Plan plan_from_r(const Rcpp::List& list) {
  Plan plan;
  for (const int k : Rcpp::as<std::vector<int>>(list["candidates"])) {
    plan.candidates.push_back(static_cast<std::size_t>(k));
  }
  plan.stop_early = list["stop_early"];
  plan.initial_k = Rcpp::as<std::size_t>(list["initial_k"]);
  const Rcpp::RObject initial = list["initial"];
  if (!initial.isNULL()) plan.initial = parameters_from_r(Rcpp::List(initial));
  plan.keep_numbers = list["keep_numbers"];
  plan.hold_parameters = list["hold_parameters"];
  plan.max_iterations = Rcpp::as<std::size_t>(list["max_iter"]);
  plan.tolerance = list["tol"];
  const Rcpp::RObject draws = list["draws"];
  if (!draws.isNULL()) plan.draws = Rcpp::as<std::size_t>(draws);
  const Rcpp::List ends = list["ends"];
  for (R_xlen_t e = 0; e < ends.size(); ++e) {
    const Rcpp::List end = ends[e];
    plan.ends.push_back({parameters_from_r(end["parameters"]), end["weight"]});
  }
  return plan;
}

inline Rcpp::List to_r(const Outcome& outcome) {
  Table tried(outcome.tried.size(), 3);
  for (std::size_t row = 0; row < tried.rows(); ++row) {
    tried(row, 0) = static_cast<double>(outcome.tried[row].k);
    tried(row, 1) = outcome.tried[row].bound;
    tried(row, 2) = outcome.tried[row].criterion;
  }
  Rcpp::List ends;
  for (const End& end : outcome.ends) {
    ends.push_back(Rcpp::List::create(Rcpp::Named("parameters") = to_r(end.parameters),
                                      Rcpp::Named("weight") = end.weight));
  }
  return Rcpp::List::create(
      Rcpp::Named("draws") = static_cast<int>(outcome.draws), Rcpp::Named("ends") = ends,
      Rcpp::Named("ends_count_alike") = outcome.ends_count_alike,
      Rcpp::Named("end_agreement") = outcome.end_agreement,
      Rcpp::Named("theta_mean") = to_r(outcome.theta_mean),
      Rcpp::Named("theta_variance") = to_r(outcome.theta_variance),
      Rcpp::Named("parameters") = to_r(outcome.parameters),
      Rcpp::Named("log_lik") = outcome.log_likelihood, Rcpp::Named("n_pairs") = outcome.n_pairs,
      Rcpp::Named("degree_dispersion") = outcome.degree_dispersion,
      Rcpp::Named("trace") = outcome.trace, Rcpp::Named("converged") = outcome.converged,
      Rcpp::Named("tried") = to_r(tried));
}

}  // namespace jointsbm::blockmodel

#endif
