#include "core/blockmodel/rounds/request.h"

#include <cmath>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>

namespace jointsbm::blockmodel {
namespace {

class Writer {
 public:
  template <typename... Fields>
  void operator()(const Fields&... fields) {
    (write(fields), ...);
  }

  std::vector<double> numbers;

 private:
  template <typename Scalar>
  void write(const Scalar& value) {
    numbers.push_back(static_cast<double>(value));
  }

  template <typename Item>
  void write(const std::vector<Item>& items) {
    write(items.size());
    for (const Item& item : items) write(item);
  }

  void write(const Table& table) { (*this)(table.rows(), table.columns(), table.cells()); }
  void write(const std::shared_ptr<const NamePriors>& name_priors) {
    write(name_priors ? name_priors->offsets : Table());
  }
};

class Reader {
 public:
  explicit Reader(const std::vector<double>& numbers) : numbers_(&numbers) {}

  template <typename... Fields>
  void operator()(Fields&... fields) {
    (read(fields), ...);
  }

  std::size_t n_left() const { return numbers_->size() - at_; }

  std::uint64_t whole(double largest) {
    double value = 0.0;
    read(value);
    require(value >= 0.0 && value <= largest && value == std::floor(value),
            "a number is out of range");
    return static_cast<std::uint64_t>(value);
  }

 private:
  void read(double& value) {
    require(n_left() > 0, "the message is too short");
    value = (*numbers_)[at_++];
  }

  // Flags and enumerations all have two values.
  template <typename Whole>
  void read(Whole& value) {
    value = static_cast<Whole>(whole(sizeof(Whole) == 1 ? 1.0 : 0x1.0p53));
  }

  template <typename Item>
  void read(std::vector<Item>& items) {
    items.resize(whole(static_cast<double>(n_left())));
    for (Item& item : items) read(item);
  }

  void read(Table& table) {
    const std::size_t rows = whole(static_cast<double>(n_left()));
    const std::size_t columns = whole(kMostBlocks);
    require(rows * columns <= n_left(), "the message is too short");
    table.reset(rows, columns);
    read(table.cells());
    require(table.cells().size() == rows * columns, "a table has the wrong size");
  }

  void read(std::shared_ptr<const NamePriors>& name_priors) {
    NamePriors sent;
    read(sent.offsets);
    if (!sent.offsets.empty()) name_priors = std::make_shared<const NamePriors>(std::move(sent));
  }

  const std::vector<double>* numbers_;
  std::size_t at_ = 0;
};

template <typename Visit>
void visit_fields(Message& message, Visit& visit) {
  Round& round = message.round;
  visit(round.seed, round.chain, round.sample.from, round.sample.to, round.sample.last_index,
        round.use_known, round.hint_weight, round.parameters.theta, round.parameters.concentration,
        round.parameters.features, round.parameters.scatter, round.parameters.weight_shape,
        round.parameters.modes.of, round.parameters.traits, round.parameters.name_priors,
        round.parameters.coefficients);
  ValueParameters& values = round.parameters.values;
  visit(values.mean, values.variance, values.scatter, values.effect_variance);
  std::visit([&](auto& request) { request.fields(visit); }, message.request);
}

template <std::size_t... kTypes>
Request blank_request(std::size_t type, std::index_sequence<kTypes...> /*types*/) {
  Request request;
  ((type == kTypes ? static_cast<void>(request.emplace<kTypes>()) : static_cast<void>(0)), ...);
  return request;
}

}  // namespace

void require(bool holds, const char* what) {
  if (!holds) throw std::invalid_argument(std::string("A request is out of step: ") + what + ".");
}

std::vector<double> encode(Message message) {
  Writer writer;
  writer(message.request.index());
  visit_fields(message, writer);
  return std::move(writer.numbers);
}

Message decode(const std::vector<double>& numbers) {
  constexpr std::size_t kTypes = std::variant_size_v<Request>;
  Reader reader(numbers);
  Message message{{}, blank_request(reader.whole(kTypes - 1), std::make_index_sequence<kTypes>())};
  visit_fields(message, reader);
  require(reader.n_left() == 0, "the message is too long");
  return message;
}

}  // namespace jointsbm::blockmodel
