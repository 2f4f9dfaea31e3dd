// What every binding needs to pass from R to the core.
#ifndef JOINTSBM_BINDINGS_H
#define JOINTSBM_BINDINGS_H

#include <Rcpp/Lightest>
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/graph.h"
#include "core/parallel.h"

namespace jointsbm {

// `handle` is the element of that name in the result of as_collection().
inline const Collection& collection_of(SEXP handle) {
  return *Rcpp::XPtr<Collection>(handle).checked_get();
}

// Labels count from 1 in R and from 0 in the core, where NA is -1.
inline std::vector<Label> labels_from_r(const int* labels, std::size_t n) {
  std::vector<Label> result(n);
  std::transform(labels, labels + n, result.begin(),
                 [](int label) { return label == NA_INTEGER ? -1 : label - 1; });
  return result;
}

inline std::vector<Label> labels_from_r(const Rcpp::IntegerVector& labels) {
  return labels_from_r(labels.begin(), static_cast<std::size_t>(labels.size()));
}

inline Rcpp::IntegerVector labels_to_r(const std::vector<Label>& labels) {
  Rcpp::IntegerVector result = Rcpp::no_init(static_cast<R_xlen_t>(labels.size()));
  std::transform(labels.begin(), labels.end(), result.begin(), [](Label l) { return l + 1; });
  return result;
}

// The functions below take the result of new_run().
inline std::uint64_t seed_of(const Rcpp::List& run) {
  return static_cast<std::uint64_t>(Rcpp::as<double>(run["seed"]));
}

inline Runner runner_of(const Rcpp::List& run) {
  const Rcpp::RObject report = run["report"];
  return Runner(Rcpp::as<std::size_t>(run["threads"]), [report](const Progress& progress) {
    Rcpp::checkUserInterrupt();
    if (report.isNULL()) return;
    const Rcpp::Function show(report);
    show(progress.stage, static_cast<double>(progress.done), static_cast<double>(progress.total));
  });
}

}  // namespace jointsbm

#endif
