// What every binding needs to pass from R to the core.
#ifndef JOINTSBM_BINDINGS_H
#define JOINTSBM_BINDINGS_H

#include <Rcpp/Lightest>
#include <cstddef>
#include <cstdint>

#include "core/graph.h"
#include "core/parallel.h"

namespace jointsbm {

// `handle` is the element of that name in the result of as_collection().
inline const Collection& collection_of(SEXP handle) {
  return *Rcpp::XPtr<Collection>(handle).checked_get();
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
