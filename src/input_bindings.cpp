// Builds a collection from R's arrays, cuts text into cells, and cuts contacts into windows.
#include <memory>
#include <string>
#include <utility>

#include "bindings.h"
#include "core/input/slices.h"
#include "core/input/source.h"
#include "core/input/table.h"
#include "large_vectors.h"

namespace input = jointsbm::input;

namespace {

using Pending = std::vector<input::Arcs>;

input::Numbers numbers_of(SEXP vector) {
  if (Rf_isNull(vector) == TRUE) return {};
  const auto size = static_cast<std::size_t>(Rf_xlength(vector));
  if (TYPEOF(vector) == REALSXP) return {REAL(vector), nullptr, size};
  if (TYPEOF(vector) == LGLSXP) return {nullptr, LOGICAL(vector), size};
  if (TYPEOF(vector) != INTSXP) Rcpp::stop("Edges must be stored as numbers.");
  return {nullptr, INTEGER(vector), size};
}

// From new_source(), whose first six fields are read by position.
input::Source source_of(const Rcpp::List& list) {
  return {static_cast<input::Layout>(Rcpp::as<int>(list[0])),
          static_cast<input::Direction>(Rcpp::as<int>(list[1])),
          Rcpp::as<std::size_t>(list[2]),
          numbers_of(list[3]),
          numbers_of(list[4]),
          numbers_of(list[5])};
}

Rcpp::CharacterVector utf8_to_r(const std::vector<std::string>& texts) {
  Rcpp::CharacterVector result(static_cast<R_xlen_t>(texts.size()));
  R_xlen_t at = 0;
  for (const std::string& text : texts) {
    SET_STRING_ELT(result, at++, Rf_mkCharCE(text.c_str(), CE_UTF8));
  }
  return result;
}

std::string_view text_of(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(bytes.begin()), static_cast<std::size_t>(bytes.size())};
}

// While it lives, Ctrl-C reaches checkpoint().
jointsbm::Runner interruptible() {
  return jointsbm::Runner(1, [](const jointsbm::Progress&) { Rcpp::checkUserInterrupt(); });
}

using Findings = std::vector<std::pair<const char*, double>>;

Findings findings_of(const input::Arcs& arcs) {
  const input::Tally& tally = arcs.tally;
  return {{"fault", static_cast<double>(arcs.fault)},
          {"directed", arcs.looks_directed()},
          {"symmetric", arcs.symmetric},
          {"agrees", arcs.agrees},
          {"reciprocal", arcs.reciprocal},
          {"triangular", arcs.triangular},
          {"arcs", static_cast<double>(arcs.rows.targets.size())},
          {"loops", tally.loops},
          {"repeats", tally.repeats},
          {"zeros", tally.zeros},
          {"weights", tally.weights},
          {"fractions", tally.fractions},
          {"negatives", tally.negatives},
          {"halves", tally.halves}};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP pending_create() { return Rcpp::XPtr<Pending>(std::make_unique<Pending>().release()); }

// Gives a row for each source.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix pending_add(SEXP handle, const Rcpp::List& sources, const Rcpp::List& run) {
  Pending& pending = *Rcpp::XPtr<Pending>(handle).checked_get();
  std::vector<input::Source> views;
  for (R_xlen_t s = 0; s < sources.size(); ++s) views.push_back(source_of(VECTOR_ELT(sources, s)));
  const std::size_t first = pending.size();
  pending.resize(first + views.size());
  jointsbm::runner_of(run).for_each(views.size(), [&](std::size_t s, std::size_t) {
    pending[first + s] = input::gather(views[s]);
  });
  const Findings blank = findings_of({});
  Rcpp::NumericMatrix found(static_cast<int>(views.size()), static_cast<int>(blank.size()));
  std::vector<std::string> names;
  for (const auto& finding : blank) names.emplace_back(finding.first);
  Rcpp::colnames(found) = utf8_to_r(names);
  for (std::size_t s = 0; s < views.size(); ++s) {
    std::size_t column = 0;
    for (const auto& finding : findings_of(pending[first + s])) found(s, column++) = finding.second;
  }
  return found;
}

// [[Rcpp::export(rng = false)]]
void pending_release(SEXP handle) { Rcpp::XPtr<Pending>(handle).release(); }

// [[Rcpp::export(rng = false)]]
Rcpp::List pending_finish(SEXP handle, bool directed, bool weighted, const Rcpp::List& run) {
  Pending& pending = *Rcpp::XPtr<Pending>(handle).checked_get();
  const Rcpp::XPtr<jointsbm::Collection> graphs(
      std::make_unique<jointsbm::Collection>(pending.size()).release());
  jointsbm::Collection& collection = *graphs;
  jointsbm::runner_of(run).for_each(pending.size(), [&](std::size_t g, std::size_t) {
    collection[g] = input::finish(std::move(pending[g]), directed, weighted);
  });
  std::vector<double> n_edges;
  std::vector<double> n_missing;
  for (const jointsbm::Graph& graph : collection) {
    n_edges.push_back(static_cast<double>(graph.n_edges()));
    n_missing.push_back(static_cast<double>(graph.missing_out.targets.size()) / (directed ? 1 : 2));
  }
  return Rcpp::List::create(Rcpp::Named("handle") = graphs, Rcpp::Named("n_edges") = n_edges,
                            Rcpp::Named("n_missing") = n_missing);
}

// For each graph: the mean of its edges' weights or of their logs, their squares about it, and
// whether all are whole.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix collection_weights(SEXP handle, bool logs) {
  const jointsbm::Collection& graphs = jointsbm::collection_of(handle);
  Rcpp::NumericMatrix found(static_cast<int>(graphs.size()), 3);
  for (std::size_t g = 0; g < graphs.size(); ++g) {
    const jointsbm::Adjacency& edges = graphs[g].out;
    double mean = 0.0;
    double squares = 0.0;
    bool whole = true;
    for (std::size_t e = 0; e < edges.targets.size(); ++e) {
      const double weight = edges.weight(e);
      const double value = logs ? std::log(weight) : weight;
      const double off = value - mean;
      mean += off / static_cast<double>(e + 1);
      squares += off * (value - mean);
      whole = whole && weight == std::floor(weight);
    }
    found(g, 0) = mean;
    found(g, 1) = graphs[g].directed ? squares : squares / 2.0;
    found(g, 2) = whole ? 1.0 : 0.0;
  }
  return found;
}

// For each graph, the edges that leave a row for a column, the other way, and within a mode.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix collection_crossings(SEXP handle, const Rcpp::LogicalVector& is_column) {
  const jointsbm::Collection& graphs = jointsbm::collection_of(handle);
  const std::vector<std::size_t> offsets = jointsbm::node_offsets(graphs);
  if (static_cast<std::size_t>(is_column.size()) != offsets.back())
    Rcpp::stop("Each node needs a mode.");
  Rcpp::NumericMatrix found(static_cast<int>(graphs.size()), 3);
  for (std::size_t g = 0; g < graphs.size(); ++g) {
    const jointsbm::Adjacency& edges = graphs[g].out;
    const int* own = is_column.begin() + offsets[g];
    for (std::size_t i = 0; i < graphs[g].n_nodes; ++i) {
      for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e) {
        found(g, own[i] == own[edges.targets[e]] ? 2 : own[i] == 0 ? 0 : 1) += 1.0;
      }
    }
  }
  return found;
}

// [[Rcpp::export(rng = false)]]
void collection_release(SEXP handle) { Rcpp::XPtr<jointsbm::Collection>(handle).release(); }

// [[Rcpp::export(rng = false)]]
Rcpp::List collection_list_edges(SEXP handle, int index, bool unobserved) {
  const jointsbm::Graph& graph =
      jointsbm::collection_of(handle).at(static_cast<std::size_t>(index - 1));
  const jointsbm::Adjacency& rows = unobserved ? graph.missing_out : graph.out;
  std::vector<int> from;
  std::vector<int> to;
  std::vector<double> weights;
  for (std::size_t i = 0; i + 1 < rows.offsets.size(); ++i) {
    for (std::size_t e = rows.offsets[i]; e < rows.offsets[i + 1]; ++e) {
      if (!graph.directed && rows.targets[e] < i) continue;
      from.push_back(static_cast<int>(i + 1));
      to.push_back(static_cast<int>(rows.targets[e] + 1));
      weights.push_back(unobserved ? NA_REAL : rows.weight(e));
    }
  }
  return Rcpp::List::create(Rcpp::Named("from") = from, Rcpp::Named("to") = to,
                            Rcpp::Named("weight") = weights);
}

// `text` holds UTF-8 bytes, none of them 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List split_text(const Rcpp::RawVector& text, const std::string& separator,
                      const std::string& escape, double max_rows, double max_cells) {
  const jointsbm::Runner interrupts = interruptible();
  const input::TextTable table =
      input::split_table({text_of(text), separator.at(0), escape.at(0)},
                         static_cast<std::size_t>(max_rows), static_cast<std::size_t>(max_cells));
  return Rcpp::List::create(
      Rcpp::Named("texts") = utf8_to_r(table.texts), Rcpp::Named("cells") = table.cells,
      Rcpp::Named("widths") = table.widths, Rcpp::Named("lines") = table.lines,
      Rcpp::Named("comments") = utf8_to_r(table.comments),
      Rcpp::Named("open_quote_line") = table.open_quote_line,
      Rcpp::Named("stray_quote") = table.stray_quote, Rcpp::Named("overflows") = table.overflows,
      Rcpp::Named("separator") = separator, Rcpp::Named("escape") = escape);
}

// The `cells` of a column are codes, or numbers where `numeric`. They may run past `n_rows`.
// [[Rcpp::export(rng = false)]]
Rcpp::List split_long_text(const Rcpp::RawVector& text, const std::string& separator,
                           const std::string& escape, int first_line,
                           const Rcpp::LogicalVector& numeric) {
  const jointsbm::Runner interrupts = interruptible();
  const R_xlen_t room = std::max<R_xlen_t>(
      static_cast<R_xlen_t>(input::count_lines(text_of(text))) - std::max(first_line, 1) + 1, 0);
  Rcpp::List cells(numeric.size());
  std::vector<input::Column> columns;
  for (R_xlen_t at = 0; at < numeric.size(); ++at) {
    if (numeric[at] == TRUE) {
      cells[at] = jointsbm::large_vector<Rcpp::NumericVector>(room);
      columns.push_back({nullptr, REAL(cells[at])});
    } else {
      cells[at] = jointsbm::large_vector<Rcpp::IntegerVector>(room);
      columns.push_back({INTEGER(cells[at]), nullptr});
    }
  }
  const input::Columns found =
      input::split_columns({text_of(text), separator.at(0), escape.at(0)}, first_line, columns);
  return Rcpp::List::create(Rcpp::Named("texts") = utf8_to_r(found.texts),
                            Rcpp::Named("cells") = cells,
                            Rcpp::Named("n_rows") = static_cast<double>(found.n_rows));
}

// [[Rcpp::export(rng = false)]]
double count_lines(const Rcpp::RawVector& text) {
  return static_cast<double>(input::count_lines(text_of(text)));
}

// The ends in `source` must be integers. `termini` may be NULL.
// [[Rcpp::export(rng = false)]]
Rcpp::List slice_contacts(const Rcpp::List& source, SEXP onsets, SEXP termini,
                          const std::vector<double>& starts, const std::vector<double>& ends,
                          double max_placed) {
  const jointsbm::Runner interrupts = interruptible();
  input::Slices found = input::slice({source_of(source), numbers_of(onsets), numbers_of(termini)},
                                     {starts, ends}, static_cast<std::size_t>(max_placed));
  Rcpp::List slices(static_cast<R_xlen_t>(found.slices.size()));
  R_xlen_t at = 0;
  for (input::Slice& own : found.slices) {
    const input::Slice slice = std::move(own);
    slices[at++] =
        Rcpp::List::create(Rcpp::Named("window") = static_cast<int>(slice.window) + 1,
                           Rcpp::Named("nodes") = slice.nodes, Rcpp::Named("ends") = slice.ends,
                           Rcpp::Named("weights") = slice.weights);
  }
  return Rcpp::List::create(Rcpp::Named("slices") = slices,
                            Rcpp::Named("n_placed") = static_cast<double>(found.n_placed),
                            Rcpp::Named("n_unplaced") = static_cast<double>(found.n_unplaced));
}
