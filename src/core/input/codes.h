// Numbers things from 1, in the order in which they first appear.
#ifndef JOINTSBM_CORE_INPUT_CODES_H
#define JOINTSBM_CORE_INPUT_CODES_H

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace jointsbm::input {

// Open addressing, since std::unordered_map takes several times as long as the reading itself.
class Codes {
 public:
  // `is_same(code)` tells apart the things that share a key. A new thing gets the code `next`.
  template <typename IsSame>
  int find_or_add(std::uint64_t key, int next, const IsSame& is_same) {
    if (2 * size_ >= slots_.size()) grow();
    std::size_t at = home(key);
    while (slots_[at].code != 0) {
      if (slots_[at].key == key && is_same(slots_[at].code)) return slots_[at].code;
      at = (at + 1) & (slots_.size() - 1);
    }
    slots_[at] = {key, next};
    ++size_;
    return next;
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    int code = 0;
  };

  std::size_t home(std::uint64_t key) const {
    return static_cast<std::size_t>((key * 0x9E3779B97F4A7C15ULL) >> shift_);
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(4 * slots_.size()));
    shift_ -= 2;
    for (const Slot& slot : old) {
      if (slot.code == 0) continue;
      std::size_t at = home(slot.key);
      while (slots_[at].code != 0) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  unsigned shift_ = 58;
  std::size_t size_ = 0;
};

}  // namespace jointsbm::input

#endif
