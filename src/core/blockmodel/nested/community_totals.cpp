#include "core/blockmodel/nested/community_totals.h"

#include <cmath>
#include <numeric>

namespace jointsbm::blockmodel {
namespace {

constexpr double kNudge = 0.02;

std::vector<double> term_scores(const Communities& all, const Table& pairs, const Laws& laws) {
  const Terms terms{laws.k()};
  std::vector<LogSum> sums(terms.count());
  for (std::size_t a = 0; a < terms.k; ++a) {
    sums[terms.sizes(a)].add(laws.sizes(a).block(all.total(a).nodes, all.total(a).communities));
    for (std::size_t b = 0; b < terms.k; ++b)
      sums[terms.between(a, b)].add(-laws.between(0, a, b).bundles * pairs(a, b));
  }
  for (CommunityId c = 0; c < all.n_ids(); ++c) {
    if (all[c].size == 0.0) continue;
    const std::size_t a = all.block(c);
    sums[terms.sizes(a)].add(laws.sizes(a).community(all[c].size));
    laws.add_inside(a, {}, 0.0, all[c].inside, all[c].pairs, sums[terms.inside(a)]);
  }
  all.for_each_cell([&](CommunityId c, const Link& link) {
    const auto [a, b] = all.blocks_of_cell(c, link);
    laws.add_between(laws.between(0, a, b), {}, all.cell(link), all.all_pairs(c, 0, link.other),
                     sums[terms.between(a, b)]);
  });
  std::vector<double> scores;
  scores.reserve(sums.size());
  for (const LogSum& sum : sums) scores.push_back(sum.value());
  return scores;
}

void add_shares(const Communities& all, const Parameters& parameters, NestedTotals& totals) {
  const auto add = [&](std::size_t at, double concentration, double n_nodes) {
    if (n_nodes == 0.0) return;
    const Gammas prior(concentration);
    const Gammas given(concentration + n_nodes);
    totals.share_slopes[at] += concentration * (given.first - prior.first);
    totals.share_bends[at] += concentration * concentration * (prior.second - given.second);
  };
  std::array<double, 2> of_mode{};
  for (std::size_t b = 0; b < parameters.k(); ++b) {
    add(b, parameters.concentration[b], all.total(b).nodes);
    of_mode[parameters.modes[b]] += parameters.concentration[b];
    totals.nodes[b] += all.total(b).nodes;
    totals.presences += all.total(b).nodes > 0.0 ? 1.0 : 0.0;
    totals.communities[b] += all.total(b).communities;
  }
  for (std::size_t mode = 0; mode < parameters.modes.n_modes(); ++mode) {
    const double n_nodes = all.data().mode_sizes[mode];
    add(parameters.k() + mode, of_mode[mode], n_nodes);
    totals.bound += log_gamma(of_mode[mode]) - log_gamma(of_mode[mode] + n_nodes);
  }
}

}  // namespace

CommunityCounter::CommunityCounter(const Model& model, const Parameters& parameters)
    : laws_(model, parameters) {
  for (std::size_t trait = 0; trait < n_cell_traits(model); ++trait) {
    for (const double step : {-kNudge, kNudge}) {
      Parameters nudged = parameters;
      for (std::size_t term = 0; term < Terms{parameters.k()}.count(); ++term) {
        if (double* value = parameter_of(nudged, term, trait))
          *value = stepped(*value, trait, step);
      }
      nudged_.emplace_back(model, nudged);
    }
  }
}

void CommunityCounter::add(const Communities& communities, const Table& pairs,
                           NestedTotals& totals) {
  const GraphData& data = communities.data();
  const CommunityDraw& draw = communities.draw();
  const auto scores_under = [&](Laws& laws) {
    laws.set_density(draw.density);
    return term_scores(communities, pairs, laws);
  };
  const std::vector<double> scores = scores_under(laws_);
  for (std::size_t trait = 0; 2 * trait < nudged_.size(); ++trait) {
    const std::vector<double> down = scores_under(nudged_[2 * trait]);
    const std::vector<double> up = scores_under(nudged_[2 * trait + 1]);
    for (std::size_t term = 0; term < scores.size(); ++term) {
      totals.slopes(term, trait) += (up[term] - down[term]) / (2.0 * kNudge);
      totals.bends(term, trait) += (2.0 * scores[term] - up[term] - down[term]) / (kNudge * kNudge);
    }
  }
  totals.bound += std::accumulate(scores.begin(), scores.end(), data.constant + draw.level_bound);
  add_shares(communities, laws_.parameters(), totals);
  for (std::size_t node = 0; node < data.n_nodes; ++node) {
    const std::size_t block = communities.block(communities.of(node));
    for_each_feature(laws_.model(), data, node, [&](std::size_t feature, double value) {
      totals.features(feature, block) += value;
      totals.bound += value * laws_.parameters().features(feature, block);
    });
  }
  double entropy = 0.0;
  for (CommunityId c = 0; c < communities.n_ids(); ++c) {
    const double size = communities[c].size;
    if (size == 0.0) continue;
    const double share = size / static_cast<double>(data.n_nodes);
    entropy -= share * std::log(share);
  }
  totals.variety += std::exp(entropy);
  totals.n_graphs += 1.0;
  totals.density += draw.density;
  totals.shift += draw.shift;
}

}  // namespace jointsbm::blockmodel
