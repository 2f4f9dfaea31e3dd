#include "core/blockmodel/nested/community_tally.h"

#include <algorithm>
#include <cmath>

namespace jointsbm::blockmodel {
namespace {

// The mean squared residual of the nodes' edges inside and outside their communities, and of their
// values. It is about 1 where the model holds.
double misfit_of(const Communities& all, const Laws& laws) {
  const GraphData& data = all.data();
  const std::size_t opposite = data.opposite(0);
  double seen = 1.0;
  double expected = 1.0;
  const auto add = [&](double residual, double variance) {
    seen += residual * residual / (variance + 1.0);
    expected += variance / (variance + 1.0);
  };
  Contacts contacts;
  for (NodeId node = 0; node < data.n_nodes; ++node) {
    const CommunityId c = all.of(node);
    const std::size_t a = all.block(c);
    all.gather(node, contacts);
    std::array<double, 2> edges{};
    for (const auto& [other, cell] : contacts.edges[0]) {
      edges[other == c ? 0 : 1] += cell.n;
      if (!laws.has_values()) continue;
      const ValueLaw& law =
          other == c ? laws.inside(a).values : laws.between(0, a, all.block(other)).values;
      add(cell.sum - cell.n * law.mean, cell.n * (law.variance + cell.n * law.scatter));
    }
    if (!laws.has_rates()) continue;
    const double weight = contacts.weight[0];
    const double own_pairs =
        weight * (all.exposure(node, 0, c) - contacts.weight[opposite] * data.self_exposure(node));
    double own_lost = 0.0;
    all.for_each_loss(node, 0, [&](NodeId other, double pair) {
      if (all.of(other) == c) own_lost += pair;
    });
    const double inside = laws.has_insides() ? laws.inside(a).rate * (own_pairs - own_lost) : 0.0;
    add(edges[0] - inside, inside + inside * inside / laws.inside(a).shape);
    double outside = 0.0;
    for (std::size_t b = 0; b < laws.k(); ++b) {
      double pairs = weight * all.block_exposure(node, 0, b) - contacts.lost_by_block(0, b);
      if (b == a) pairs -= weight * all.exposure(node, 0, c) - own_lost;
      outside += laws.between(0, a, b).rate * std::max(pairs, 0.0);
    }
    add(edges[1] - outside, outside);
  }
  return seen / expected;
}

// The observed pairs of the cells that have an edge.
std::vector<double> cell_pairs(const Communities& all) {
  std::vector<double> pairs(all.n_cells(), 0.0);
  all.for_each_cell([&](CommunityId c, const Link& link) {
    pairs[link.cell] = all.plain_pairs(c, 0, link.other);
  });
  for (std::size_t node = 0; node < all.data().n_nodes; ++node) {
    const CommunityId c = all.of(node);
    all.for_each_loss(node, 0, [&](NodeId other, double weight) {
      if (all.data().n_sides == 1 && all.of(other) < c) return;
      if (const Link* link = all.find(c, 0, all.of(other))) pairs[link->cell] -= weight;
    });
  }
  for (double& cell : pairs) cell = std::max(cell, 1e-9);
  return pairs;
}

}  // namespace

void tally_communities(const Communities& communities, const Laws& laws, const Table& chances,
                       const Table& pairs, Tally& tally) {
  const CommunityDraw& draw = communities.draw();
  for (std::size_t node = 0; node < tally.n_nodes; ++node) {
    for (std::size_t b = 0; b < draw.k; ++b)
      tally.by_block[node * draw.k + b] += static_cast<float>(chances(draw.labels[node], b));
  }
  const auto add_cell = [&](std::size_t a, std::size_t b, const Moments& cell) {
    tally.edges(a, b) += cell.n;
    if (!laws.has_values()) return;
    tally.value_sums(a, b) += cell.sum;
    tally.value_squares(a, b) += cell.squares;
  };
  communities.for_each_cell([&](CommunityId c, const Link& link) {
    const auto [a, b] = communities.blocks_of_cell(c, link);
    add_cell(a, b, communities.cell(link));
  });
  for (std::size_t cell = 0; cell < pairs.cells().size(); ++cell)
    tally.pairs.cells()[cell] += draw.density * pairs.cells()[cell];
  for (CommunityId c = 0; c < communities.n_ids() && laws.has_insides(); ++c) {
    const std::size_t a = communities.block(c);
    if (!is_whole(laws.parameters(), a)) continue;
    add_cell(a, a, communities[c].inside);
    tally.pairs(a, a) += draw.density * communities[c].pairs;
  }
  add_levels(draw, tally);
  tally.total += 1.0;
}

void keep_communities(const Communities& communities, const Laws& laws, Tally& tally) {
  const GraphData& data = communities.data();
  const CommunityDraw& draw = communities.draw();
  KeptDraws& kept = tally.kept.emplace_back(KeptDraws{{draw.labels}, draw.blocks, {}});
  const auto keep_cell = [&](CommunityId from, CommunityId to, double rate, double value) {
    kept.cells.push_back(
        {from, to, static_cast<float>(rate), static_cast<float>(value + draw.shift)});
    return rate;
  };
  std::vector<double> inside(communities.n_ids(), 0.0);
  for (CommunityId c = 0; c < communities.n_ids() && laws.has_insides(); ++c) {
    const Community& own = communities[c];
    if (own.size < 2.0) continue;
    const InsideLaw& law = laws.inside(communities.block(c));
    const double rate = Laws::own_rate(law, own.inside.n, own.pairs);
    // A binary edge's chance is averaged over what is unknown of the rate.
    const double shape = law.shape + own.inside.n;
    inside[c] =
        keep_cell(c, c, laws.model().family->counts() ? rate : shape * std::log1p(rate / shape),
                  law.values.own_mean(own.inside));
  }
  std::vector<double> between = cell_pairs(communities);
  communities.for_each_cell([&](CommunityId c, const Link& link) {
    const BetweenLaw& law = laws.between(0, communities.block(c), communities.block(link.other));
    const Moments& cell = communities.cell(link);
    between[link.cell] = keep_cell(c, link.other, Laws::own_rate(law, cell.n, between[link.cell]),
                                   law.values.own_mean(cell));
  });
  kept.cells.shrink_to_fit();
  tally.misfit += misfit_of(communities, laws);
  tally.dispersion += 1.0;
  const Adjacency& counts = *data.sides[0].edges;
  if (counts.weights.empty()) return;
  for_each_edge(data, [&](std::size_t i, std::size_t entry, std::size_t /*reverse*/) {
    const NodeId j = counts.targets[entry];
    const CommunityId c = draw.labels[i];
    const CommunityId d = draw.labels[j];
    const double mean = (c == d ? inside[c] : between[communities.find(c, 0, d)->cell]) *
                        draw.weight(0, i) * draw.weight(data.opposite(0), j) *
                        data.sides[0].exposure(entry);
    tally.dispersion +=
        counts.weights[entry] * (counts.weights[entry] - 1.0 - mean) / data.total_weight;
  });
}

void close_communities(const Model& model, Tally& tally) {
  tally.bound /= tally.total;
  tally.misfit /= static_cast<double>(tally.kept.size());
  tally.dispersion *= tally.total / static_cast<double>(tally.kept.size());
  tally.scale(1.0 / tally.total);
  for (Table* table : {&tally.edges, &tally.pairs, &tally.value_sums, &tally.value_squares}) {
    if (!model.directed) table->mirror();
  }
}

}  // namespace jointsbm::blockmodel
