#include "core/blockmodel/request.h"

namespace jointsbm::blockmodel {

std::vector<double> encode(const Request& request) {
  const Parameters& parameters = request.parameters;
  std::vector<double> message{static_cast<double>(request.action),
                              static_cast<double>(request.target),
                              static_cast<double>(request.reply_size),
                              static_cast<double>(request.n_groups),
                              static_cast<double>(request.seed),
                              request.sample.from,
                              request.sample.to,
                              static_cast<double>(request.sample.last_index),
                              request.use_known ? 1.0 : 0.0,
                              request.known_weight,
                              static_cast<double>(parameters.k()),
                              static_cast<double>(parameters.features.rows())};
  for (const std::vector<double>* part : {&parameters.theta.cells(), &parameters.concentration,
                                          &parameters.features.cells(), &request.values}) {
    message.insert(message.end(), part->begin(), part->end());
  }
  return message;
}

Request decode(const std::vector<double>& message) {
  std::size_t at = 0;
  const auto next = [&] { return message.at(at++); };
  const auto next_whole = [&] { return static_cast<std::size_t>(next()); };
  Request request;
  request.action = static_cast<Action>(next_whole());
  request.target = next_whole();
  request.reply_size = next_whole();
  request.n_groups = next_whole();
  request.seed = static_cast<std::uint64_t>(next());
  request.sample.from = next();
  request.sample.to = next();
  request.sample.last_index = next_whole();
  request.use_known = next() != 0.0;
  request.known_weight = next();
  const std::size_t k = next_whole();
  Parameters& parameters = request.parameters;
  parameters = {Table(k, k), std::vector<double>(k), Table(next_whole(), k)};
  for (std::vector<double>* part :
       {&parameters.theta.cells(), &parameters.concentration, &parameters.features.cells()}) {
    for (double& value : *part) value = next();
  }
  request.values.assign(message.data() + at, message.data() + message.size());
  return request;
}

}  // namespace jointsbm::blockmodel
