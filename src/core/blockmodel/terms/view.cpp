#include "core/blockmodel/terms/view.h"

#include <algorithm>

namespace jointsbm::blockmodel {
namespace {

// With the shared cells, and no node yet. `level` is the graph's density or shift.
TermView shared_view(Part part, const Model& model, const Parameters& parameters, double level) {
  const ValueParameters& values = parameters.values;
  TermView view;
  view.part = part;
  view.k = parameters.k();
  view.directed = model.directed;
  for (std::size_t cell = 0; cell < view.k * view.k; ++cell) {
    TermCell& own = view.cells.emplace_back();
    own.shared = cell;
    if (!parameters.modes.pair_up(cell / view.k, cell % view.k)) continue;
    own.mean = own.centre =
        part == kRates ? level * parameters.theta.cells()[cell] : level + values.mean.cells()[cell];
    if (part == kValues) own.precision = 1.0 / values.variance.cells()[cell];
  }
  if (part == kRates && model.n_weight_sides() > 0) view.node_precision = parameters.weight_shape;
  if (part == kValues && model.values.effects) view.node_precision = 1.0 / values.effect_variance;
  view.has_level = part == kRates ? model.n_densities() > 0 : model.values.shifts;
  view.level_pull = (part == kRates ? 1.0 : 0.0) - level;
  return view;
}

// A draw of either model.
template <typename Drawn>
void add_drawn_node(const Drawn& draw, std::size_t node, std::size_t block, TermView& view) {
  Atom atom{block, 1.0, {}};
  for (std::size_t s = 0; s < 2; ++s) {
    atom.levels[s] = view.part == kRates       ? draw.weight(s, node)
                     : draw.effects[s].empty() ? 0.0
                                               : draw.effects[s][node];
  }
  view.atoms.push_back(atom);
  view.starts.push_back(view.atoms.size());
}

TermCell value_cell(const ValueLaw& law, const Moments& seen, double shift, std::size_t shared) {
  return {law.own_mean(seen) + shift, law.mean + shift, law.scatter, 1.0 / law.variance, shared};
}

}  // namespace

TermView view_of(Part part, const GraphFitter& fitter, const GraphData& data,
                 const Memberships& memberships) {
  constexpr double kLeastShare = 1e-3;  // Each further one multiplies the cost of an edge.
  const Scales& scales = fitter.scales();
  TermView view = shared_view(part, fitter.model(), fitter.parameters(),
                              part == kRates ? scales.density : scales.offsets.shift);
  for (std::size_t i = 0; i < data.n_nodes; ++i) {
    double total = 0.0;
    for (std::size_t b = 0; b < view.k; ++b) {
      Atom atom{b, memberships.row(i)[b], {}};
      if (atom.share < kLeastShare) continue;
      total += atom.share;
      for (std::size_t s = 0; s < data.n_sides; ++s) {
        const Side& side = data.sides[s];
        atom.levels[s] = part == kRates ? side.mass(i) * scales.weights[s][b]
                                        : side.effects[i] + scales.offsets.of_group(s, b);
      }
      view.atoms.push_back(atom);
    }
    for (std::size_t at = view.starts.back(); at < view.atoms.size(); ++at)
      view.atoms[at].share /= total;
    view.starts.push_back(view.atoms.size());
  }
  return view;
}

TermView view_of(Part part, const Model& model, const Parameters& parameters, const Draw& draw) {
  TermView view = shared_view(part, model, parameters, part == kRates ? draw.density : draw.shift);
  for (std::size_t i = 0; i < draw.labels.size(); ++i)
    add_drawn_node(draw, i, draw.labels[i], view);
  const Table& scatter = part == kRates ? parameters.scatter : parameters.values.scatter;
  for (std::size_t b = 0; b < scatter.rows(); ++b) {
    for (std::size_t l = model.first_column(b); l < view.k; ++l) {
      if (!parameters.modes.pair_up(b, l)) continue;
      TermCell& own = view.cells[b * view.k + l];
      const double share = model.cell_share(b, l);
      own.scatter = scatter(b, l);
      if (part == kRates) {
        const Cell belief = model.family->belief(own.centre, own.scatter) +
                            Cell{share * draw.counts.edges(b, l), share * draw.counts.pairs(b, l)};
        own.mean = belief.edges / belief.pairs;
      } else {
        own.mean = ValueLaw{own.centre, 1.0 / own.precision, own.scatter}.own_mean(
            draw.counts.values(b, l).times(share));
      }
    }
  }
  return view;
}

TermView view_of(Part part, const Laws& laws, const Communities& all) {
  const CommunityDraw& draw = all.draw();
  const std::size_t k = laws.k();
  TermView view = shared_view(part, laws.model(), laws.parameters(),
                              part == kRates ? draw.density : draw.shift);
  view.communities = &all;
  for (std::size_t i = 0; i < draw.labels.size(); ++i)
    add_drawn_node(draw, i, all.block(all.of(i)), view);
  // Edges that come in bundles say less.
  for (std::size_t cell = 0; cell < k * k && part == kRates; ++cell)
    view.cells[cell].precision = 1.0 / (1.0 + laws.between(0, cell / k, cell % k).spread);
  for (CommunityId c = 0; c < all.n_ids(); ++c) {
    const std::size_t b = all.block(c);
    const InsideLaw& law = laws.inside(b);
    if (!laws.has_insides()) {
      view.cells.emplace_back();
    } else if (part == kValues) {
      view.cells.push_back(value_cell(law.values, all[c].inside, draw.shift, k * k + b));
    } else {
      // Were its rate held near the block's, a term that goes with the community would take some.
      view.cells.push_back({Laws::own_rate(law, all[c].inside.n, all[c].pairs), law.rate,
                            std::max(1.0 / law.shape, kFreeScatter), 1.0, k * k + b,
                            is_whole(laws.parameters(), b)});
    }
  }
  if (part == kRates) return view;
  const std::size_t first = view.cells.size();
  view.cells.resize(first + all.n_cells());
  all.for_each_cell([&](CommunityId c, const Link& link) {
    const auto [a, b] = all.blocks_of_cell(c, link);
    view.cells[first + link.cell] =
        value_cell(laws.between(0, a, b).values, all.cell(link), draw.shift, a * k + b);
  });
  return view;
}

}  // namespace jointsbm::blockmodel
