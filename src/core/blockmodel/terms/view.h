// One graph's state as the terms see it, whichever model it is of.
#ifndef JOINTSBM_CORE_BLOCKMODEL_TERMS_VIEW_H
#define JOINTSBM_CORE_BLOCKMODEL_TERMS_VIEW_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/blockmodel/flat/graph/draw.h"
#include "core/blockmodel/flat/graph/fitter.h"
#include "core/blockmodel/nested/communities.h"

namespace jointsbm::blockmodel {

// A node's share in one block, with its degree weights there, or for values its effects.
struct Atom {
  std::size_t block;
  double share;
  std::array<double, 2> levels;
};

// A cell with this scatter is all but free of the shared parameters.
constexpr double kFreeScatter = 1.0;

// Pairs that have one rate, or values that have one mean.
struct TermCell {
  double mean = 0.0;
  double centre = 0.0;     // What the shared parameters make that.
  double scatter = 0.0;    // The variance about it, for a rate on the log scale.
  double precision = 1.0;  // Of a value; for a rate, how much an edge counts.
  std::size_t shared = 0;  // Its cell of Theta, or k * k plus the block whose inside it is.
  bool scaled = true;      // Whether the graph's density or shift acts on it.
};

struct TermView {
  // The first k * k cells are those between blocks. Next come the insides of any communities, and
  // for values the cells between those.
  std::size_t cell(std::size_t from, std::size_t to) const {
    return directed || from <= to ? from * k + to : to * k + from;
  }
  std::size_t cell(std::size_t i, const Atom& from, std::size_t j, const Atom& to) const;

  const Atom* begin(std::size_t node) const { return atoms.data() + starts[node]; }
  const Atom* end(std::size_t node) const { return begin(node + 1); }

  Part part = kRates;
  std::size_t k = 0;
  bool directed = false;
  std::vector<std::size_t> starts{0};
  std::vector<Atom> atoms;
  std::vector<TermCell> cells;
  const Communities* communities = nullptr;
  double node_precision = 0.0;  // Of the prior of the nodes' levels; 0 if they have none.
  bool has_level = false;       // Whether the graph has its own density or shift,
  double level_pull = 0.0;      // and the slope of that one's log prior.
};

inline std::size_t TermView::cell(std::size_t i, const Atom& from, std::size_t j,
                                  const Atom& to) const {
  if (communities == nullptr) return cell(from.block, to.block);
  const CommunityId c = communities->of(i);
  const CommunityId d = communities->of(j);
  if (c == d) return k * k + c;
  if (part == kRates) return cell(from.block, to.block);
  return k * k + communities->n_ids() + communities->find(c, 0, d)->cell;
}

// The fitter must have just counted the memberships.
TermView view_of(Part part, const GraphFitter& fitter, const GraphData& data,
                 const Memberships& memberships);
TermView view_of(Part part, const Model& model, const Parameters& parameters, const Draw& draw);
TermView view_of(Part part, const Laws& laws, const Communities& communities);

}  // namespace jointsbm::blockmodel

#endif
