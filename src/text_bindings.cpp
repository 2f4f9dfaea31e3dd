// Small jobs on text that R is slow to set up, which tells in a folder of thousands of files.
#include <R_ext/Utils.h>

#include <Rcpp/Lightest>
#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "large_vectors.h"

namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view view_of(SEXP text) { return {CHAR(text), static_cast<std::size_t>(LENGTH(text))}; }

// These two take what they find from the front of `text`.
bool take_one(std::string_view& text, std::string_view choices) {
  const bool found = !text.empty() && choices.find(text.front()) != std::string_view::npos;
  if (found) text.remove_prefix(1);
  return found;
}

bool take_digits(std::string_view& text) {
  const std::size_t before = text.size();
  while (!text.empty() && is_digit(text.front())) text.remove_prefix(1);
  return text.size() < before;
}

bool is_number(std::string_view text, std::string_view marks) {
  take_one(text, "+-");
  if (text == "Inf" || text == "inf" || text == "INF" || text == "Infinity") return true;
  const bool whole = take_digits(text);
  const bool fraction = take_one(text, marks) && take_digits(text);
  if (!whole && !fraction) return false;
  if (take_one(text, "eE")) {
    take_one(text, "+-");
    if (!take_digits(text)) return false;
  }
  take_one(text, "\n");
  return text.empty();
}

template <typename Test>
bool every_byte(const Rcpp::CharacterVector& texts, const Test& test) {
  for (R_xlen_t i = 0; i < texts.size(); ++i) {
    const std::string_view text = view_of(STRING_ELT(texts, i));
    if (!std::all_of(text.begin(), text.end(), test)) return false;
  }
  return true;
}

}  // namespace

// NULL unless the file can be read and has at most `max_bytes`, so that R deals with all else.
// [[Rcpp::export(rng = false)]]
SEXP read_plain_file(const std::string& native_path, double max_bytes) {
  const auto close = [](std::FILE* own) { std::fclose(own); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(native_path.c_str(), "rb"),
                                                         close);
  if (!file) return R_NilValue;
  static std::array<Rbyte, 65536> buffer;
  const std::size_t first = std::fread(buffer.data(), 1, buffer.size(), file.get());
  if (static_cast<double>(first) > max_bytes) return R_NilValue;
  if (std::feof(file.get()) != 0) return Rcpp::RawVector(buffer.data(), buffer.data() + first);
  if (std::ferror(file.get()) != 0 || std::fseek(file.get(), 0, SEEK_END) != 0) return R_NilValue;
  const long size = std::ftell(file.get());
  if (size < 0 || static_cast<double>(size) > max_bytes || std::fseek(file.get(), 0, SEEK_SET) != 0)
    return R_NilValue;
  auto bytes = jointsbm::large_vector<Rcpp::RawVector>(size);
  const auto wanted = static_cast<std::size_t>(size);
  if (std::fread(bytes.begin(), 1, wanted, file.get()) != wanted) return R_NilValue;
  return bytes;
}

// NA where a text is not a number with one of the decimal `marks`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector parse_numbers(const Rcpp::CharacterVector& texts, const std::string& marks) {
  Rcpp::NumericVector numbers(texts.size(), NA_REAL);
  std::string plain;
  for (R_xlen_t i = 0; i < texts.size(); ++i) {
    const std::string_view text = view_of(STRING_ELT(texts, i));
    if (!is_number(text, marks)) continue;
    plain = text;
    std::replace(plain.begin(), plain.end(), ',', '.');
    char* end = nullptr;
    numbers[i] = R_strtod(plain.c_str(), &end);
  }
  return numbers;
}

// [[Rcpp::export(rng = false)]]
bool all_digits(const Rcpp::CharacterVector& texts) { return every_byte(texts, is_digit); }

// [[Rcpp::export(rng = false)]]
bool all_ascii(const Rcpp::CharacterVector& texts) {
  return every_byte(texts, [](char c) { return static_cast<unsigned char>(c) < 128; });
}

// Shorter texts come first, so that whole numbers are in order.
// [[Rcpp::export(rng = false)]]
std::vector<int> order_by_size(const Rcpp::CharacterVector& texts) {
  std::vector<std::pair<std::size_t, std::string_view>> keys;
  for (R_xlen_t i = 0; i < texts.size(); ++i) {
    const std::string_view text = view_of(STRING_ELT(texts, i));
    keys.emplace_back(text.size(), text);
  }
  std::vector<int> order(keys.size());
  std::iota(order.begin(), order.end(), 1);
  const auto key = [&](int at) { return keys[static_cast<std::size_t>(at - 1)]; };
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  return order;
}

// Whether the bytes are ASCII, with neither a NUL nor the mark with which DOS ended a file.
// [[Rcpp::export(rng = false)]]
bool is_plain_ascii(const Rcpp::RawVector& bytes) {
  const auto is_odd = [](Rbyte c) { return (c == 0) | (c >= 128) | (c == 0x1a); };
  // In blocks of one length, which compilers turn into vector instructions.
  constexpr R_xlen_t kBlock = 128;
  const Rbyte* at = bytes.begin();
  for (const Rbyte* end = bytes.end(); end - at >= kBlock; at += kBlock) {
    Rbyte odd = 0;
    for (R_xlen_t i = 0; i < kBlock; ++i) odd = static_cast<Rbyte>(odd | is_odd(at[i]));
    if (odd != 0) return false;
  }
  return std::none_of(at, bytes.end(), is_odd);
}

// Whether each of the `wanted` bytes is among the first so many `bytes`.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector has_bytes(const Rcpp::RawVector& bytes, const Rcpp::RawVector& wanted,
                              double first) {
  const auto size = static_cast<std::size_t>(std::min(first, static_cast<double>(bytes.size())));
  const std::string_view text(reinterpret_cast<const char*>(bytes.begin()), size);
  Rcpp::LogicalVector found(wanted.size());
  std::transform(wanted.begin(), wanted.end(), found.begin(), [&](Rbyte byte) {
    return text.find(static_cast<char>(byte)) != std::string_view::npos;
  });
  return found;
}

// As c(position[from], position[to]), without the copies.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector positions_of(const std::vector<int>& position, const Rcpp::IntegerVector& from,
                                 const Rcpp::IntegerVector& to) {
  auto ends = jointsbm::large_vector<Rcpp::IntegerVector>(from.size() + to.size());
  const auto look_up = [&](int code) { return position.at(static_cast<std::size_t>(code) - 1); };
  std::transform(to.begin(), to.end(),
                 std::transform(from.begin(), from.end(), ends.begin(), look_up), look_up);
  return ends;
}
