// One chain's way to the graphs: what it sends them, which take part, and its random stream.
#ifndef JOINTSBM_CORE_BLOCKMODEL_ROUNDS_CHANNEL_H
#define JOINTSBM_CORE_BLOCKMODEL_ROUNDS_CHANNEL_H

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "core/blockmodel/rounds/request.h"
#include "core/random.h"

namespace jointsbm::blockmodel {

class Channel {
 public:
  Channel(Shards& shards, const Model& model, std::size_t chain, Random random)
      : shards_(&shards), model_(&model), random_(random) {
    round_.chain = chain;
  }

  const Model& model() const { return *model_; }
  Random& random() { return random_; }

  const Parameters& parameters() const { return round_.parameters; }
  std::size_t k() const { return parameters().k(); }
  void set_parameters(Parameters parameters) { round_.parameters = std::move(parameters); }
  void set_name_priors(std::shared_ptr<const NamePriors> name_priors) {
    round_.parameters.name_priors = std::move(name_priors);
  }

  template <typename Typed>
  auto ask(const Typed& request) {
    round_.seed = random_.next() >> 11U;
    return request.read({*model_, k()}, shards_->answer(round_, request));
  }

  const Sample& sample() const { return round_.sample; }
  const Census& census() const { return census_; }  // Of the graphs that take part.
  void set_sample(Sample sample) {
    round_.sample = sample;
    census_ = ask(Describe{});
  }

  std::size_t n_fixed_blocks() const { return round_.use_known ? model_->n_named : 0; }
  void use_known(bool use) { round_.use_known = use; }
  double hint_weight() const { return round_.hint_weight; }
  void set_hint_weight(double weight) { round_.hint_weight = weight; }

 private:
  Shards* shards_;
  const Model* model_;
  Random random_;
  Round round_;
  Census census_;
};

}  // namespace jointsbm::blockmodel

#endif
