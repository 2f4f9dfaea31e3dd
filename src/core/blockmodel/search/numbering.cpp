#include "core/blockmodel/search/numbering.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/blockmodel/model/matching.h"

namespace jointsbm::blockmodel {

void align(Ascent& ascent, Reference reference) {
  const std::size_t n_fixed = reference == Reference::kInitial ? ascent.n_fixed_blocks() : 0;
  ascent.permute(match_rows(ascent.ask(CrossLabels{{}, reference}), n_fixed));
}

}  // namespace jointsbm::blockmodel
