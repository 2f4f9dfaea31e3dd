#include "core/blockmodel/nested/community_starts.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "core/blockmodel/nested/community_scores.h"
#include "core/blockmodel/nested/louvain.h"

namespace jointsbm::blockmodel {
namespace {

// One that may hold several communities, if the mode has any.
std::size_t any_block(const Parameters& parameters, std::size_t mode, Random& random) {
  const std::vector<std::size_t> all = parameters.modes.members(mode, parameters.k());
  std::vector<std::size_t> divided;
  for (const std::size_t b : all) {
    if (!is_whole(parameters, b)) divided.push_back(b);
  }
  const std::vector<std::size_t>& open = divided.empty() ? all : divided;
  return open[random.below(open.size())];
}

// A node without a block takes that of another in its group and mode, or else one at random.
std::vector<std::size_t> fill_blocks(const GraphData& data, const Parameters& parameters,
                                     std::vector<Label> given, const std::vector<NodeId>& groups,
                                     Random& random) {
  given.resize(data.n_nodes, kUnknown);
  std::vector<std::array<Label, 2>> of_group(data.n_nodes, {kUnknown, kUnknown});
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    if (!data.known.empty() && data.known[i] != kUnknown) given[i] = data.known[i];
    if (given[i] == kUnknown) continue;
    if (parameters.modes[static_cast<std::size_t>(given[i])] != data.modes[i]) {
      given[i] = kUnknown;
    } else {
      of_group[groups[i]][data.modes[i]] = given[i];
    }
  }
  std::vector<std::size_t> blocks(data.n_nodes);
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    Label& usual = of_group[groups[i]][data.modes[i]];
    if (usual == kUnknown) usual = static_cast<Label>(any_block(parameters, data.modes[i], random));
    blocks[i] = static_cast<std::size_t>(given[i] == kUnknown ? usual : given[i]);
  }
  return blocks;
}

// A community for each group and block, but only one in a whole block.
void label_groups(const Parameters& parameters, const std::vector<NodeId>& groups,
                  const std::vector<std::size_t>& blocks, CommunityDraw& draw) {
  std::map<std::pair<std::size_t, NodeId>, CommunityId> numbers;
  draw.labels.clear();
  draw.blocks.clear();
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const auto [at, is_new] =
        numbers.try_emplace({blocks[i], is_whole(parameters, blocks[i]) ? 0 : groups[i]},
                            static_cast<CommunityId>(draw.blocks.size()));
    if (is_new) draw.blocks.push_back(blocks[i]);
    draw.labels.push_back(at->second);
  }
}

// With two modes a block has no edges of its own to be cut by.
std::vector<std::size_t> parts_of(const GraphData& data, const std::vector<std::size_t>& blocks) {
  return data.modes.two() ? std::vector<std::size_t>(data.n_nodes, 0) : blocks;
}

}  // namespace

CommunityDraw first_communities(const GraphData& data, const Laws& laws,
                                const std::vector<Label>& given, std::size_t n_levels,
                                Random& random) {
  const Model& model = laws.model();
  std::vector<std::size_t> parts(data.n_nodes, 0);
  for (std::size_t i = 0; i < given.size(); ++i)
    parts[i] = given[i] == kUnknown ? 0 : static_cast<std::size_t>(given[i]) + 1;
  const std::vector<NodeId> groups = louvain(*data.graph, parts_of(data, parts), n_levels, random);
  CommunityDraw draw;
  draw.k = laws.k();
  label_groups(laws.parameters(), groups,
               fill_blocks(data, laws.parameters(), given, groups, random), draw);
  for (std::size_t s = 0; s < data.n_sides; ++s) {
    if (s < model.n_weight_sides()) draw.weights[s].assign(data.n_nodes, 1.0);
    if (s < model.n_effect_sides()) draw.effects[s].assign(data.n_nodes, 0.0);
    if (laws.has_rates() && !model.family->counts())
      draw.spared[s].assign(data.sides[s].edges->targets.size(), 0.5);
  }
  return draw;
}

void regroup_block(Communities& communities, const Laws& laws, std::size_t block, Random& random) {
  const GraphData& data = communities.data();
  CommunityDraw draw = communities.draw();
  std::vector<std::size_t> blocks(data.n_nodes);
  for (std::size_t i = 0; i < data.n_nodes; ++i) blocks[i] = draw.blocks[draw.labels[i]];
  const std::size_t n_levels = is_whole(laws.parameters(), block) ? 0 : data.n_nodes;
  std::vector<NodeId> groups = louvain(*data.graph, parts_of(data, blocks), n_levels, random);
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    if (blocks[i] != block) groups[i] = draw.labels[i];
  }
  label_groups(laws.parameters(), groups, blocks, draw);
  communities.assign(data, std::move(draw));
}

std::vector<Appearance> appearances(const Communities& communities, const Laws& laws,
                                    std::size_t block, Random& random) {
  const auto level = [&](const Moments& edges, double pairs) {
    return (laws.has_rates() ? std::log((edges.n + 0.5) / (pairs + 1.0)) : 0.0) +
           edges.sum / (edges.n + 1.0);
  };
  CommunityScorer scorer(communities, laws);
  std::vector<Appearance> found;
  for (CommunityId c = 0; c < communities.n_ids(); ++c) {
    const Community& own = communities[c];
    if (own.size == 0.0 || communities.block(c) != block) continue;
    scorer.take(c);
    if (scorer.is_known()) continue;
    Moments outside;
    for (const std::vector<Link>& links : own.links) {
      for (const Link& link : links) outside = outside + communities.cell(link);
    }
    // Degree weights would hide how many edges a community has.
    const double pairs = scorer.outside_pairs() * own.size / own.weight[0];
    found.push_back({c,
                     {std::log(own.size), level(own.inside, own.pairs),
                      level(outside, pairs * communities.draw().density), random.uniform()}});
  }
  return found;
}

}  // namespace jointsbm::blockmodel
