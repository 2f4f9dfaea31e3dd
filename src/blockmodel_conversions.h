// The likelihood fit's inputs and results, between R lists and the core's types.
#ifndef JOINTSBM_BLOCKMODEL_CONVERSIONS_H
#define JOINTSBM_BLOCKMODEL_CONVERSIONS_H

#include <cstddef>
#include <vector>

#include "bindings.h"
#include "core/blockmodel/driver/fit.h"
#include "core/blockmodel/terms/design.h"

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

// Modes count from 1 in R.
inline Modes modes_from_r(const int* modes, std::size_t n) {
  Modes result;
  for (std::size_t at = 0; at < n; ++at) result.of.push_back(modes[at] == 2 ? 1 : 0);
  return result;
}

inline Modes modes_from_r(const Rcpp::IntegerVector& modes) {
  return modes_from_r(modes.begin(), static_cast<std::size_t>(modes.size()));
}

inline Parameters parameters_from_r(const Rcpp::List& list) {
  return {table_from_r(list["theta"]),
          Rcpp::as<std::vector<double>>(list["concentration"]),
          table_from_r(list["features"]),
          table_from_r(list["scatter"]),
          list["weight_shape"],
          {table_from_r(list["value_mean"]), table_from_r(list["value_variance"]),
           table_from_r(list["value_scatter"]), list["effect_variance"]},
          modes_from_r(list["modes"]),
          list.containsElementNamed("kinds") ? table_from_r(list["kinds"]) : Table(),
          nullptr,
          list.containsElementNamed("coefficients") ? table_from_r(list["coefficients"])
                                                    : Table(kParts, 0)};
}

inline Rcpp::List to_r(const Parameters& parameters) {
  using Rcpp::Named;
  const ValueParameters& values = parameters.values;
  std::vector<int> modes(parameters.modes.of.begin(), parameters.modes.of.end());
  for (int& mode : modes) ++mode;
  return Rcpp::List::create(
      Named("theta") = to_r(parameters.theta), Named("concentration") = parameters.concentration,
      Named("features") = to_r(parameters.features), Named("scatter") = to_r(parameters.scatter),
      Named("weight_shape") = parameters.weight_shape, Named("value_mean") = to_r(values.mean),
      Named("value_variance") = to_r(values.variance),
      Named("value_scatter") = to_r(values.scatter),
      Named("effect_variance") = values.effect_variance, Named("modes") = modes,
      Named("kinds") = to_r(parameters.traits),
      Named("coefficients") = to_r(parameters.coefficients));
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
  model.first_modes = modes_from_r(list["first_modes"]);
  model.n_tracked = Rcpp::as<std::size_t>(list["n_tracked"]);
  if (list.containsElementNamed("terms")) {
    const Rcpp::List terms = list["terms"];
    model.terms = {true, Rcpp::as<std::size_t>(terms["n_node_columns"]),
                   Rcpp::as<std::vector<double>>(terms["lows"]),
                   Rcpp::as<std::vector<double>>(terms["highs"]), terms["usual_exposure"]};
    require(model.terms.highs.size() == model.terms.n_columns() &&
                model.terms.n_node_columns <= model.terms.n_columns(),
            "no such terms");
  }
  const Rcpp::RObject given = list["values"];
  if (given.isNULL()) return model;
  const Rcpp::List values(given);
  model.values = {true,
                  values["logs"],
                  values["whole"],
                  values["shifts"],
                  values["effects"],
                  values["centre"],
                  values["scale"]};
  return model;
}

// From graph_design(). Nodes and types count from 1.
inline Design design_from_r(const Rcpp::List& list, const Graph& graph, const Model& model) {
  Design design;
  design.n_sides = model.n_sides();
  design.n_types = Rcpp::as<std::size_t>(list["n_types"]);
  const auto numbers = [&](const char* name, std::size_t most) {
    std::vector<std::uint32_t> found;
    for (const int number : Rcpp::as<std::vector<int>>(list[name])) {
      require(number >= 1 && static_cast<std::size_t>(number) <= most, "no such node or type");
      found.push_back(static_cast<std::uint32_t>(number - 1));
    }
    return found;
  };
  design.types = numbers("types", design.n_types);
  design.n_strata = Rcpp::as<std::size_t>(list["n_strata"]);
  design.strata = numbers("strata", design.n_strata);
  design.ends = {table_from_r(list["from_end"]), table_from_r(list["to_end"])};
  design.typed = table_from_r(list["typed"]);
  design.listed = table_from_r(list["listed"]);
  // The pairs that can't occur follow those that are listed.
  const std::vector<NodeId> from = numbers("from", graph.n_nodes);
  const std::vector<NodeId> to = numbers("to", graph.n_nodes);
  const std::size_t n_first = model.terms.n_node_columns;
  const std::size_t n_last = model.terms.n_columns() - n_first + 1;
  const auto is = [](const Table& table, std::size_t rows, std::size_t columns) {
    return table.rows() == rows && table.columns() == columns;
  };
  require(design.types.size() == graph.n_nodes && design.strata.size() == graph.n_nodes &&
              design.n_types > 0 && is(design.ends[0], graph.n_nodes, n_first) &&
              is(design.ends[1], graph.n_nodes, n_first) &&
              is(design.typed, design.n_types * design.n_types, n_last) &&
              design.listed.columns() == n_last && from.size() == to.size(),
          "the terms are those of another graph");
  std::vector<Design::Pair> pairs;
  for (std::uint32_t row = 0; row < from.size(); ++row) {
    require(from[row] != to[row], "a node is paired with itself");
    pairs.push_back({from[row], to[row], row < design.listed.rows() ? row : Design::kNoRow});
  }
  design.arrange(graph, std::move(pairs));
  return design;
}

inline Rcpp::List to_r(const Habits& habits) {
  using Rcpp::Named;
  return Rcpp::List::create(Named("first") = to_r(habits.first),
                            Named("steps") = to_r(habits.steps),
                            Named("strays") = to_r(habits.strays));
}

// From core_tracks().
inline Tracks tracks_from_r(const Rcpp::List& list) {
  const auto numbers = [&](const char* name) {
    const auto given = Rcpp::as<std::vector<int>>(list[name]);
    return std::vector<std::size_t>(given.begin(), given.end());
  };
  Tracks tracks;
  tracks.n_names = Rcpp::as<std::size_t>(list["n_names"]);
  tracks.names = numbers("names");
  tracks.graphs = numbers("graphs");
  tracks.times = numbers("times");
  tracks.modes = modes_from_r(list["modes"]);
  if (list.containsElementNamed("begins")) {
    tracks.held = {table_from_r(list["first"]), table_from_r(list["steps"]),
                   table_from_r(list["strays"])};
    tracks.begins = table_from_r(list["begins"]);
  }
  tracks.arrange();
  return tracks;
}

// From new_plan().
inline Plan plan_from_r(const Rcpp::List& list) {
  Plan plan;
  for (const int k : Rcpp::as<std::vector<int>>(list["candidates"])) {
    plan.candidates.push_back(static_cast<std::size_t>(k));
  }
  const Rcpp::IntegerMatrix limits = list["mode_limits"];
  for (std::size_t mode = 0; mode < static_cast<std::size_t>(limits.ncol()); ++mode) {
    plan.mode_limits.least.at(mode) = static_cast<std::size_t>(limits(0, mode));
    plan.mode_limits.most.at(mode) = static_cast<std::size_t>(limits(1, mode));
  }
  plan.initial_modes = modes_from_r(list["initial_modes"]);
  plan.nested = list.containsElementNamed("nested") && Rcpp::as<bool>(list["nested"]);
  if (list.containsElementNamed("tracks"))
    plan.tracks = std::make_shared<const Tracks>(tracks_from_r(list["tracks"]));
  plan.brief = list.containsElementNamed("brief") && Rcpp::as<bool>(list["brief"]);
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
  const Rcpp::RObject chains = list["chains"];
  if (!chains.isNULL()) plan.chains = Rcpp::as<std::size_t>(chains);
  plan.budget = list["budget"];
  const Rcpp::List held = list["held"];
  for (R_xlen_t c = 0; c < held.size(); ++c) {
    const Rcpp::List chain = VECTOR_ELT(held, c);
    plan.held.push_back({parameters_from_r(chain["parameters"]), chain["weight"]});
  }
  return plan;
}

// A row for each: k, the row blocks, whether it is nested, the bound and the criterion.
inline Rcpp::NumericMatrix to_r(const std::vector<Score>& scores) {
  Table table(scores.size(), 5);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const Score& score = scores[row];
    const std::array<double, 5> cells{static_cast<double>(score.k),
                                      static_cast<double>(score.n_row_blocks),
                                      score.nested ? 1.0 : 0.0, score.bound, score.criterion};
    std::copy(cells.begin(), cells.end(), table.row(row));
  }
  Rcpp::NumericMatrix matrix = to_r(table);
  Rcpp::colnames(matrix) =
      Rcpp::CharacterVector::create("k", "rows", "nested", "bound", "criterion");
  return matrix;
}

template <typename Item>
Rcpp::List each_to_r(const std::vector<Item>& items);

inline Rcpp::List to_r(const Run& run) {
  using Rcpp::Named;
  const NameSummary& names = run.names;
  return Rcpp::List::create(
      Named("criterion") = run.score.criterion, Named("tried") = to_r(run.tried),
      Named("slack") = run.slack, Named("log_lik") = run.log_likelihood,
      Named("n_pairs") = run.census.n_pairs, Named("degree_dispersion") = run.degree_dispersion,
      Named("trace") = run.trace, Named("converged") = run.converged,
      Named("parameters") = to_r(run.parameters),
      Named("names") = Rcpp::List::create(
          Named("tied") = names.used, Named("mean") = to_r(names.mean),
          Named("variance") = to_r(names.variance), Named("latest") = to_r(names.latest)),
      Named("draws") = static_cast<int>(run.draws), Named("mean") = to_r(run.mean),
      Named("variance") = to_r(run.variance), Named("kept") = each_to_r(run.kept),
      Named("summaries") = to_r(run.summaries), Named("vote") = to_r(std::vector<Score>{run.vote}),
      Named("weight") = run.weight, Named("agreement") = run.agreement,
      Named("term_variances") = to_r(run.term_variances));
}

template <typename Item>
Rcpp::List each_to_r(const std::vector<Item>& items) {
  Rcpp::List list(items.size());
  for (std::size_t at = 0; at < items.size(); ++at)
    list[static_cast<R_xlen_t>(at)] = to_r(items[at]);
  return list;
}

// The pooled run, with its `chains`. Those in the `pool` count from 0.
inline Rcpp::List to_r(const Outcome& outcome) {
  const Pool& pool = outcome.pool;
  Rcpp::List list = to_r(outcome.pooled);
  list.push_back(each_to_r(outcome.chains), "chains");
  list.push_back(std::vector<int>(pool.chains.begin(), pool.chains.end()), "pool");
  list.push_back(to_r(outcome.crossing.soft), "overlap");
  list.push_back(to_r(outcome.crossing.hard), "confusion");
  list.push_back(static_cast<int>(most_kept(outcome.pooled.census)), "most_kept");
  return list;
}

}  // namespace jointsbm::blockmodel

#endif
