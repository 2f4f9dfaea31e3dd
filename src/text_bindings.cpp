// Small jobs on text that R is slow to set up, which tells in a folder of thousands of files.
#include <R_ext/Utils.h>

#include <Rcpp/Lightest>
#include <algorithm>
#include <array>
#include <cstdio>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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
  if (text == "Inf" || text == "inf") return true;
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

// NULL unless the file is small and can be read, so that R deals with all else.
// [[Rcpp::export(rng = false)]]
SEXP read_small_file(const std::string& native_path) {
  std::FILE* file = std::fopen(native_path.c_str(), "rb");
  if (file == nullptr) return R_NilValue;
  static std::array<Rbyte, 65536> buffer;
  const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file);
  const bool whole = std::feof(file) != 0;
  std::fclose(file);
  if (!whole) return R_NilValue;
  return Rcpp::RawVector(buffer.data(), buffer.data() + size);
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
  return std::all_of(bytes.begin(), bytes.end(),
                     [](Rbyte c) { return c > 0 && c < 128 && c != 0x1a; });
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
