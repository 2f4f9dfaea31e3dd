// Which nodes have one name, and when each was seen.
#ifndef JOINTSBM_CORE_BLOCKMODEL_TRACKS_TRACKS_H
#define JOINTSBM_CORE_BLOCKMODEL_TRACKS_TRACKS_H

#include <cstddef>
#include <vector>

#include "core/blockmodel/model/modes.h"
#include "core/blockmodel/tracks/name_priors.h"

namespace jointsbm::blockmodel {

// Nodes are stacked over all the graphs.
struct Tracks {
  // Lists the visits. Throws unless the given fields agree in their lengths.
  void arrange();

  bool is_held() const { return !held.first.empty(); }

  std::size_t n_names = 0;
  std::vector<std::size_t> names;   // Of each node. One that is not tracked has a name to itself.
  std::vector<std::size_t> graphs;  // Of each node, rising.
  std::vector<std::size_t> times;   // Of each graph, in steps.
  Modes modes;                      // Of each node.

  // For a prediction: the habits, and the chances of each name's first block, or a row of zeros.
  Habits held;
  Table begins;

  // A name's nodes at one time, which are `order` from `begin` to `end`.
  struct Visit {
    std::size_t begin, end;
    std::size_t gap;  // Steps since the name's last visit.
  };
  // The visits of a name that recurs.
  struct Course {
    std::size_t name, begin, end;
    bool has_begun;  // Whether it has a row in `begins`.
  };
  std::vector<std::size_t> order;
  std::vector<Visit> visits;
  std::vector<Course> courses;
  bool has_layers = false;  // Whether some visit has several nodes.
};

}  // namespace jointsbm::blockmodel

#endif
