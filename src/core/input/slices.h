// Adds up timed contacts within windows.
#ifndef JOINTSBM_CORE_INPUT_SLICES_H
#define JOINTSBM_CORE_INPUT_SLICES_H

#include <cstddef>
#include <vector>

#include "core/input/source.h"

namespace jointsbm::input {

// A contact lasts from its onset to just before its terminus. If the two are equal, or there are
// no termini, it is an instant.
struct Contacts {
  Source edges;  // In Layout::kEdges. Any direction but kUndirected keeps the ends in their order.
  Numbers onsets, termini;
};

// Each runs from its start to just before its end. Both rise, by steps of about one length.
struct Windows {
  std::vector<double> starts, ends;
};

struct Slice {
  std::size_t window = 0;
  std::vector<int> nodes;  // Those in a contact, rising from 1.
  std::vector<int> ends;   // Positions in `nodes`, from 1: the senders, and then the receivers.
  std::vector<double> weights;
};

struct Slices {
  std::vector<Slice> slices;   // For the windows that hold a contact.
  std::size_t n_placed = 0;    // Contacts in windows, each as often as it is in one.
  std::size_t n_unplaced = 0;  // Contacts in none.
};

// Gives no slices if over `max_placed` would be placed. Throws if the arrays are not sound.
Slices slice(const Contacts& contacts, const Windows& windows, std::size_t max_placed);

}  // namespace jointsbm::input

#endif
