// Finds the eigenvectors of the sum of the graphs round by round, so that it is never formed.
#include "core/blockmodel/tracks/name_starts.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/blockmodel/flat/search/starts.h"
#include "core/blockmodel/model/matching.h"
#include "core/spectral/kmeans.h"

namespace jointsbm::blockmodel {
namespace {

// From the second column on. Each gets a mean square of 1, which suits the rounding of replies.
void orthogonalise(Table& vectors) {
  const auto mean_product = [&](std::size_t c, std::size_t d) {
    double sum = 0.0;
    for (std::size_t r = 0; r < vectors.rows(); ++r) sum += vectors(r, c) * vectors(r, d);
    return sum / static_cast<double>(vectors.rows());
  };
  for (std::size_t c = 1; c < vectors.columns(); ++c) {
    for (std::size_t d = 1; d < c; ++d) {
      const double along = mean_product(c, d);
      for (std::size_t r = 0; r < vectors.rows(); ++r) vectors(r, c) -= along * vectors(r, d);
    }
    const double size = std::sqrt(mean_product(c, c)) + 1e-12;
    for (std::size_t r = 0; r < vectors.rows(); ++r) vectors(r, c) /= size;
  }
}

// Names x (1 + n): degrees, and then the leading eigenvectors times their values, among the nodes
// that `count`. Each graph is taken less what its degrees explain, so two names that never shared
// one are neither drawn together nor pushed apart.
Table embed_names(Ascent& ascent, const std::vector<bool>& count, std::size_t n) {
  constexpr std::size_t kRounds = 14;  // A start needs only rough eigenvectors.
  const Tracks& tracks = ascent.names().tracks();
  Table vectors(tracks.n_names, 1 + n);
  for (double& cell : vectors.cells()) cell = ascent.random().normal();
  std::vector<double> scales(tracks.n_names, 1.0);
  SumOverNeighbours request{{}, Table(count.size(), 1 + n)};
  for (std::size_t round = 0; round < kRounds; ++round) {
    orthogonalise(vectors);
    for (std::size_t node = 0; node < count.size(); ++node) {
      const std::size_t name = tracks.names[node];
      for (std::size_t c = 0; c <= n && count[node]; ++c)
        request.rows(node, c) = c == 0 ? 1.0 : scales[name] * vectors(name, c);
    }
    const Table sums = ascent.ask(request);
    vectors.reset(tracks.n_names, 1 + n);
    for (std::size_t node = 0; node < count.size(); ++node) {
      for (std::size_t c = 0; c <= n; ++c) vectors(tracks.names[node], c) += sums(node, c);
    }
    const std::vector<double> degrees = vectors.column(0);
    const auto n_connected =
        std::count_if(degrees.begin(), degrees.end(), [](double d) { return d > 0; });
    const double mean = std::accumulate(degrees.begin(), degrees.end(), 1.0) /
                        (static_cast<double>(n_connected) + 1.0);
    for (std::size_t name = 0; name < tracks.n_names; ++name) {
      scales[name] = 1.0 / std::sqrt(degrees[name] / mean + 1.0);
      for (std::size_t c = 1; c <= n; ++c) vectors(name, c) *= scales[name];
    }
  }
  return vectors;
}

std::vector<std::size_t> counted_labels(const Ascent& ascent) {
  const Table& shares = ascent.totals().nodes;
  std::vector<std::size_t> labels(shares.rows());
  for (std::size_t node = 0; node < labels.size(); ++node)
    labels[node] = shares.largest_in_row(node);
  return labels;
}

}  // namespace

void start_from_union(Ascent& ascent) {
  const Tracks& tracks = ascent.names().tracks();
  const std::size_t k = ascent.k();
  const Table vectors = embed_names(ascent, std::vector<bool>(tracks.names.size(), true), k - 1);
  std::vector<double> directions;
  for (std::size_t name = 0; name < tracks.n_names; ++name) {
    const double* row = vectors.row(name);
    const double length = std::sqrt(std::inner_product(row + 1, row + k, row + 1, 1e-300));
    for (std::size_t c = 1; c < k; ++c) directions.push_back(row[c] / length);
  }
  constexpr std::size_t kStarts = 3;
  const std::vector<Label> clusters = kmeans(directions, k - 1, k, kStarts, ascent.random()).labels;
  StartFromLabels request;
  for (const std::size_t name : tracks.names)
    request.labels.push_back(static_cast<std::size_t>(clusters[name]));
  ascent.flatten(k, {});
  ascent.ask(request);
  ascent.recount();
}

void start_from_matched_groups(Ascent& ascent) {
  start_from_groups(ascent);
  match_by_names(ascent, first_numbers(ascent.k()));
}

void match_by_names(Ascent& ascent, const std::vector<std::size_t>& blocks) {
  constexpr double kMemory = 0.7;  // What is left of a name's votes each time that it is seen.
  const Tracks& tracks = ascent.names().tracks();
  const std::size_t n = blocks.size();
  std::vector<std::size_t> place(ascent.k(), n);
  for (std::size_t at = 0; at < n; ++at) place[blocks[at]] = at;
  const Modes modes{select(ascent.parameters().modes.of, blocks)};
  std::vector<std::size_t> graphs = first_numbers(tracks.times.size());
  ascent.random().shuffle(graphs);
  std::stable_sort(graphs.begin(), graphs.end(),
                   [&](std::size_t g, std::size_t h) { return tracks.times[g] < tracks.times[h]; });

  std::vector<std::size_t> labels = counted_labels(ascent);
  Table votes(tracks.n_names, n);
  for (const std::size_t g : graphs) {
    if (!ascent.sample().holds(g)) continue;
    const auto [from, to] = std::equal_range(tracks.graphs.begin(), tracks.graphs.end(), g);
    std::vector<std::size_t> nodes;
    for (auto at = from; at != to; ++at) {
      const auto node = static_cast<std::size_t>(at - tracks.graphs.begin());
      if (place[labels[node]] < n) nodes.push_back(node);
    }
    Table overlap(n, n);
    for (std::size_t b = 0; b < n; ++b) overlap(b, b) = 1e-6;
    for (const std::size_t node : nodes) {
      for (std::size_t b = 0; b < n; ++b)
        overlap(place[labels[node]], b) += votes(tracks.names[node], b);
    }
    const std::vector<std::size_t> target = match_rows(overlap, 0, modes);
    for (const std::size_t node : nodes) {
      double* own = votes.row(tracks.names[node]);
      for (std::size_t b = 0; b < n; ++b) own[b] *= kMemory;
      own[target[place[labels[node]]]] += 1.0;
      labels[node] = blocks[target[place[labels[node]]]];
    }
  }
  ascent.ask(StartFromLabels{{}, labels});
  ascent.recount();
}

std::vector<std::size_t> cut_union(Ascent& ascent, std::size_t block) {
  ascent.count();
  std::vector<std::size_t> labels = counted_labels(ascent);
  std::vector<bool> count(labels.size());
  for (std::size_t node = 0; node < labels.size(); ++node)
    count[node] = labels[node] == block || !ascent.parameters().modes.alike(labels[node], block);
  const Table vectors = embed_names(ascent, count, 1);
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] == block && vectors(ascent.names().tracks().names[node], 1) > 0.0)
      labels[node] = ascent.k();
  }
  return labels;
}

}  // namespace jointsbm::blockmodel
